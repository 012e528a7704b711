package org.optbias.internal.fit;

import java.util.function.IntToDoubleFunction;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;

/**
 * How a passage's bottleneck lies in the CVs.
 *
 * @param curvatures for each CV, that of the parabolic barrier which is as narrow, in kT
 */
record Bottleneck(double[] curvatures) {
  /** Over a parabolic barrier, the committor's mean squared slope is the curvature over this. */
  private static final double PARABOLA = 2 * Math.PI * Math.sqrt(3);

  static Bottleneck of(Lattice lattice, PassageTimes.From passage) {
    Grid grid = lattice.grid();
    double[] curvatures = new double[grid.dimension()];
    for (int state = 0; state < lattice.size(); state++) {
      int node = lattice.node(state);
      for (int d = 0; d < curvatures.length; d++) {
        int below = grid.step(node, d, -1);
        int above = grid.step(node, d, 1);
        if (lattice.stateOf(below) >= 0 && lattice.stateOf(above) >= 0) {
          double slope =
              (passage.field()[above] - passage.field()[below])
                  / (2 * grid.spacing(d) * passage.time());
          curvatures[d] += PARABOLA * passage.resistance()[node] * slope * slope;
        }
      }
    }
    // A passage over no more than a cell has no slope to measure, and is as narrow as the cell.
    return new Bottleneck(
        Fields.sum(curvatures) > 0
            ? curvatures
            : Fields.of(curvatures.length, d -> Math.pow(grid.spacing(d), -2)));
  }

  /** The sum over the CVs of a quantity, such as a squared step, times the curvature. */
  double weigh(IntToDoubleFunction quantity) {
    return Fields.dot(curvatures, Fields.of(curvatures.length, quantity));
  }
}
