package org.optbias.internal.bases;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Filter;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Coverage;
import org.optbias.internal.model.Infill;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Samples;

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

  /** With this many samples nearby, F is uncertain by 0.4 kT, and is blurred for the most part. */
  private static final double FEW_SAMPLES = 6;

  /**
   * Points spread evenly over the sampled ground, weighted by the model's density times a factor
   * for each node.
   */
  List<Sample> quadrature(int count, double[] prior) {
    Grid grid = problem.model().grid();
    Lattice lattice = problem.lattice();
    Random random = new Random(settings.seed());
    List<Sample> points = new ArrayList<>();

    for (int state = 0; state < lattice.size(); state++) {
      double[][] tensor = problem.model().diffusion().at(lattice.node(state));
      double[] centre = grid.point(lattice.node(state));
      for (int k = 0; k <= count / lattice.size(); k++) {
        double[] point =
            Fields.of(
                centre.length, d -> centre[d] + (random.nextDouble() - 0.5) * grid.spacing(d));
        double weight =
            grid.contains(point)
                ? prior[lattice.node(state)] * Math.exp(-energy.applyAsDouble(point))
                : 0;
        if (weight > 0) {
          points.add(new Sample(point, weight, problem.costAt(point), tensor, 0));
        }
      }
    }
    return points;
  }

  /**
   * The factor that steadies the density where samples are few: it is blurred there, and raised as
   * by one more sample. A function that is fitted to the bare density follows its noise, and does
   * worse on new samples.
   */
  double[] prior() {
    Grid grid = problem.model().grid();
    if (samples == null) {
      return Fields.of(grid.size(), node -> 1);
    }
    double[] near =
        Filter.gaussian(grid, Fields.of(grid.dimension(), d -> grid.bins(d) / 40.0))
            .apply(Coverage.counts(samples.cursor(), grid));
    double[] bare = problem.model().landscape().energy();
    double[] soft =
        Infill.soften(
            grid,
            bare,
            Fields.of(near.length, node -> Math.sqrt(FEW_SAMPLES / (FEW_SAMPLES + near[node]))));
    return Fields.of(
        near.length, node -> Math.exp(bare[node] - soft[node]) * (1 + 1 / (near[node] + 0.3)));
  }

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
