package org.optbias.internal.hills;

import org.optbias.internal.numerics.Fields;

/**
 * The offset c(t) of Tiwary and Parrinello, by PLUMED's unweighted sums over the nodes of a grid:
 * kT ln( sum exp(g V / ((g - 1) kT)) / sum exp(V / ((g - 1) kT)) ), or its limit for infinite g.
 *
 * <p>Each line of nodes keeps its own sums, scaled by its own maximum. So only the lines that a
 * hill touched are summed again, nothing is ever subtracted, and no bias overflows.
 */
final class GridOffset {
  /** Terms this far below the largest are lost in rounding. */
  private static final double NEGLIGIBLE = -36;

  private final KernelGrid sum;
  private final int width;
  private final double kt;
  private final double[] upper;
  private final double[] lower;
  private double lastBiasFactor = Double.NaN;

  GridOffset(KernelGrid sum, double kt) {
    this.sum = sum;
    this.kt = kt;
    upper = new double[sum.touched().length];
    lower = new double[upper.length];
    width = sum.values().length / upper.length;
  }

  /** The offset for the hills summed so far; a bias factor of 1 or less means no tempering. */
  double current(double biasFactor) {
    double weak = biasFactor > 1 ? 1 / ((biasFactor - 1) * kt) : 0;
    boolean[] touched = sum.touched();
    for (int line = 0; line < touched.length; line++) {
      if (touched[line] || biasFactor != lastBiasFactor) {
        touched[line] = false;
        sumLine(line, weak + 1 / kt, weak);
      }
    }
    lastBiasFactor = biasFactor;
    return kt * (Fields.logSumExp(upper) - Fields.logSumExp(lower));
  }

  private void sumLine(int line, double strong, double weak) {
    double[] values = sum.values();
    double max = Double.NEGATIVE_INFINITY;
    for (int i = line * width; i < (line + 1) * width; i++) {
      max = values[i] > max ? values[i] : max;
    }
    double strongSum = 0;
    double weakSum = 0;
    for (int i = line * width; i < (line + 1) * width; i++) {
      double below = values[i] - max;
      strongSum += strong * below > NEGLIGIBLE ? Math.exp(strong * below) : 0;
      weakSum += weak > 0 ? Math.exp(weak * below) : 1;
    }
    upper[line] = strong * max + Math.log(strongSum);
    lower[line] = weak * max + Math.log(weakSum);
  }
}
