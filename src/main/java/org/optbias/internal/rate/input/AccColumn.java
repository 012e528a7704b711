package org.optbias.internal.rate.input;

import java.nio.file.Path;
import org.optbias.InputException;
import org.optbias.internal.numerics.Fields;

/**
 * METAD's acc. It is the sum of exp(V / kT) since PLUMED was last started, over the number of the
 * step, so it is no mean in a run that began at a later step or was restarted. Times the time, it
 * is still that sum. At PLUMED's first step it is 1 and means nothing.
 */
final class AccColumn {
  /** A sum that falls below this share has begun anew; rounding cannot do that. */
  private static final double ANEW = 0.5;

  private AccColumn() {}

  /**
   * The rescaled time from the first row to an end. After the last row, it goes on as just before.
   *
   * @param times the rows' times as PLUMED printed them
   */
  static double rescaled(double[] times, double[] acc, double end, Path file) {
    int last = times.length - 1;
    double[] sums = Fields.product(times, acc);
    for (int k = 0; k < last; k++) {
      sums[k] = acc[k] == 1 && sums[k + 1] < ANEW * sums[k] ? 0 : sums[k];
    }
    double total = 0;
    double pace = acc[0];
    for (int k = 1; k <= last; k++) {
      double gain = sums[k] < ANEW * sums[k - 1] ? sums[k] : sums[k] - sums[k - 1];
      total += gain;
      pace = gain / (times[k] - times[k - 1]);
    }
    if (total < ANEW * (times[last] - times[0])) {
      throw new InputException(
          file
              + ": its acc says that the hills slowed it down, so its times are not those that"
              + " PLUMED printed; restore them, or remove that column and keep the bias");
    }
    return total + (end - times[last]) * Math.max(1, pace);
  }
}
