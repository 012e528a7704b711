package org.optbias.internal.flood;

/**
 * One flooding bias, with what the model expects of it.
 *
 * @param bias V / kT on the model's grid; zero across the transition region and beyond it
 * @param gap how far the flooding stops below the lowest saddle, in kT
 * @param passageTime the mean passage time under the bias
 * @param rescaledTime the mean of the integral of exp(V / kT) dt over a passage
 */
public record Rung(double[] bias, double gap, double passageTime, double rescaledTime) {
  /** The factor by which the bias speeds up the clock. */
  public double acceleration() {
    return rescaledTime / passageTime;
  }
}
