package org.optbias.internal.rate;

/**
 * One biased run, up to its arrival or its end.
 *
 * @param source where it came from
 * @param time its length
 * @param rescaled the integral of exp(V / kT) dt over it, with V = 0 in the transition region
 * @param censored whether it ended without arriving
 * @param bias V / kT at equal intervals from its start, up to its end; empty if that is not known
 * @param interval the time between those values
 */
public record RescaledRun(
    String source, double time, double rescaled, boolean censored, double[] bias, double interval) {
  /** A run of which only the two clocks are known. */
  public RescaledRun(String source, double time, double rescaled, boolean censored) {
    this(source, time, rescaled, censored, new double[0], Double.NaN);
  }
}
