package org.optbias;

import java.util.List;
import org.optbias.internal.command.rate.RateJob;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.rate.RateEstimate;
import org.optbias.internal.rate.RateResult;
import org.optbias.internal.rate.RescaledEnsemble;

/**
 * The rate without a bias, in the runs' units. It writes a folder with a report and a table of the
 * runs.
 */
public final class Rate extends Result {
  private final RateResult result;

  /**
   * The runs under one bias.
   *
   * @param name their folder or table
   * @param trajectories their number
   * @param censored how many of them ended without arriving
   * @param biasedTime their mean passage time
   * @param acceleration the mean of exp(V / kT) over their time
   * @param rescaledTime their mean passage time, with each moment stretched by exp(V / kT)
   */
  public record Group(
      String name,
      int trajectories,
      int censored,
      Measurement biasedTime,
      double acceleration,
      Measurement rescaledTime) {}

  Rate(RateJob.Written written) {
    super(written.outcome());
    result = written.result();
  }

  /** The mean first passage time without a bias, or an upper bound on it. */
  public double mfpt() {
    return result.estimate().time();
  }

  /** The lower end of the time's 95% interval, systematic error included. */
  public double mfptLow() {
    return result.estimate().low();
  }

  /** The upper end of that interval. */
  public double mfptHigh() {
    return result.estimate().high();
  }

  /** One over {@link #mfpt}. */
  public double rate() {
    return result.estimate().rate();
  }

  /** Whether the runs had only one strength of bias, so that {@link #mfpt} is an upper bound. */
  public boolean isUpperBound() {
    return result.estimate().method() == RateEstimate.Method.UPPER_BOUND;
  }

  /** The ensembles, the strongest bias first. */
  public List<Group> ensembles() {
    return result.ensembles().stream().map(compared -> group(compared.ensemble())).toList();
  }

  private static Group group(RescaledEnsemble ensemble) {
    FirstPassages biased = ensemble.biased();
    FirstPassages rescaled = ensemble.rescaled();
    return new Group(
        ensemble.name(),
        biased.count(),
        biased.count() - biased.arrivals(),
        new Measurement(biased.mean(), biased.error()),
        ensemble.acceleration(),
        new Measurement(rescaled.mean(), rescaled.error()));
  }
}
