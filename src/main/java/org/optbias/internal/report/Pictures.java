package org.optbias.internal.report;

import java.util.Arrays;
import java.util.Map;
import java.util.function.BiFunction;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.plot.Heat;
import org.optbias.internal.plot.Palette;
import org.optbias.internal.plot.Plot;
import org.optbias.internal.plot.Png;
import org.optbias.internal.plot.Scale;
import org.optbias.internal.plot.Series;
import org.optbias.internal.plot.Sheet;

/** Draws tables as PNG pictures, with one panel for each value of the column {@code panel}. */
public final class Pictures {
  /** A curve of more points has no markers. */
  private static final int MOST_MARKERS = 20;

  /**
   * Which columns make a plot of curves.
   *
   * @param group the column with one value for each curve
   * @param x the abscissa
   * @param y the ordinate
   * @param error its errors; empty for none
   * @param reference a second ordinate, drawn dashed; empty for none
   * @param logarithmic the names of the logarithmic axes, such as {@code xy}
   */
  public record Curves(
      String group, String x, String y, String error, String reference, String logarithmic) {}

  private Pictures() {}

  /** Curves. */
  public static byte[] curves(Sheet sheet, Curves columns) {
    Scale x = Scale.of(columns.x(), "");
    Scale y = Scale.of(columns.y(), "");
    Plot axes =
        Plot.of(
            columns.logarithmic().contains("x") ? x.log() : x,
            columns.logarithmic().contains("y") ? y.log() : y);
    return tile(
        sheet,
        (title, panel) -> {
          Plot plot =
              axes.headed(
                  title
                      + (columns.reference().isEmpty()
                          ? ""
                          : " (dashed: " + columns.reference() + ")"));
          for (Map.Entry<String, Sheet> curve : panel.split(columns.group()).entrySet()) {
            Sheet rows = curve.getValue();
            double[] xs = rows.numbers(columns.x());
            plot =
                plot.add(
                    curve.getKey(),
                    xs.length > MOST_MARKERS ? Series.Style.LINE : Series.Style.JOINED,
                    xs,
                    rows.numbers(columns.y()),
                    columns.error().isEmpty() ? new double[0] : rows.numbers(columns.error()));
            if (!columns.reference().isEmpty()) {
              plot = plot.add("", Series.Style.DASHED, xs, rows.numbers(columns.reference()));
            }
          }
          return plot;
        });
  }

  /** Maps of a column from 0 to a ceiling, over a grid in two others of which x runs fastest. */
  public static byte[] maps(Sheet sheet, String x, String y, String value, double ceiling) {
    return tile(
        sheet,
        (title, panel) -> {
          double[] xs = panel.numbers(x);
          double[] ys = panel.numbers(y);
          return Plot.map(
                  Scale.of(x, "").between(Fields.min(xs), Fields.max(xs)),
                  Scale.of(y, "").between(Fields.min(ys), Fields.max(ys)),
                  new Heat(
                      Scale.of(value, "").between(0, ceiling),
                      Palette.VIRIDIS,
                      (int) Arrays.stream(xs).distinct().count(),
                      panel.numbers(value),
                      new double[0],
                      ""))
              .headed(title);
        });
  }

  private static byte[] tile(Sheet sheet, BiFunction<String, Sheet, Plot> draw) {
    return Png.of(
        sheet.split("panel").entrySet().stream()
            .map(panel -> draw.apply(panel.getKey(), panel.getValue()))
            .toList());
  }
}
