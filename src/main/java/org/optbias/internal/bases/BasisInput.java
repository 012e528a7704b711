package org.optbias.internal.bases;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.control.Problem;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.space.Grid;

/**
 * What a basis is made from.
 *
 * @param problem the model and the cost
 * @param samples the weighted samples; null if the free energy was given
 * @param energy F / kT at any point
 * @param sigma the sigma at which sizes are cross-validated
 * @param settings the user's choices
 */
public record BasisInput(
    Problem problem,
    @Nullable Samples samples,
    ToDoubleFunction<double[]> energy,
    double sigma,
    BasisSettings settings) {

  /** About that many samples at most; without samples, the lattice's states with their masses. */
  List<Sample> trainingSet(int most) {
    Grid grid = problem.model().grid();
    Lattice lattice = problem.lattice();
    List<Sample> set = new ArrayList<>();
    if (samples == null) {
      double[] cost = problem.cost();
      for (int state = 0; state < lattice.size(); state++) {
        int node = lattice.node(state);
        set.add(
            new Sample(
                grid.point(node),
                problem.generator().mass()[state],
                cost[state],
                problem.model().diffusion().at(node),
                state % Sample.FOLDS));
      }
      return set;
    }
    double[][][] tensors = new double[grid.size()][][];
    for (Samples.Cursor sample = samples.cursor(most); sample.next(); ) {
      double[] point = sample.point().clone();
      int node = grid.nearest(point);
      if (grid.contains(point) && lattice.stateOf(node) >= 0) {
        tensors[node] =
            tensors[node] == null ? problem.model().diffusion().at(node) : tensors[node];
        set.add(
            new Sample(
                point,
                Math.exp(sample.logWeight()),
                problem.costAt(point),
                tensors[node],
                sample.slice(4 * Sample.FOLDS) % Sample.FOLDS));
      }
    }
    return set;
  }
}
