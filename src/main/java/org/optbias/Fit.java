package org.optbias;

import java.nio.file.Path;
import java.util.List;
import org.optbias.internal.command.scan.ScanJob;
import org.optbias.internal.report.Outcome;

/** An optimal bias with the model behind it. Times and rates are in the run's units. */
public final class Fit extends Result {
  Fit(Outcome outcome) {
    super(outcome);
  }

  /**
   * Tabulates the bias of the fit in a folder against the given values of sigma, or against a
   * useful range if there are none.
   */
  public static Result scan(Path folder, String... sigmas) {
    return new Result(ScanJob.run(folder, List.of(sigmas)));
  }

  /** The equilibrium probability of the target without a bias. */
  public double targetProbability() {
    return number("target_probability");
  }

  /** The mean first passage time from the start to the target without a bias. */
  public double mfptUnbiased() {
    return number("mfpt_unbiased");
  }

  /** The mean first passage time under the bias. */
  public double mfptBiased() {
    return number("mfpt_biased");
  }

  /** The weight of the state cost, as a rate. */
  public double sigma() {
    return number("sigma");
  }

  /** The least long-run cost, as a rate. */
  public double lambda() {
    return number("lambda");
  }
}
