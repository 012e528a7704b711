package org.optbias.internal.passage;

import java.util.List;
import java.util.Optional;
import org.optbias.Measurement;
import org.optbias.internal.dynamics.ClockFactor;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/**
 * Real first passages against a model's prediction.
 *
 * @param fit the model
 * @param ensembles the runs under each bias, the gentlest first
 * @param factors the clock factors of those that have one
 * @param constancy the p-value of the test that these are the same; NaN for fewer than two
 * @param clock the factor that stands for all
 * @param modelTime the model's unbiased passage time
 * @param correction what to ask of a fit; empty if the runs cannot tell
 */
public record Comparison(
    ModelFile fit,
    List<RealEnsemble> ensembles,
    List<ClockFactor> factors,
    double constancy,
    ClockFactor clock,
    double modelTime,
    Optional<Correction> correction) {
  /** Why a calibrated time is always doubted. */
  public static final String NO_RATE =
      "The calibrated time is no measured rate: with inertia, or a slow motion that the CVs miss,"
          + " it is off twofold in either direction, which its error does not show.";

  /** The clock factors count as different if the test's p-value is below this. */
  private static final double SIGNIFICANCE = 0.05;

  /**
   * Pools the ensembles' clock factors if they agree.
   *
   * @param wanted the real passage time that is wanted; NaN for none
   */
  public static Comparison of(
      ModelFile fit, List<RealEnsemble> ensembles, double wanted, Notes notes) {
    List<ClockFactor> factors =
        ensembles.stream().map(RealEnsemble::clock).filter(clock -> clock.factor() > 0).toList();
    double constancy = factors.size() < 2 ? Double.NaN : ClockFactor.constancyPValue(factors);
    ClockFactor clock =
        factors.isEmpty()
            ? ClockFactor.UNKNOWN
            : constancy < SIGNIFICANCE ? factors.get(0) : ClockFactor.pooled(factors);
    Comparison comparison =
        new Comparison(
            fit,
            ensembles,
            factors,
            constancy,
            clock,
            fit.problem(fit.model()).passageTimes().at(fit.start()),
            Correction.of(fit, ensembles, wanted));
    comparison.warn(notes);
    return comparison;
  }

  private void warn(Notes notes) {
    if (drifts()) {
      notes.doubt(
          "The clock factor is not constant: from the gentlest bias to the strongest it is "
              + Words.list(
                  factors.stream().map(one -> Words.plusMinus(one.factor(), one.error())).toList())
              + ". That points to inertia, or to a slow motion that the CVs miss. The gentlest bias"
              + " is the one to trust, and the result uses it alone.");
    } else if (factors.size() == 1 && biased()) {
      notes.remark(
          "One ensemble cannot show whether the clock factor is constant. Add one under a gentler"
              + " bias.");
    }
    if (biased() && !factors.isEmpty()) {
      notes.doubt(
          NO_RATE
              + " For the true rate, make a ladder with 'optbias flood', export it, and read its"
              + " runs with 'optbias rate'.");
      notes.remark(
          "Passages test only the start basin and its flank, never F or D at the barrier's top. So"
              + " the model's own error of "
              + Words.percent(modelError())
              + " stays whole in the calibrated time.");
    }
  }

  public RealEnsemble gentlest() {
    return ensembles.get(0);
  }

  /** Whether the clock factor depends on the bias. */
  public boolean drifts() {
    return constancy < SIGNIFICANCE;
  }

  private boolean biased() {
    return gentlest().grid() != null;
  }

  /** Unbiased runs cross the barrier's top themselves, so the model's error cancels. */
  private double modelError() {
    return biased() && fit.relativeError() > 0 ? fit.relativeError() : 0;
  }

  /** The model's unbiased passage time on the real runs' clock. */
  public Measurement calibrated() {
    return new Measurement(
        clock.calibrated(modelTime), clock.calibratedError(modelTime, modelError()));
  }
}
