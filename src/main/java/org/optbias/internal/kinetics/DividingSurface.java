package org.optbias.internal.kinetics;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.model.Generator;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.numerics.Fields;

/**
 * The surface on which a committor is one half, cut into the valleys of F that cross it. Every
 * transition passes it, so the net flux through each valley is that channel's share.
 */
final class DividingSurface {
  /** Two valleys are apart if the ridge is this many kT, and two errors, above the higher one. */
  private static final double RIDGE = 0.5;

  /** In standard errors: noise alone rarely makes a ridge that high. */
  private static final double SIGNIFICANT = 2;

  /** A valley with less of the flux is no channel. */
  private static final double LEAST_SHARE = 0.01;

  /**
   * A valley.
   *
   * @param node its lowest node, just before the surface
   * @param share its share of the flux
   * @param holds whether a grid node lies in it, just before the surface
   */
  record Valley(int node, double share, IntPredicate holds) {}

  private DividingSurface() {}

  /** The valleys of a committor on a lattice, given the error of F / kT at each grid node. */
  static List<Valley> valleys(
      Generator generator, double[] q, Landscape landscape, double[] errors) {
    Lattice lattice = generator.lattice();
    double[] flux = new double[errors.length];
    double[] height = new double[errors.length];
    Arrays.fill(height, Double.POSITIVE_INFINITY);
    for (int e = 0; e < lattice.edges(); e++) {
      int low = q[lattice.from(e)] < q[lattice.to(e)] ? lattice.from(e) : lattice.to(e);
      int high = lattice.from(e) + lattice.to(e) - low;
      if (q[low] < 0.5 && q[high] >= 0.5) {
        int node = lattice.node(low);
        flux[node] += generator.conductance()[e] * (q[high] - q[low]);
        // F on the surface itself, since the nodes' own distances from it would make false ridges.
        double[] step =
            Fields.scaled(
                lattice.displacement(e),
                (low == lattice.from(e) ? 1 : -1) * (0.5 - q[low]) / (q[high] - q[low]));
        Fields.add(step, lattice.grid().point(node));
        height[node] =
            Math.min(height[node], Stencil.cubic(lattice.grid()).at(step).read(landscape.energy()));
      }
    }
    int[] order =
        Fields.sortedBy(
            Fields.members(Fields.where(flux.length, node -> Double.isFinite(height[node]))),
            height);
    int[] valley = watershed(lattice.grid(), order, height, errors);
    double total = Fields.sum(flux);
    return Arrays.stream(order)
        .filter(lowest -> valley[lowest] == lowest)
        .mapToObj(
            lowest ->
                new Valley(
                    lowest,
                    Arrays.stream(order)
                            .filter(node -> valley[node] == lowest)
                            .mapToDouble(node -> flux[node])
                            .sum()
                        / total,
                    node -> valley[node] == lowest))
        .filter(found -> found.share() >= LEAST_SHARE)
        .toList();
  }

  /** For each node of the surface, the lowest node of its valley; -1 for other nodes. */
  private static int[] watershed(Grid grid, int[] order, double[] height, double[] errors) {
    int[] parent = new int[height.length];
    Arrays.fill(parent, -1);
    for (int node : order) {
      int[] around =
          Fields.sortedBy(around(grid, node).filter(next -> parent[next] >= 0).toArray(), height);
      parent[node] = around.length == 0 ? node : root(parent, around[0]);
      for (int next : around) {
        int own = root(parent, node);
        int other = root(parent, next);
        int higher = height[own] > height[other] ? own : other;
        if (height[node] - height[higher]
            < RIDGE + SIGNIFICANT * Math.min(1, Math.hypot(errors[node], errors[higher]))) {
          parent[higher] = own + other - higher;
        }
      }
    }
    Arrays.stream(order).forEach(node -> parent[node] = root(parent, node));
    return parent;
  }

  /** The nodes that share a corner with one, as those of a slanted surface do. */
  private static IntStream around(Grid grid, int node) {
    IntStream nodes = IntStream.of(node);
    for (int d = 0; d < grid.dimension(); d++) {
      int axis = d;
      nodes =
          nodes
              .flatMap(at -> IntStream.of(-1, 0, 1).map(steps -> grid.step(at, axis, steps)))
              .filter(at -> at >= 0);
    }
    return nodes;
  }

  private static int root(int[] parent, int node) {
    int at = node;
    while (parent[at] != at) {
      at = parent[at];
    }
    return at;
  }
}
