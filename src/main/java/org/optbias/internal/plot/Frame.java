package org.optbias.internal.plot;

import java.util.ArrayList;
import java.util.List;

/**
 * The box of a plot on its sheet, and where values lie in it.
 *
 * @param x the abscissa
 * @param y the ordinate
 * @param left its sides, in pixels
 * @param top its top
 * @param right its right side
 * @param bottom its bottom
 */
record Frame(Ruler x, Ruler y, double left, double top, double right, double bottom) {
  /** A line along a side is inside, whatever the rounding. */
  private static final double SLACK = 1e-6;

  /** The abscissa of a plot. */
  static Ruler abscissa(Plot plot) {
    List<double[]> values = new ArrayList<>();
    boolean markers = false;
    for (Series series : plot.series()) {
      values.add(series.x());
      if (series.style() == Series.Style.ACROSS) {
        values.addAll(List.of(series.low(), series.high()));
      }
      markers |= SeriesPainter.hasMarkers(series.style());
    }
    plot.guides().stream()
        .filter(guide -> guide.kind() == Guide.Kind.UPRIGHT)
        .forEach(guide -> values.add(new double[] {guide.at(), guide.from(), guide.to()}));
    return Ruler.of(plot.x(), values, markers ? 0.05 : 0);
  }

  /** The ordinate of a plot. */
  static Ruler ordinate(Plot plot) {
    List<double[]> values = new ArrayList<>();
    plot.series()
        .forEach(series -> values.addAll(List.of(series.y(), series.low(), series.high())));
    plot.guides().stream()
        .filter(guide -> guide.kind() == Guide.Kind.LEVEL)
        .forEach(guide -> values.add(new double[] {guide.at(), guide.from(), guide.to()}));
    return Ruler.of(plot.y(), values, plot.marks().isEmpty() ? 0.05 : 0.09);
  }

  /** A value far outside is put at a distance that keeps the direction to it, and finite. */
  private static double near(double share) {
    return Math.max(-1e4, Math.min(1e4, share));
  }

  double across(double value) {
    return left + near(x.share(value)) * (right - left);
  }

  double down(double value) {
    double share = near(y.share(value));
    return bottom - (y.scale().rows().isEmpty() ? share : 1 - share) * (bottom - top);
  }

  double acrossWithin(double value) {
    return Math.max(left, Math.min(right, across(value)));
  }

  double downWithin(double value) {
    return Math.max(top, Math.min(bottom, down(value)));
  }

  /** Whether a pixel lies at least so far inside. */
  boolean holds(double across, double down, double depth) {
    return across >= left + depth
        && across <= right - depth
        && down >= top + depth
        && down <= bottom - depth;
  }

  /** The parts of a line that lie inside. NaN breaks it. */
  List<double[]> clip(double[] line) {
    Pieces pieces = new Pieces();
    for (int k = 0; k + 3 < line.length; k += 2) {
      double across = line[k + 2] - line[k];
      double down = line[k + 3] - line[k + 1];
      double[] span = {0, 1};
      narrow(span, line[k], across, left, right);
      narrow(span, line[k + 1], down, top, bottom);
      if (span[0] < span[1]) {
        pieces.add(
            line[k] + span[0] * across,
            line[k + 1] + span[0] * down,
            line[k] + span[1] * across,
            line[k + 1] + span[1] * down);
      }
    }
    return pieces.lines();
  }

  private static void narrow(double[] span, double from, double step, double low, double high) {
    double first = (low - SLACK - from) / step;
    double second = (high + SLACK - from) / step;
    span[0] = Math.max(span[0], Math.min(first, second));
    span[1] = Math.min(span[1], Math.max(first, second));
  }
}
