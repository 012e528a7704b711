package org.optbias.internal.grid;

import java.util.Arrays;
import org.optbias.internal.numerics.Fields;

/**
 * The tensor-product cubic spline through a field's nodes: periodic on periodic axes and flat at
 * bounded ends, where the dynamics reflects. Beyond a bounded end it keeps the end's value, so it
 * has a continuous gradient everywhere.
 */
public final class Spline {

  /** The root of the filter (1, 4, 1) that lies within the unit circle. */
  private static final double POLE = Math.sqrt(3) - 2;

  /** The pole to this power is below the rounding error. */
  private static final int MEMORY = 28;

  private final Grid grid;
  private final double[] coefficients;

  /** The spline that takes the given values on the grid's nodes. */
  public Spline(Grid grid, double[] values) {
    this.grid = grid;
    double[][] taps = new double[grid.dimension()][];
    Arrays.fill(taps, Fields.of(MEMORY, k -> Math.sqrt(3) * Math.pow(POLE, k)));
    double[] field = values;
    for (int d = 0; d < grid.dimension(); d++) {
      field = deconvolve(field, d, taps[d]);
    }
    coefficients = field;
  }

  /** Applies the inverse of the B-spline's sampling filter (1, 4, 1) / 6 along one axis. */
  private double[] deconvolve(double[] field, int d, double[] taps) {
    int n = grid.nodes(d);
    double[] result = new double[field.length];
    double[] line = new double[n + 2 * MEMORY];
    for (int node = 0; node < field.length; node++) {
      if (grid.index(node, d) == 0) {
        for (int i = 0; i < line.length; i++) {
          line[i] = field[node + fold(d, i - MEMORY) * grid.stride(d)];
        }
        for (int i = 0; i < n; i++) {
          double sum = taps[0] * line[i + MEMORY];
          for (int k = 1; k < MEMORY; k++) {
            sum += taps[k] * (line[i + MEMORY - k] + line[i + MEMORY + k]);
          }
          result[node + i * grid.stride(d)] = sum;
        }
      }
    }
    return result;
  }

  private int fold(int d, int index) {
    int n = grid.nodes(d);
    if (index >= 0 && index < n) {
      return index;
    }
    if (grid.axis(d).periodic()) {
      return Math.floorMod(index, n);
    }
    int mirrored = Math.floorMod(index, 2 * n - 2);
    return mirrored < n ? mirrored : 2 * n - 2 - mirrored;
  }

  /** The value at a point of one to three CVs; the gradient is stored in the second argument. */
  public double evaluate(double[] point, double[] gradient) {
    int dimension = grid.dimension();
    int[] offsets = new int[12];
    double[] weights = {1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0};
    double[] slopes = new double[12];
    for (int d = 0; d < dimension; d++) {
      basis(d, grid.position(d, point[d]), offsets, weights, slopes);
    }
    double value = 0;
    double[] sums = new double[3];
    for (int k = 8; k < (dimension > 2 ? 12 : 9); k++) {
      for (int j = 4; j < (dimension > 1 ? 8 : 5); j++) {
        double along = 0;
        double slope = 0;
        for (int i = 0; i < 4; i++) {
          double coefficient = coefficients[offsets[i] + offsets[j] + offsets[k]];
          along += weights[i] * coefficient;
          slope += slopes[i] * coefficient;
        }
        value += along * weights[j] * weights[k];
        sums[0] += slope * weights[j] * weights[k];
        sums[1] += along * slopes[j] * weights[k];
        sums[2] += along * weights[j] * slopes[k];
      }
    }
    System.arraycopy(sums, 0, gradient, 0, dimension);
    return value;
  }

  private void basis(int d, double position, int[] offsets, double[] weights, double[] slopes) {
    int cell = (int) position;
    pieces(position - cell, 1 / grid.spacing(d), 4 * d, weights, slopes);
    for (int k = 0; k < 4; k++) {
      offsets[4 * d + k] = fold(d, cell - 1 + k) * grid.stride(d);
    }
  }

  /** Stores the four uniform cubic B-splines at t within a cell, and their slopes times a scale. */
  public static void pieces(double t, double scale, int at, double[] weights, double[] slopes) {
    double s = 1 - t;
    weights[at] = s * s * s / 6;
    weights[at + 1] = 2.0 / 3 - t * t * (1 - t / 2);
    weights[at + 2] = 2.0 / 3 - s * s * (1 - s / 2);
    weights[at + 3] = t * t * t / 6;
    slopes[at] = -s * s / 2 * scale;
    slopes[at + 1] = t * (1.5 * t - 2) * scale;
    slopes[at + 2] = -s * (1.5 * s - 2) * scale;
    slopes[at + 3] = t * t / 2 * scale;
  }
}
