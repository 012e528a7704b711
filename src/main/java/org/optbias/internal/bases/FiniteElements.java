package org.optbias.internal.bases;

import org.optbias.InputException;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.GroundState;
import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Generator;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Setting;

/**
 * Linear (P1) finite elements with lumped masses, on the model's nodes in one or two CVs. Each cell
 * is two right triangles, whose stiffness joins only neighbours along the axes. The density and the
 * cost are integrated within each element from their own formulas.
 */
final class FiniteElements {
  /** Each element is integrated at the centroids of this many parts along each side. */
  private static final int PARTS = 4;

  private final BasisInput input;
  private final Problem problem;
  private final Grid grid;
  private final double[] mass;
  private final double[] cost;

  /** For each axis and node, the probability of the elements on the edge to the next node. */
  private final double[][] edges;

  private FiniteElements(BasisInput input) {
    this.input = input;
    problem = input.problem();
    grid = problem.model().grid();
    mass = new double[grid.size()];
    cost = new double[grid.size()];
    edges = new double[2][grid.size()];
  }

  static Basis basis(BasisInput input) {
    double[][][] diffusion = input.problem().model().diffusion().entries();
    if (diffusion.length > 2
        || (diffusion.length == 2 && Fields.dot(diffusion[0][1], diffusion[0][1]) > 0)) {
      throw new InputException(
          Setting.BASIS
              + " fem takes one or two CVs and a diagonal D; give "
              + Setting.DIFFUSION
              + ", or use another basis");
    }
    return new FiniteElements(input).assemble();
  }

  private Basis assemble() {
    for (int node = 0; node < grid.size(); node++) {
      int right = grid.step(node, 0, 1);
      int up = grid.dimension() == 1 ? node : grid.step(node, 1, 1);
      if (right >= 0 && up >= 0) {
        integrateCell(new int[] {node, right, up, grid.step(up, 0, 1)});
      }
    }
    Lattice lattice = problem.lattice();
    double[] conductance = new double[lattice.edges()];
    for (int e = 0; e < conductance.length; e++) {
      int d = lattice.displacement(e)[0] != 0 ? 0 : 1;
      int node = lattice.node(lattice.from(e));
      double[] diffusion = problem.model().diffusion().entries()[d][d];
      conductance[e] =
          edges[d][node]
              * (diffusion[node] + diffusion[lattice.node(lattice.to(e))])
              / 2
              / Math.pow(grid.spacing(d), 2);
    }
    Generator generator =
        new Generator(lattice, problem.generator().energy(), lattice.onStates(mass), conductance);
    double[] meanCost = lattice.onStates(Fields.of(mass.length, node -> cost[node] / mass[node]));
    return sigma -> GroundState.of(generator, meanCost, sigma);
  }

  /** The corners are lower left, lower right, upper left and upper right; in one CV, two repeat. */
  private void integrateCell(int[] corners) {
    for (int k = 0; k < 2 * PARTS * PARTS; k++) {
      int column = k / 2 % PARTS;
      int row = k / 2 / PARTS;
      double u = (column + (1 + k % 2) / 3.0) / PARTS;
      double v = (row + (2 - k % 2) / 3.0) / PARTS;
      double[] point = grid.point(corners[0]);
      for (int d = 0; d < point.length; d++) {
        point[d] += (d == 0 ? u : v) * grid.spacing(d);
      }
      double energy = input.energy().applyAsDouble(point);
      double density = Math.exp(-(energy < Landscape.CEILING ? energy : Landscape.CEILING));
      double stateCost = problem.costAt(point);
      boolean lower = u > v;
      double[] hats = {1 - Math.max(u, v), lower ? u - v : 0, lower ? 0 : v - u, Math.min(u, v)};
      for (int c = 0; c < corners.length; c++) {
        mass[corners[c]] += hats[c] * density;
        cost[corners[c]] += hats[c] * density * stateCost;
      }
      edges[0][corners[lower ? 0 : 2]] += density;
      edges[1][corners[lower ? 1 : 0]] += density;
    }
  }
}
