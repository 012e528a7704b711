package org.optbias.internal.dynamics;

import java.util.List;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.optbias.internal.numerics.Fields;

/**
 * How much longer real passages take than the model predicts. Times the model's unbiased passage
 * time, it gives the real one.
 *
 * @param factor the observed mean time over the predicted one; NaN if nothing arrived
 * @param error its standard error
 */
public record ClockFactor(double factor, double error) {
  /** The factor that no passages give. */
  public static final ClockFactor UNKNOWN = new ClockFactor(Double.NaN, Double.NaN);

  /** The factor of passages, each with the mean time that was predicted from its first point. */
  public static ClockFactor of(double[] times, boolean[] censored, double[] predicted) {
    FirstPassages observed = new FirstPassages(times, censored);
    double expected = Fields.sum(predicted) / predicted.length;
    return new ClockFactor(observed.mean() / expected, observed.error() / expected);
  }

  /** The mean of the factors' logarithms, weighted by their precision. */
  public static ClockFactor pooled(List<ClockFactor> factors) {
    double weight = factors.stream().mapToDouble(ClockFactor::weight).sum();
    double mean =
        Math.exp(
            factors.stream().mapToDouble(one -> one.weight() * Math.log(one.factor)).sum()
                / weight);
    return factors.size() == 1 ? factors.get(0) : new ClockFactor(mean, mean / Math.sqrt(weight));
  }

  /** The p-value of the chi-squared test that two or more factors are the same. */
  public static double constancyPValue(List<ClockFactor> factors) {
    double mean = pooled(factors).factor;
    double chiSquared =
        factors.stream()
            .mapToDouble(one -> one.weight() * Math.pow(Math.log(one.factor / mean), 2))
            .sum();
    return RegularizedGamma.Q.value((factors.size() - 1) / 2.0, chiSquared / 2);
  }

  private double weight() {
    return 1 / Math.max(1e-12, Math.pow(error / factor, 2));
  }

  /** The real time for one of the model's. */
  public double calibrated(double modelTime) {
    return factor * modelTime;
  }

  /**
   * The error of that time. Biased passages never feel F or D at the barrier's top, so the model's
   * own relative error stays in it whole.
   */
  public double calibratedError(double modelTime, double relativeError) {
    return modelTime * Math.hypot(error, factor * relativeError);
  }
}
