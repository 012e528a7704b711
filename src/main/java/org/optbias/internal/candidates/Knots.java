package org.optbias.internal.candidates;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;

/** The nodes of the hat functions on one column. */
final class Knots {
  /** Enough to put three on a well of the column's own, and few enough for the samples to fill. */
  static final int COUNT = 16;

  /**
   * This share of the values at either end lies beyond the knots, so that strays do not spread
   * them.
   */
  private static final double TAIL = 1e-3;

  /** Quantiles of this many values are good to a percent. */
  private static final int SORTED = 10_000;

  private final Axis axis;
  private final double[] places;

  /**
   * Even on a period; otherwise midway between even and the quantiles, to serve gaps and long
   * tails.
   */
  Knots(Axis axis, double[] values) {
    this.axis = axis;
    if (axis.periodic()) {
      places = Fields.of(COUNT + 1, k -> axis.min() + axis.length() * k / COUNT);
      return;
    }
    int stride = 1 + values.length / SORTED;
    double[] sorted = Fields.of(values.length / stride, k -> values[k * stride]);
    Arrays.sort(sorted);
    DoubleUnaryOperator quantile =
        share -> sorted[(int) ((TAIL + (1 - 2 * TAIL) * share) * (sorted.length - 1))];
    boolean spread = quantile.applyAsDouble(1) > quantile.applyAsDouble(0);
    double low = spread ? quantile.applyAsDouble(0) : Fields.min(values);
    double high = spread ? quantile.applyAsDouble(1) : Fields.max(values);
    places =
        Fields.of(
            COUNT,
            k ->
                (low + (high - low) * k / (COUNT - 1) + quantile.applyAsDouble(k / (COUNT - 1.0)))
                    / 2);
  }

  /** The interval of a value; it joins the knot of that index with the next, round a period. */
  int interval(double value) {
    int found = Arrays.binarySearch(places, axis.wrap(value));
    return Math.max(0, Math.min(places.length - 2, found >= 0 ? found : -found - 2));
  }

  /** A value's place in its interval, from 0 to 1, and 0 or 1 beyond the last knots. */
  double within(int interval, double value) {
    return Math.max(0, Math.min(1, (axis.wrap(value) - places[interval]) / width(interval)));
  }

  double width(int interval) {
    return places[interval + 1] - places[interval];
  }

  /** The number of intervals. */
  int intervals() {
    return places.length - 1;
  }
}
