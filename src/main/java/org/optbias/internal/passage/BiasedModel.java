package org.optbias.internal.passage;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.control.Problem;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * A stored model under a bias.
 *
 * @param problem the model, on cells that resolve the bias
 * @param bias the bias in kT on its grid
 * @param times the passage times from every point
 * @param passage the passage from the start
 */
public record BiasedModel(
    Problem problem, double[] bias, PassageTimes times, PassageTimes.From passage) {
  /** The cells resolve a bias if they miss less than this, in kT, along the passage. */
  private static final double RESOLVED = 0.01;

  /** An error of this share is as large as that of 100 passages. */
  private static final double ROUGH = 0.1;

  /** Three halvings cut a second-order error 64-fold; a bias that needs more has a step in it. */
  private static final int FINEST = 8;

  /**
   * Siegmund's -zeta(1/2) / sqrt(2 pi): looks at intervals move a boundary out by so many steps'
   * deviations.
   */
  private static final double OVERSHOOT = 0.5826;

  /** The model under a grid; unbiased if that is null. */
  public static BiasedModel of(ModelFile fit, @Nullable BiasGrid grid, Notes notes) {
    Grid coarse = fit.model().grid();
    if (grid == null) {
      return on(fit.problem(fit.model()), point -> 0);
    }
    ToDoubleFunction<double[]> energy = grid.checked(coarse, notes).on(coarse);
    BiasedModel model = on(fit.problem(fit.model()), energy);
    int most = coarse.dimension() == 3 ? Limits.MODEL_NODES_3D : Limits.MODEL_NODES / 3;
    double missed = model.missed(energy);
    for (int factor = 2;
        missed > RESOLVED
            && factor <= FINEST
            && coarse.size() * Math.pow(factor, coarse.dimension()) <= most;
        factor *= 2) {
      model = on(fit.problem(fit.model().refined(factor)), energy);
      missed = model.missed(energy);
    }
    if (missed > ROUGH) {
      notes.warn(
          grid.name()
              + " has features of "
              + Words.number(missed, 2)
              + " kT that are finer than the model's cells, so its times are rough. Fit with more "
              + Setting.BINS
              + ".");
    }
    return model;
  }

  private static BiasedModel on(Problem problem, ToDoubleFunction<double[]> energy) {
    Grid nodes = problem.model().grid();
    double[] bias =
        Fields.of(
            nodes.size(), node -> energy.applyAsDouble(nodes.point(node)) / problem.model().kt());
    PassageTimes times = problem.passageTimes(bias);
    PassageTimes.From passage = times.from(problem.start());
    if (!(passage.time() > 0 && Double.isFinite(passage.time()))) {
      throw new InputException(
          "under this bias the model has no finite passage time; the bias spans "
              + Words.number(Fields.max(bias) - Fields.min(bias))
              + " kT, so check its units");
    }
    return new BiasedModel(problem, bias, times, passage);
  }

  /** The root mean square of what the nodes miss of the bias, where the passage is held back. */
  private double missed(ToDoubleFunction<double[]> energy) {
    Grid nodes = problem.model().grid();
    Stencil cubic = Stencil.cubic(nodes);
    double sum = 0;
    for (int node = 0; node < bias.length; node++) {
      double[] point = nodes.point(node);
      Fields.add(point, Fields.of(point.length, d -> 0.4 * nodes.spacing(d)));
      double weight = Math.abs(passage.resistance()[node]);
      if (weight > 0 && nodes.contains(point)) {
        sum +=
            weight
                * Math.pow(
                    energy.applyAsDouble(point) / problem.model().kt() - cubic.at(point).read(bias),
                    2);
      }
    }
    return Math.sqrt(sum);
  }

  /**
   * About the share by which passages seem longer if the target is looked for only at an interval.
   * That is as if the target were smaller by a layer, and adds the resistance of such a layer.
   */
  public double lateness(double interval) {
    Grid nodes = problem.model().grid();
    double[] shares = problem.shares();
    double sum = 0;
    for (int node = 0; node < shares.length; node++) {
      double layers = 0;
      for (int k = 0; k < 2 * nodes.dimension() && shares[node] == 0; k++) {
        int next = nodes.step(node, k / 2, 2 * (k % 2) - 1);
        if (next >= 0 && shares[next] > 0) {
          double deviation =
              Math.sqrt(2 * problem.model().diffusion().entries()[k / 2][k / 2][node] * interval);
          layers = Math.max(layers, OVERSHOOT * deviation / nodes.spacing(k / 2));
        }
      }
      sum += layers * Math.abs(passage.resistance()[node]);
    }
    return sum;
  }
}
