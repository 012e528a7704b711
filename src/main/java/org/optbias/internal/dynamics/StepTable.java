package org.optbias.internal.dynamics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;

/**
 * One Langevin step from each node: its mean, and the Cholesky factor of its covariance. Lengths
 * are in cells. Between the nodes both are interpolated linearly.
 *
 * <p>The table has a node on both ends of every axis, so the first node of a periodic one repeats.
 */
final class StepTable {
  /** The drift moves at most this many standard deviations; only a singular wall asks for more. */
  private static final double LONGEST_DRIFT = 3;

  private final Grid grid;
  private final int width;
  private final int[] strides;
  private final int[] sources;
  private final float[] entries;

  private StepTable(Grid grid, double[][] steps) {
    this.grid = grid;
    int n = grid.dimension();
    width = steps.length;
    strides = new int[n + 1];
    strides[0] = 1;
    for (int d = 0; d < n; d++) {
      strides[d + 1] = strides[d] * (grid.bins(d) + 1);
    }
    sources = new int[strides[n]];
    entries = new float[width * sources.length];
    for (int slot = 0; slot < sources.length; slot++) {
      for (int d = 0; d < n; d++) {
        sources[slot] += slot / strides[d] % (grid.bins(d) + 1) % grid.nodes(d) * grid.stride(d);
      }
      for (int c = 0; c < width; c++) {
        entries[width * slot + c] = (float) steps[c][sources[slot]];
      }
    }
  }

  /** The steps of Euler and Maruyama: the mean b dt and the covariance 2 D dt. */
  static StepTable euler(Drift drift, double dt) {
    double[][] steps = blank(drift.grid());
    for (int node = 0; node < drift.grid().size(); node++) {
      storeEuler(steps, drift, node, dt);
    }
    return new StepTable(drift.grid(), steps);
  }

  /**
   * Steps whose mean and covariance are right to second order in dt: b and D are averaged over
   * where the path is after half a step, and the drift's Jacobian there stretches the covariance.
   * All of that is done here, so such a step costs no more than Euler's.
   */
  static StepTable midpoint(Drift drift, boolean[] ground, double dt) {
    Grid grid = drift.grid();
    double[][] steps = blank(grid);
    IntStream.range(0, grid.size())
        .parallel()
        .forEach(
            node -> {
              if (!ground[node] || !storeMidpoint(steps, drift, node, dt)) {
                storeEuler(steps, drift, node, dt);
              }
            });
    for (int d = 0; d < grid.dimension(); d++) {
      steps[d] = sharpened(grid, ground, steps[d]);
    }
    return new StepTable(grid, steps);
  }

  private static double[][] blank(Grid grid) {
    return new double[grid.dimension() * (grid.dimension() + 3) / 2][grid.size()];
  }

  private static void storeEuler(double[][] steps, Drift drift, int node, double dt) {
    double[][] tensor = drift.tensor(node);
    store(
        steps,
        node,
        Fields.of(tensor.length, d -> dt * drift.velocity()[d][node]),
        Matrices.of(tensor.length, (i, j) -> 2 * dt * tensor[i][j]));
  }

