package org.optbias.internal.numerics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Solves leak_i x_i + sum_j c_ij (x_i - x_j) = b_i on a network, by multifrontal elimination.
 *
 * <p>Each pivot is taken as the sum of its row's conductances (Grassmann, Taksar and Heyman), so
 * nothing is ever subtracted. For b of one sign, every entry of x is then accurate relative to its
 * own size, however many orders of magnitude the conductances span.
 */
public final class Elimination implements Solver {
  /** This many pivots' rows stay in the cache while all other rows are updated. */
  private static final int PANEL = 32;

  /** A smaller update takes less time than handing it to other threads. */
  private static final int PARALLEL_ROWS = 400;

  /** Eight subtrees keep the threads busy, and deeper ones are too small to share. */
  private static final int PARALLEL_DEPTH = 3;

  private final Network network;
  private final double[] conductance;
  private final double[] leak;
  private final double[][][] factors;
  private final double[] pivots;

  /** Eliminates. Every node must have a path to a positive leak. */
  public Elimination(Network network, double[] conductance, double[] leak) {
    this.network = network;
    this.conductance = conductance;
    this.leak = leak;
    List<Front> fronts = network.fronts();
    factors = new double[fronts.size()][][];
    pivots = new double[network.size()];
    eliminate(fronts.get(fronts.size() - 1), 0);
  }

  /** Returns the conductances among the indices that remain, as the rows of a lower triangle. */
  private double[][] eliminate(Front front, int depth) {
    double[][][] updates = new double[front.children.size()][][];
    if (updates.length > 0 && depth < PARALLEL_DEPTH) {
      IntStream.range(0, updates.length)
          .parallel()
          .forEach(c -> updates[c] = eliminate(front.children.get(c), depth + 1));
    } else {
      for (int c = 0; c < updates.length; c++) {
        updates[c] = eliminate(front.children.get(c), depth + 1);
      }
    }
    double[][] rows = assemble(front, updates);
    int remaining = front.remaining();
    double[] inverses = new double[rows.length];
    for (int top = rows.length; top > remaining; top -= PANEL) {
      int end = top;
      int bottom = Math.max(remaining, top - PANEL);
      for (int i = top - 1; i >= bottom; i--) {
        update(rows, inverses, i, i + 1, end);
        pivots[front.nodes[i]] = Fields.sum(rows[i]);
        inverses[i] = 1 / pivots[front.nodes[i]];
      }
      if (bottom > PARALLEL_ROWS && depth < PARALLEL_DEPTH) {
        IntStream.range(1, bottom).parallel().forEach(i -> update(rows, inverses, i, bottom, end));
      } else {
        for (int i = 1; i < bottom; i++) {
          update(rows, inverses, i, bottom, end);
        }
      }
    }
    factors[front.id] = Arrays.copyOfRange(rows, remaining, rows.length);
    return Arrays.copyOf(rows, remaining);
  }

  private double[][] assemble(Front front, double[][][] updates) {
    double[][] rows = new double[front.nodes.length][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = new double[i];
      if (i >= front.remaining()) {
        rows[i][0] = leak[front.nodes[i]];
      }
    }
    for (int k = 0; k < front.edges.length; k += 3) {
      rows[front.edges[k + 1]][front.edges[k + 2]] += conductance[front.edges[k]];
    }
    for (int c = 0; c < updates.length; c++) {
      int[] place = front.children.get(c).inParent;
      for (int i = 1; i < place.length; i++) {
        scatter(updates[c][i], place, rows[place[i]]);
      }
      updates[c] = new double[0][];
    }
    return rows;
  }

  private static void scatter(double[] values, int[] place, double[] target) {
    for (int j = 0; j < values.length; j++) {
      target[place[j]] += values[j];
    }
  }

  /** Reroutes row i's links to the pivots in a range: c_ij += c_ik c_kj / pivot_k. */
  private static void update(double[][] rows, double[] inverses, int i, int from, int to) {
    double[] row = rows[i];
    int k = from;
    for (; k + 4 <= to; k += 4) {
      double[] p = rows[k];
      double[] q = rows[k + 1];
      double[] r = rows[k + 2];
      double[] s = rows[k + 3];
      double a = p[i] * inverses[k];
      double b = q[i] * inverses[k + 1];
      double c = r[i] * inverses[k + 2];
      double d = s[i] * inverses[k + 3];
      if (a + b + c + d > 0) {
        for (int j = 0; j < row.length; j++) {
          row[j] += (a * p[j] + b * q[j]) + (c * r[j] + d * s[j]);
        }
      }
    }
    for (; k < to; k++) {
      addScaled(row, rows[k], rows[k][i] * inverses[k], row.length);
    }
  }

  private static void addScaled(double[] target, double[] source, double factor, int count) {
    for (int j = 0; j < count; j++) {
      target[j] += factor * source[j];
    }
  }

  @Override
  public Solver near(double[] conductances, double[] leaks) {
    // Entries that are zero in both give NaN, which the extremes pass over.
    double[] edges = Fields.of(conductance.length, e -> conductances[e] / conductance[e]);
    double[] nodes = Fields.of(leak.length, i -> leaks[i] / leak[i]);
    return Refinement.of(
        network,
        this,
        conductances,
        leaks,
        Math.min(Fields.min(edges), Fields.min(nodes)),
        Math.max(Fields.max(edges), Fields.max(nodes)));
  }

  /** The solution for a right-hand side of any sign. */
  @Override
  public double[] solve(double[] right) {
    double[] x = right.clone();
    List<Front> fronts = network.fronts();
    double[] local = new double[network.widest()];
    for (Front front : fronts) {
      forward(front, x, local);
    }
    for (int f = fronts.size() - 1; f >= 0; f--) {
      backward(fronts.get(f), x, local);
    }
    return x;
  }

  private void forward(Front front, double[] x, double[] local) {
    int[] nodes = front.nodes;
    gather(nodes, x, local);
    double[][] rows = factors[front.id];
    for (int k = rows.length - 1; k >= 0; k--) {
      int i = rows[k].length;
      if (local[i] != 0) {
        addScaled(local, rows[k], local[i] / pivots[nodes[i]], i);
      }
    }
    for (int i = 1; i < nodes.length; i++) {
      x[nodes[i]] = local[i];
    }
  }

  private void backward(Front front, double[] x, double[] local) {
    gather(front.nodes, x, local);
    for (double[] row : factors[front.id]) {
      int i = row.length;
      local[i] = (local[i] + dot(row, local)) / pivots[front.nodes[i]];
      x[front.nodes[i]] = local[i];
    }
  }

  /** In four sums, so that no addition waits for the one before it. */
  private static double dot(double[] row, double[] values) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int j = 0;
    for (; j + 4 <= row.length; j += 4) {
      a += row[j] * values[j];
      b += row[j + 1] * values[j + 1];
      c += row[j + 2] * values[j + 2];
      d += row[j + 3] * values[j + 3];
    }
    for (; j < row.length; j++) {
      a += row[j] * values[j];
    }
    return (a + b) + (c + d);
  }

  private static void gather(int[] nodes, double[] x, double[] local) {
    local[0] = 0;
    for (int i = 1; i < nodes.length; i++) {
      local[i] = x[nodes[i]];
    }
  }
}
