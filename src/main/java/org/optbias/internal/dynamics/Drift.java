package org.optbias.internal.dynamics;

import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Diffusion;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;

/**
 * The drift b = -D grad(F + V) / kT + div D and the tensor D on a grid. Lengths are in cells.
 *
 * @param grid the nodes
 * @param velocity for each axis, the field of b
 * @param diffusion the field of each entry of D
 */
record Drift(Grid grid, double[][] velocity, double[][][] diffusion) {

  /** The drift of a problem's model under a bias, given in kT on its grid. */
  static Drift of(Problem problem, double[] bias) {
    Grid grid = problem.model().grid();
    int n = grid.dimension();
    double[] energy = problem.model().landscape().energy().clone();
    Fields.add(energy, bias);
    double[][][] given = problem.model().diffusion().entries();
    double[][][] diffusion =
        Diffusion.of(
                n, (i, j) -> Fields.scaled(given[i][j], 1 / (grid.spacing(i) * grid.spacing(j))))
            .entries();
    double[][] velocity = new double[n][grid.size()];
    for (int j = 0; j < n; j++) {
      double[] slope = slope(grid, problem.ground(), energy, j);
      for (int i = 0; i < n; i++) {
        double[] divergence = slope(grid, problem.ground(), diffusion[i][j], j);
        Fields.add(
            velocity[i], Fields.difference(divergence, Fields.product(diffusion[i][j], slope)));
      }
    }
    return new Drift(grid, velocity, diffusion);
  }

  /**
   * A field's derivative along an axis, per cell: of fourth order, and one-sided where the ground
   * ends. Unlike sampled gradients, differences add up to the field's true rise along any path.
   */
  static double[] slope(Grid grid, boolean[] ground, double[] field, int d) {
    double[] slope = new double[field.length];
    double[] line = new double[5];
    for (int node = 0; node < field.length; node++) {
      for (int k = -2; k <= 2; k++) {
        int other = grid.step(node, d, k);
        line[k + 2] = other < 0 || (ground[node] && !ground[other]) ? Double.NaN : field[other];
      }
      double central = (line[3] - line[1]) / 2;
      double fourth = central + (central - (line[4] - line[0]) / 4) / 3;
      double sided = Double.isNaN(line[3]) ? line[2] - line[1] : line[3] - line[2];
      // The bound keeps a cliff, such as a hard wall's, from digging a ditch before it.
      slope[node] =
          !Double.isNaN(fourth)
              ? Math.max(central - 0.5, Math.min(central + 0.5, fourth))
              : !Double.isNaN(central) ? central : Double.isNaN(sided) ? 0 : sided;
    }
    return slope;
  }

  /** The tensor D at a node. */
  double[][] tensor(int node) {
    return Matrices.of(velocity.length, (i, j) -> diffusion[i][j][node]);
  }
}
