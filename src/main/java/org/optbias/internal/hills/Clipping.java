package org.optbias.internal.hills;

import java.util.DoubleSummaryStatistics;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;

/**
 * The boxes to which PLUMED clips adaptive hills on a grid. It sizes a hill's box by the longest
 * principal axis alone, so a hill that lies along one CV is cut to a few cells along the others.
 */
public final class Clipping {
  private final Grid grid;

  /** For each CV and hill, the first and the last node of the box, before any wrapping. */
  private final int[][] first;

  private final int[][] last;

  Clipping(Hills hills, Grid grid) {
    this.grid = grid;
    int n = grid.dimension();
    first = new int[n][hills.size()];
    last = new int[n][hills.size()];
    for (int hill = 0; hill < hills.size(); hill++) {
      double[] extent = extent(hills, hill);
      for (int d = 0; d < n; d++) {
        int cell = (int) grid.position(d, hills.centres()[d][hill]);
        double nodes = Math.ceil(extent[d] / grid.spacing(d));
        int reach = (int) Math.min(nodes, 1e8);
        first[d][hill] = cell - reach;
        last[d][hill] = cell + reach;
      }
    }
  }

  /** How far the longest principal axis of a hill reaches along each CV. */
  static double[] extent(Hills hills, int hill) {
    double[][] longest = longestAxis(hills.covariance(hill));
    return Fields.of(longest.length, d -> Shape.REACH * Math.sqrt(longest[d][d]));
  }

  /** How PLUMED's spline rises across a cell from a node of 0 to a node of 1. */
  static double step(double t) {
    return t * t * (3 - 2 * t);
  }

  /** The part of a covariance that its largest eigenvalue makes up. */
  private static double[][] longestAxis(double[][] covariance) {
    DoubleSummaryStatistics eigenvalues = new DoubleSummaryStatistics();
    Matrices.mapEigenvalues(
        covariance,
        value -> {
          eigenvalues.accept(value);
          return value;
        });
    return Matrices.mapEigenvalues(covariance, value -> value == eigenvalues.getMax() ? value : 0);
  }

  /** The run's grid. */
  Grid grid() {
    return grid;
  }

  /**
   * The factor of a hill at a point: 1 on the nodes of its box and 0 on the others, and between
   * them the step of PLUMED's spline. A box that is wider than a period covers some nodes twice.
   *
   * @param logSlopes receives the gradient of the factor's logarithm, if it is not empty
   */
  double factor(int hill, double[] point, double[] logSlopes) {
    double product = 1;
    for (int d = 0; d < point.length && product > 0; d++) {
      double position = grid.position(d, point[d]);
      int cell = (int) position;
      double t = position - cell;
      int below = cover(hill, d, cell);
      int rise = cover(hill, d, cell + 1) - below;
      double factor = below + rise * step(t);
      product *= factor;
      if (logSlopes.length > 0) {
        logSlopes[d] = factor > 0 ? rise * 6 * t * (1 - t) / grid.spacing(d) / factor : 0;
      }
    }
    return product;
  }

  private int cover(int hill, int d, int node) {
    if (!grid.axis(d).periodic()) {
      return node >= first[d][hill] && node <= last[d][hill] ? 1 : 0;
    }
    return Math.floorDiv(last[d][hill] - node, grid.nodes(d))
        - Math.floorDiv(first[d][hill] - 1 - node, grid.nodes(d));
  }
}
