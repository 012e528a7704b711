package org.optbias.internal.kinetics;

import java.util.Arrays;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.model.Basins;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;

/**
 * The highest point on the lowest way between two places.
 *
 * @param node the highest node on the lowest way along the grid
 * @param position the stationary point beside that node, or the node if there is none
 * @param energy F / kT there
 */
record Saddle(int node, double[] position, double energy) {
  /** A way along the axes tops out within a few cells of the true saddle. */
  private static final int MOST_MOVES = 4;

  /** Between the nodes, a saddle that the grid resolves differs from them by less, in kT. */
  private static final double MOST_CORRECTION = 1;

  /** Finds the stationary point by Newton's method on the differences around a node. */
  static Saddle near(Landscape landscape, int top) {
    Grid grid = landscape.grid();
    double[] energy = landscape.energy();
    int node = top;
    for (int move = 0; move < MOST_MOVES && node >= 0; move++) {
      double[] step = newtonStep(landscape, node);
      if (!Double.isFinite(Fields.sum(step))) {
        break;
      }
      if (Arrays.stream(step).allMatch(cells -> Math.abs(cells) <= 1)) {
        double[] origin = grid.point(node);
        double[] point =
            Fields.of(step.length, d -> grid.axis(d).wrap(origin[d] + step[d] * grid.spacing(d)));
        double value =
            Math.min(
                Stencil.cubic(grid).at(point).read(energy),
                energy[top] + Basins.overshoot(landscape, top));
        return Math.abs(value - energy[top]) < MOST_CORRECTION
            ? new Saddle(top, point, value)
            : new Saddle(top, grid.point(top), energy[top]);
      }
      node =
          grid.step(
              node,
              Arrays.stream(step)
                  .mapToInt(cells -> (int) Math.max(-1, Math.min(1, Math.rint(cells))))
                  .toArray(),
              1);
    }
    return new Saddle(top, grid.point(top), energy[top]);
  }

  /**
   * The step to the stationary point, in cells; not finite if F is flat. On a bounded end, where
   * the dynamics reflects, the step stays on that end.
   */
  private static double[] newtonStep(Landscape landscape, int node) {
    Grid grid = landscape.grid();
    double[] f = landscape.energy();
    int n = grid.dimension();
    boolean[] free =
        Fields.where(n, d -> grid.step(node, d, -1) >= 0 && grid.step(node, d, 1) >= 0);
    double[][] hessian =
        Matrices.of(
            n,
            (i, j) -> {
              if (!free[i] || !free[j]) {
                return i == j ? 1 : 0;
              }
              int above = grid.step(node, i, 1);
              int below = grid.step(node, i, -1);
              return i == j
                  ? f[above] - 2 * f[node] + f[below]
                  : (slope(landscape, above, j) - slope(landscape, below, j)) / 2;
            });
    return Matrices.solve(hessian, Fields.of(n, d -> free[d] ? -slope(landscape, node, d) : 0));
  }

  private static double slope(Landscape landscape, int node, int d) {
    Grid grid = landscape.grid();
    return (landscape.energy()[grid.step(node, d, 1)] - landscape.energy()[grid.step(node, d, -1)])
        / 2;
  }
}
