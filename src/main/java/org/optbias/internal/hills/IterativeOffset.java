package org.optbias.internal.hills;

import java.util.stream.IntStream;
import org.optbias.internal.numerics.Fields;

/**
 * The offset c(t) without a grid, by iterative trajectory reweighting (ITRE): exp(-c(t) / kT) is
 * the unbiased mean of exp(-V(z, t) / kT), and that mean is taken over hill centres with the
 * weights that c itself gives them.
 */
final class IterativeOffset {

  /** The work grows with these times the hills, and they give c(t) to a few hundredths of kT. */
  private static final int POINTS = 1500;

  /** c(t) grows like a logarithm, so it is nearly linear between counts this share apart. */
  private static final double GROWTH = 0.04;

  /** A bound on the time, far beyond what the tolerance needs. */
  private static final int ITERATIONS = 200;

  /** In kT; far below the statistical error. */
  private static final double TOLERANCE = 1e-6;

  private IterativeOffset() {}

  /** The offset after each number of terms. */
  static double[] of(BiasHistory history, double kt) {
    Kernels leading = history.parts().get(0);
    int hills = leading.hills().size();
    int skipped = hills / 5;
    int count = Math.min(POINTS, hills - skipped);
    int[] counts = Checkpoints.spaced(leading.size(), GROWTH);
    int[] laid = new int[count];
    double[] felt = new double[count];
    double[][] later = new double[count][];
    IntStream.range(0, count)
        .parallel()
        .forEach(
            j -> {
              int hill = skipped + (int) ((long) j * (hills - skipped) / count);
              double[] point = history.centre(hill);
              laid[j] = leading.position()[hill];
              felt[j] = history.exact(point, new int[] {laid[j]}, kt)[0];
              later[j] = history.exact(point, counts, kt);
            });
    double[] offsets = new double[leading.size() + 1];
    double change = Double.POSITIVE_INFINITY;
    for (int i = 0; i < ITERATIONS && change > TOLERANCE * kt; i++) {
      double[] last = offsets;
      double[] logWeights = Fields.of(count, j -> (felt[j] - last[laid[j]]) / kt);
      double total = Fields.logSumExp(logWeights);
      double[] values =
          Fields.of(
              counts.length,
              k ->
                  kt
                      * (total
                          - Fields.logSumExp(
                              Fields.of(count, j -> logWeights[j] - later[j][k] / kt))));
      offsets = Checkpoints.interpolate(counts, values);
      change = Fields.max(Fields.of(counts.length, k -> Math.abs(values[k] - last[counts[k]])));
    }
    return offsets;
  }
}
