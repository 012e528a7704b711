package org.optbias.internal.sampling;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.model.Bootstrap;
import org.optbias.internal.numerics.Elimination;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Network;

/**
 * The function whose slopes best fit those at scattered samples, in the least-squares sense. That
 * is a Poisson equation weighted by the samples' density, solved on the edges of a grid.
 */
final class SlopeIntegral {
  /** Every edge has this many samples' worth of a slope of zero, which bridges empty ground. */
  private static final double PRIOR_SAMPLES = 0.05;

  private final Grid grid;
  private final int dimension;

  /** For each block of time and each edge, the samples' weight and their weighted rise along it. */
  private final double[][] counts = new double[Bootstrap.BLOCKS][];

  private final double[][] rises = new double[Bootstrap.BLOCKS][];
  private final Stencil hat;

  /**
   * The fitted function.
   *
   * @param values its value at each node, up to a constant
   * @param changes for each node and block, its change if that block were drawn once more
   */
  record Solution(double[] values, double[][] changes) {}

  /** Edge d + dimension * node runs from that node along axis d. */
  SlopeIntegral(Grid grid) {
    this.grid = grid;
    dimension = grid.dimension();
    Arrays.setAll(counts, block -> new double[dimension * grid.size()]);
    Arrays.setAll(rises, block -> new double[dimension * grid.size()]);
    hat = Stencil.linear(grid);
  }

  /** Adds a sample to the edges of its cell, each by its nearness. */
  void add(double[] point, double[] slopes, int block) {
    hat.at(point);
    for (int d = 0; d < dimension; d++) {
      for (int corner = 0; corner < hat.size(); corner++) {
        int edge = d + dimension * hat.node(corner & ~(1 << d));
        counts[block][edge] += hat.weight(corner);
        rises[block][edge] += hat.weight(corner) * slopes[d] * grid.spacing(d);
      }
    }
  }

  Solution solve() {
    int[] edges = Fields.members(Fields.where(counts[0].length, edge -> end(edge) >= 0));
    double[] count = Fields.of(counts[0].length, edge -> PRIOR_SAMPLES);
    double[] rise = new double[count.length];
    for (int block = 0; block < counts.length; block++) {
      Fields.add(count, counts[block]);
      Fields.add(rise, rises[block]);
    }
    int[][] coordinates = new int[dimension][];
    Arrays.setAll(
        coordinates,
        d -> IntStream.range(0, grid.size()).map(node -> grid.index(node, d)).toArray());
    // One leak pins the constant, and draws no current since the sources sum to zero.
    Elimination elimination =
        new Elimination(
            new Network(
                Arrays.stream(edges).map(edge -> edge / dimension).toArray(),
                Arrays.stream(edges).map(this::end).toArray(),
                coordinates),
            Fields.of(edges.length, k -> count[edges[k]]),
            Fields.of(grid.size(), node -> node == 0 ? 1 : 0));
    double[] values = elimination.solve(sources(edges, edge -> rise[edge]));
    double[][] changes = new double[grid.size()][counts.length];
    for (int block = 0; block < counts.length; block++) {
      double[] ownCount = counts[block];
      double[] ownRise = rises[block];
      double[] change =
          elimination.solve(
              sources(
                  edges,
                  edge ->
                      ownRise[edge]
                          - ownCount[edge] * (values[end(edge)] - values[edge / dimension])));
      for (int node = 0; node < change.length; node++) {
        changes[node][block] = change[node];
      }
    }
    return new Solution(values, changes);
  }

  private int end(int edge) {
    return grid.step(edge / dimension, edge % dimension, 1);
  }

  private double[] sources(int[] edges, IntToDoubleFunction rise) {
    double[] sources = new double[grid.size()];
    for (int edge : edges) {
      double amount = rise.applyAsDouble(edge);
      sources[end(edge)] += amount;
      sources[edge / dimension] -= amount;
    }
    return sources;
  }
}
