package org.optbias.internal.report;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.HeatMapChart;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Words;

/** Draws tables as PNG pictures, with one panel for each value of a column. */
public final class Pictures {
  private static final int WIDTH = 620;
  private static final int HEIGHT = 460;
  private static final int PANELS_ACROSS = 3;

  /** Stops of the viridis colour map, which is perceptually uniform. */
  private static final Color[] VIRIDIS =
      IntStream.of(0x440154, 0x46327e, 0x365c8d, 0x277f8e, 0x1fa187, 0x4ac16d, 0xa0da39, 0xfde725)
          .mapToObj(Color::new)
          .toArray(Color[]::new);

  /** Colours that stay apart under colour blindness (Okabe and Ito). */
  private static final Color[] LINES =
      IntStream.of(0x0072b2, 0xe69f00, 0x009e73, 0xd55e00, 0xcc79a7, 0x56b4e9, 0x000000)
          .mapToObj(Color::new)
          .toArray(Color[]::new);

  /**
   * Which columns make a plot of curves.
   *
   * @param group the column with one value for each curve
   * @param x the abscissa
   * @param y the ordinate, drawn dashed if there is a reference
   * @param error its error bars; empty for none
   * @param reference a second ordinate, drawn solid; empty for none
   * @param logarithmic the names of the logarithmic axes, such as {@code xy}
   */
  public record Curves(
      String group, String x, String y, String error, String reference, String logarithmic) {}

  private Pictures() {}

  /** Curves, in panels by the column {@code panel}. */
  public static byte[] curves(Sheet sheet, Curves plot) {
    return tile(
        sheet,
        (title, panel) -> {
          XYChart chart = new XYChart(WIDTH, HEIGHT, Styler.ChartTheme.XChart);
          chart.setTitle(
              title + (plot.reference().isEmpty() ? "" : " (solid: " + plot.reference() + ")"));
          chart.setXAxisTitle(plot.x());
          chart.setYAxisTitle(plot.y());
          chart
              .getStyler()
              .setXAxisLogarithmic(plot.logarithmic().contains("x"))
              .setYAxisLogarithmic(plot.logarithmic().contains("y"));
          chart
              .getStyler()
              .setErrorBarsColorSeriesColor(true)
              .setLocale(Locale.ROOT)
              .setChartBackgroundColor(Color.WHITE);
          int index = 0;
          for (Map.Entry<String, Sheet> curve : panel.split(plot.group()).entrySet()) {
            Color colour = LINES[index++ % LINES.length];
            XYSeries series = line(chart, curve.getKey(), curve.getValue(), plot, false, colour);
            if (!plot.reference().isEmpty()) {
              series.setLineStyle(SeriesLines.DASH_DASH);
              line(chart, curve.getKey() + " reference", curve.getValue(), plot, true, colour)
                  .setShowInLegend(false);
            }
          }
          return BitmapEncoder.getBufferedImage(chart);
        });
  }

  private static XYSeries line(
      XYChart chart, String name, Sheet sheet, Curves plot, boolean reference, Color colour) {
    boolean logarithmic = plot.logarithmic().contains("y");
    double[] raw = sheet.numbers(reference ? plot.reference() : plot.y());
    double[] y =
        Fields.of(
            raw.length,
            i -> Double.isFinite(raw[i]) && (raw[i] > 0 || !logarithmic) ? raw[i] : Double.NaN);
    double[] x = sheet.numbers(plot.x());
    boolean bars =
        !reference
            && !plot.error().isEmpty()
            && Double.isFinite(Fields.sum(y) + Fields.sum(sheet.numbers(plot.error())));
    double[] errors = bars ? sheet.numbers(plot.error()) : new double[0];
    XYSeries series =
        bars
            ? chart.addSeries(
                name,
                x,
                y,
                Fields.of(y.length, i -> logarithmic ? Math.min(errors[i], 0.9 * y[i]) : errors[i]))
            : chart.addSeries(name, x, y);
    series.setLineStyle(SeriesLines.SOLID).setLineColor(colour);
    series.setMarkerColor(colour);
    series.setMarker(reference || y.length > 20 ? SeriesMarkers.NONE : SeriesMarkers.CIRCLE);
    return series;
  }

  /**
   * Maps of a column over two others, in panels by the column {@code panel}, from 0 to a ceiling.
   */
  public static byte[] maps(Sheet sheet, String x, String y, String value, double ceiling) {
    return tile(
        sheet,
        (title, panel) -> {
          double[] xs = panel.numbers(x);
          double[] ys = panel.numbers(y);
          double[] values = panel.numbers(value);
          double[] across = Arrays.stream(xs).distinct().sorted().toArray();
          double[] up = Arrays.stream(ys).distinct().sorted().toArray();
          List<Number[]> cells = new ArrayList<>();
          for (int i = 0; i < values.length; i++) {
            if (Double.isFinite(values[i])) {
              cells.add(
                  new Number[] {
                    Arrays.binarySearch(across, xs[i]),
                    Arrays.binarySearch(up, ys[i]),
                    Math.min(values[i], ceiling)
                  });
            }
          }
          HeatMapChart chart = new HeatMapChart(WIDTH, HEIGHT, Styler.ChartTheme.XChart);
          chart.setTitle(value + ": " + title);
          chart.setXAxisTitle(x);
          chart.setYAxisTitle(y);
          chart
              .getStyler()
              .setRangeColors(VIRIDIS)
              .setMin(0)
              .setMax(ceiling)
              .setPlotContentSize(0.999);
          chart.getStyler().setAntiAlias(false);
          chart.getStyler().setPlotGridLinesVisible(false).setAxisTicksMarksVisible(false);
          chart.getStyler().setLocale(Locale.ROOT).setChartBackgroundColor(Color.WHITE);
          chart.addSeries(value, labels(across), labels(up), cells);
          return BitmapEncoder.getBufferedImage(chart);
        });
  }

  /** A map's axes are categories, so only a few of them get a label. */
  private static List<String> labels(double[] values) {
    int every = Math.max(1, values.length / 6);
    return IntStream.range(0, values.length)
        .mapToObj(i -> i % every == 0 ? Words.number(Math.rint(100 * values[i]) / 100) : " ")
        .toList();
  }

  private static byte[] tile(Sheet sheet, BiFunction<String, Sheet, BufferedImage> draw) {
    Map<String, Sheet> panels = sheet.split("panel");
    int across = panels.size() == 4 ? 2 : Math.min(PANELS_ACROSS, panels.size());
    BufferedImage image =
        new BufferedImage(
            across * WIDTH,
            (panels.size() + across - 1) / across * HEIGHT,
            BufferedImage.TYPE_INT_ARGB);
    Graphics2D graphics = image.createGraphics();
    int index = 0;
    for (Map.Entry<String, Sheet> panel : panels.entrySet()) {
      graphics.drawImage(
          draw.apply(panel.getKey(), panel.getValue()),
          index % across * WIDTH,
          index / across * HEIGHT,
          null);
      index++;
    }
    graphics.dispose();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      ImageIO.write(image, "png", bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
