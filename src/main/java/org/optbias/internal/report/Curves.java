package org.optbias.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import org.optbias.internal.files.Json;
import org.optbias.internal.numerics.Fields;

/** Builds a figure of curves. */
public final class Curves {
  /** A longer curve is thinned to about this many points. */
  private static final int MOST_POINTS = 1000;

  private final Object x;
  private final Object y;
  private final List<Object> series = new ArrayList<>();
  private final List<Object> bands = new ArrayList<>();
  private double start = Double.NaN;

  /** How a curve is drawn. A dashed one has the colour of the one before it. */
  public enum Style {
    LINE,
    POINTS,
    STEPS,
    DASHED
  }

  /**
   * Empty axes with these labels. The last argument names the logarithmic ones, such as {@code xy}.
   */
  public Curves(String x, String y, String logarithmic) {
    this.x = Json.object("label", x, "log", logarithmic.contains("x"));
    this.y = Json.object("label", y, "log", logarithmic.contains("y"));
  }

  /**
   * Adds a curve, with a band of one standard error unless the errors are empty. NaN leaves a gap.
   */
  public Curves add(String name, Style style, double[] xs, double[] ys, double... errors) {
    series.add(
        Json.object(
            "name",
            name,
            "style",
            style.name().toLowerCase(Locale.ROOT),
            "x",
            thinned(xs),
            "y",
            thinned(ys),
            "error",
            thinned(errors)));
    return this;
  }

  private static double[] thinned(double[] values) {
    int count = Math.min(values.length, MOST_POINTS);
    return Fields.of(
        count, k -> values[(int) ((long) k * (values.length - 1) / Math.max(1, count - 1))]);
  }

  /** Shades the runs of points that are in a set. */
  Curves shade(String name, double[] xs, IntPredicate member) {
    double half = (xs[1] - xs[0]) / 2;
    for (int first = 0, next = 1; next <= xs.length; next++) {
      if (next == xs.length || member.test(next) != member.test(first)) {
        if (member.test(first)) {
          bands.add(Json.object("name", name, "from", xs[first] - half, "to", xs[next - 1] + half));
        }
        first = next;
      }
    }
    return this;
  }

  /** Marks the start. */
  Curves start(double at) {
    start = at;
    return this;
  }

  public Figure figure(String title, String caption) {
    return new Figure(
        title,
        caption,
        Json.object(
            "kind", "curves", "x", x, "y", y, "series", series, "bands", bands, "start", start));
  }
}
