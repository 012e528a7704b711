package org.optbias.internal.rate;

import java.util.function.DoubleUnaryOperator;
import org.optbias.internal.support.Threads;

/** The lowest point of a smooth function of one variable, by ever finer scans. */
final class Minimum {
  private static final int INTERVALS = 12;

  /** Each scan narrows the range sixfold, so these leave two parts in a million of it. */
  private static final int SCANS = 7;

  private Minimum() {}

  static double of(DoubleUnaryOperator function, double from, double to) {
    double low = from;
    double high = to;
    double best = from;
    for (int scan = 0; scan < SCANS; scan++) {
      Threads.stopIfCancelled();
      double step = (high - low) / INTERVALS;
      double least = Double.POSITIVE_INFINITY;
      for (int k = 0; k <= INTERVALS; k++) {
        double value = function.applyAsDouble(low + k * step);
        best = value < least ? low + k * step : best;
        least = value < least ? value : least;
      }
      low = Math.max(from, best - step);
      high = Math.min(to, best + step);
    }
    return best;
  }
}