  /** Stores nothing and returns false where the drift is too stiff for an expansion in dt. */
  private static boolean storeMidpoint(double[][] steps, Drift drift, int node, double dt) {
    Grid grid = drift.grid();
    int n = grid.dimension();
    // The 2n points along these columns have the covariance D dt of half a step.
    double[][] arms =
        Matrices.cholesky(Matrices.of(n, (i, j) -> n * dt * drift.diffusion()[i][j][node]));
    double[] mean = new double[n];
    double[][] tensor = new double[n][n];
    double[][] change = new double[n][n];
    Stencil cubic = Stencil.cubic(grid);
    Stencil linear = Stencil.linear(grid);
    for (int k = 0; k < 2 * n; k++) {
      int side = k < n ? 1 : -1;
      double[] point = grid.point(node);
      for (int d = 0; d < n; d++) {
        point[d] += grid.spacing(d) * (dt / 2 * drift.velocity()[d][node] + side * arms[d][k % n]);
      }
      cubic.at(point);
      linear.at(point);
      for (int i = 0; i < n; i++) {
        double move = dt * cubic.read(drift.velocity()[i]);
        mean[i] += move / (2 * n);
        change[i][k % n] += side * move / 4;
        for (int j = 0; j < n; j++) {
          tensor[i][j] += dt * linear.read(drift.diffusion()[i][j]) / n;
        }
      }
    }
    // The stretch is 1 + J dt / 2, and J times the arms is known from the differences.
    double[][] half = new double[n][];
    Arrays.setAll(half, i -> Matrices.solve(Matrices.transposed(arms), change[i]));
    double[][] square = Matrices.product(half, half);
    if (!(Math.abs(Fields.sum(Fields.of(n, i -> square[i][i]))) < 0.25)) {
      return false;
    }
    // The terms in the square make a harmonic well right to third order. Without them, it is too
    // cold.
    double[][] stretch =
        Matrices.of(n, (i, j) -> (i == j ? 1 : 0) + half[i][j] + 5 * square[i][j] / 6);
    Fields.add(mean, Fields.of(n, i -> 2 * Fields.dot(square[i], mean) / 3));
    store(
        steps,
        node,
        mean,
        Matrices.product(Matrices.product(stretch, tensor), Matrices.transposed(stretch)));
    return true;
  }

  private static void store(double[][] steps, int node, double[] mean, double[][] covariance) {
    int n = mean.length;
    double length = Fields.max(Fields.of(n, d -> Math.abs(mean[d]) / Math.sqrt(covariance[d][d])));
    double[][] factor = Matrices.cholesky(covariance);
    for (int i = 0, c = n; i < n; i++) {
      steps[i][node] = mean[i] / Math.max(1, length / LONGEST_DRIFT);
      for (int j = 0; j <= i; j++) {
        steps[c++][node] = factor[i][j];
      }
    }
  }

  /**
   * Linear interpolation adds a twelfth of the second difference on average; this takes it away.
   */
  private static double[] sharpened(Grid grid, boolean[] ground, double[] field) {
    double[] result = field.clone();
    for (int d = 0; d < grid.dimension(); d++) {
      for (int node = 0; node < field.length; node++) {
        int below = grid.step(node, d, -1);
        int above = grid.step(node, d, 1);
        if (below >= 0 && above >= 0 && ground[below] && ground[above]) {
          result[node] -= (field[below] - 2 * field[node] + field[above]) / 12;
        }
      }
    }
    return result;
  }

  Grid grid() {
    return grid;
  }

  /** The numbers at each slot: the mean, and then the factor's lower triangle by rows. */
  float[] entries() {
    return entries;
  }

  int width() {
    return width;
  }

  int slots() {
    return sources.length;
  }

  /** The distance between slots that are neighbours along an axis. */
  int stride(int d) {
    return strides[d];
  }

  /** The grid node of a slot. */
  int node(int slot) {
    return sources[slot];
  }

  /** The slot of the lowest corner of the cell that holds a position. */
  int slot(double[] position) {
    int slot = 0;
    for (int d = 0; d < position.length; d++) {
      slot += ((int) position[d]) * strides[d];
    }
    return slot;
  }

  /** The grid node nearest to a position within the table. */
  int nearest(double[] position) {
    int slot = 0;
    for (int d = 0; d < position.length; d++) {
      slot += ((int) (position[d] + 0.5)) * strides[d];
    }
    return sources[slot];
  }

  /** Stores where a step from a position ends, for any number of CVs. */
  void step(double[] from, long word, double[] to) {
    int n = from.length;
    int lowest = slot(from);
    System.arraycopy(from, 0, to, 0, n);
    for (int corner = 0; corner < 1 << n; corner++) {
      double weight = 1;
      int at = lowest;
      for (int d = 0; d < n; d++) {
        double within = from[d] - (int) from[d];
        boolean upper = ((corner >> d) & 1) == 1;
        weight *= upper ? within : 1 - within;
        at += upper ? strides[d] : 0;
      }
      for (int i = 0, c = width * at + n; i < n; i++) {
        double move = entries[width * at + i];
        for (int j = 0; j <= i; j++) {
          move += entries[c++] * Noise.kick(word, j);
        }
        to[i] += weight * move;
      }
    }
  }
}
