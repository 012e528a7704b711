package org.optbias.internal.fit;

import org.jspecify.annotations.Nullable;
import org.optbias.Measurement;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.Problem;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Caveats;

/**
 * An optimal bias and what it does to the model. Times and rates are in the run's units.
 *
 * @param estimate the model and the problem
 * @param settings what was asked for
 * @param control the bias
 * @param basis how its basis fared; null for the grid basis
 * @param passage the passage from the start without the bias
 * @param crossings how often the run went between the start and the target
 * @param figures the main figures
 * @param range where the real system's unbiased passage time lies
 * @param caveats what the user must be told
 */
public record FitResult(
    EstimatedProblem estimate,
    FitSettings settings,
    Control control,
    Basis.@Nullable Description basis,
    PassageTimes.From passage,
    long crossings,
    Figures figures,
    TimeRange range,
    Caveats caveats) {
  /**
   * The main figures of a fit, with their statistical errors.
   *
   * @param probability the equilibrium probability of the target without the bias
   * @param unbiased the mean passage time without the bias
   * @param biased the mean passage time under it
   * @param lambda the least long-run cost, as a rate
   */
  public record Figures(
      Measurement probability, Measurement unbiased, Measurement biased, Measurement lambda) {}

  public Problem problem() {
    return estimate.problem();
  }

  /** The bias's highest value on the sampled ground less its lowest, in kT. */
  public double height() {
    double[] bias = problem().lattice().onStates(control.bias());
    return Fields.max(bias) - Fields.min(bias);
  }

  /** What later commands need of this fit. */
  public ModelFile file() {
    return new ModelFile(
        problem().model(),
        problem().target(),
        problem().start(),
        settings.label(),
        new ModelFile.Solution(
            settings.goal().cost(), problem().controlWeight(), control.sigma(), control.lambda()),
        figures.unbiased().error() / figures.unbiased().value(),
        caveats.doubts());
  }
}
