package org.optbias.internal.fit;

import java.util.List;
import org.optbias.internal.control.Problem;
import org.optbias.internal.fes.WellTarget;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.model.Basins;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** Finds a target that passages reach through its edge, long before they reach its own basin. */
final class TargetEdge {
  /** A dip of this many kT in the target is a basin that may have been meant. */
  private static final double DEPTH = 1;

  /** A basin this many kT above the target's lowest point is not what the target is about. */
  private static final double RELEVANT = 3;

  /** A further barrier of this many kT makes the time to the basin at least five times longer. */
  private static final double FURTHER_BARRIER = 1.6;

  private TargetEdge() {}

  static void check(Problem problem, Notes notes) {
    Landscape landscape = problem.model().landscape();
    Grid grid = landscape.grid();
    double[] energy = landscape.energy();
    double[] inside = problem.lattice().onGrid(problem.inTarget());
    double lowest =
        Fields.min(
            Fields.of(energy.length, node -> inside[node] > 0.5 ? energy[node] : Double.NaN));
    List<Basins.Basin> all = Basins.of(landscape, DEPTH);
    List<Basins.Basin> own =
        all.stream()
            .filter(well -> inside[well.node()] > 0.5 && energy[well.node()] < lowest + RELEVANT)
            .toList();
    if (own.isEmpty()) {
      return;
    }
    double[] bottoms = new double[energy.length];
    own.forEach(well -> bottoms[well.node()] = 1);
    int start = grid.nearest(problem.start());
    double further =
        Basins.passLevel(grid, energy, problem.ground(), start, bottoms)
            - Basins.passLevel(grid, energy, problem.ground(), start, inside);
    if (further > FURTHER_BARRIER) {
      List<String> named = Region.columnsIn(problem.target().text(), Axis.names(grid.axes()));
      notes.doubt(
          "The target "
              + Words.quote(problem.target().text())
              + " is first reached at its edge, far from its own basin at "
              + grid.describe(Basins.bottom(landscape, own.get(0).node()))
              + ", which lies behind a barrier that is "
              + Words.number(further, 2)
              + " kT higher"
              + (grid.axes().stream()
                      .anyMatch(axis -> axis.periodic() && named.contains(axis.name()))
                  ? "; on a periodic CV that edge may be across the periodic end"
                  : "")
              + ". The times are those to the edge. For the basin, give "
              + Setting.TARGET.with(
                  Words.forShell(WellTarget.of(landscape, own.get(0), List.of(), named)))
              + ".");
    }
  }
}
