package org.optbias.internal.plot;

import java.util.ArrayList;
import java.util.List;

/** Draws curves, points and their errors. */
final class SeriesPainter {
  /** The colours of paths, which must stand out on a map. */
  private static final List<Integer> PATHS = List.of(Palette.WHITE, 0xffb000, 0xff8ad8, 0x7fe9ff);

  private final Frame frame;
  private final List<Drawing.Shape> shapes;
  private final Legend legend;

  SeriesPainter(Frame frame, List<Drawing.Shape> shapes, Legend legend) {
    this.frame = frame;
    this.shapes = shapes;
    this.legend = legend;
  }

  static boolean hasMarkers(Series.Style style) {
    return style == Series.Style.POINTS
        || style == Series.Style.JOINED
        || style == Series.Style.ACROSS;
  }

  void draw(List<Series> all) {
    int curves = -1;
    List<String> paths = new ArrayList<>();
    for (Series series : all) {
      Series.Style style = series.style();
      if (style == Series.Style.PATH && !paths.contains(series.name())) {
        paths.add(series.name());
      }
      curves += style == Series.Style.PATH || (style == Series.Style.DASHED && curves >= 0) ? 0 : 1;
      int colour =
          style == Series.Style.PATH
              ? PATHS.get(paths.indexOf(series.name()) % PATHS.size())
              : Palette.curve(curves);
      if (hasMarkers(style)) {
        bars(series, colour);
      } else {
        band(series, colour);
      }
      List<double[]> points =
          hasMarkers(style) || style == Series.Style.DOTS ? points(series) : List.of();
      paint(
          style,
          colour,
          frame.clip(style == Series.Style.PATH ? wrapped(series) : line(series)),
          points);
      legend.add(
          series.name(),
          (x, y) ->
              paint(
                  style == Series.Style.DOTS ? Series.Style.POINTS : style,
                  colour,
                  List.of(Drawing.line(x - 8, y, x + 8, y)),
                  List.of(Drawing.line(x, y))));
    }
  }

  private void paint(Series.Style style, int colour, List<double[]> lines, List<double[]> points) {
    switch (style) {
      case LINE, STEPS -> shapes.add(Drawing.Stroke.of(lines, colour, 1.8));
      case DASHED -> shapes.add(new Drawing.Stroke(lines, colour, 1, 1.5, true));
      case JOINED -> shapes.add(Drawing.Stroke.of(lines, colour, 1.3));
      case DOTS ->
          shapes.add(
              new Drawing.Stroke(points, colour, 0.75, points.size() > 500 ? 1.8 : 3, false));
      case PATH -> {
        shapes.add(Drawing.Stroke.of(lines, Palette.BLACK, 3.6));
        shapes.add(Drawing.Stroke.of(lines, colour, 2));
      }
      default -> {}
    }
    if (hasMarkers(style)) {
      double radius = points.size() > 20 ? 2.4 : 3.3;
      points.forEach(
          point ->
              shapes.add(
                  new Drawing.Fill(
                      List.of(Drawing.star(point[0], point[1], 16, radius, radius)), colour, 1)));
    }
  }

  private boolean shown(Series series, int k) {
    return frame.x().scale().shows(series.x()[k]) && frame.y().scale().shows(series.y()[k]);
  }

  private List<double[]> points(Series series) {
    List<double[]> points = new ArrayList<>();
    for (int k = 0; k < series.x().length; k++) {
      double[] point = {frame.across(series.x()[k]), frame.down(series.y()[k])};
      if (shown(series, k) && frame.holds(point[0], point[1], -1)) {
        points.add(point);
      }
    }
    return points;
  }

  private double[] line(Series series) {
    Pieces line = new Pieces();
    line.append(Double.NaN, Double.NaN);
    for (int k = 0; k < series.x().length; k++) {
      double x = frame.across(series.x()[k]);
      if (series.style() == Series.Style.STEPS && k > 0) {
        line.append(x, shown(series, k - 1) ? frame.down(series.y()[k - 1]) : Double.NaN);
      }
      line.append(x, shown(series, k) ? frame.down(series.y()[k]) : Double.NaN);
    }
    return line.lines().get(0);
  }

  /** A step across the end of a period is drawn twice: as it leaves, and as it returns. */
  private double[] wrapped(Series series) {
    Pieces line = new Pieces();
    line.append(Double.NaN, Double.NaN);
    double[] before = {Double.NaN, Double.NaN};
    for (int k = 0; k < series.x().length; k++) {
      double x = image(frame.x(), series.x()[k], Double.NaN);
      double y = image(frame.y(), series.y()[k], Double.NaN);
      double leavingX = image(frame.x(), x, before[0]);
      double leavingY = image(frame.y(), y, before[1]);
      if (k > 0 && (leavingX != x || leavingY != y)) {
        line.append(frame.across(leavingX), frame.down(leavingY));
        line.append(Double.NaN, Double.NaN);
        line.append(frame.across(before[0] + x - leavingX), frame.down(before[1] + y - leavingY));
      }
      line.append(frame.across(x), frame.down(y));
      before = new double[] {x, y};
    }
    return line.lines().get(0);
  }

  /** The image of a value that is nearest to another, or to the axis's middle if that is NaN. */
  private static double image(Ruler ruler, double value, double near) {
    double period = ruler.high() - ruler.low();
    double centre = Double.isNaN(near) ? ruler.low() + period / 2 : near;
    return ruler.scale().periodic() ? value - period * Math.rint((value - centre) / period) : value;
  }

  private boolean hasError(Series series, int k) {
    return k >= 0
        && k < series.low().length
        && shown(series, k)
        && series.low()[k] <= series.high()[k];
  }

  private void band(Series series, int colour) {
    Pieces band = new Pieces();
    for (int k = 0; k < series.low().length; k++) {
      if (hasError(series, k)) {
        edge(band, series, k, series.high(), true);
        if (!hasError(series, k + 1)) {
          for (int back = k; hasError(series, back); back--) {
            edge(band, series, back, series.low(), false);
          }
          band.end();
        }
      }
    }
    shapes.add(new Drawing.Fill(band.lines(), colour, 0.22));
  }

  private void edge(Pieces band, Series series, int k, double[] values, boolean forward) {
    double from = series.x()[k];
    double to =
        series.style() == Series.Style.STEPS && k + 1 < values.length ? series.x()[k + 1] : from;
    band.append(frame.acrossWithin(forward ? from : to), frame.downWithin(values[k]));
    band.append(frame.acrossWithin(forward ? to : from), frame.downWithin(values[k]));
  }

  /** A bar that runs off the frame has no cap at that end. */
  private void bars(Series series, int colour) {
    List<double[]> lines = new ArrayList<>();
    boolean across = series.style() == Series.Style.ACROSS;
    for (int k = 0; k < series.low().length; k++) {
      if (hasError(series, k)) {
        double at = across ? frame.down(series.y()[k]) : frame.across(series.x()[k]);
        double low = across ? frame.across(series.low()[k]) : frame.down(series.low()[k]);
        double high = across ? frame.across(series.high()[k]) : frame.down(series.high()[k]);
        for (double[] part :
            List.of(
                Drawing.line(at, low, at, high),
                Drawing.line(at - 3, low, at + 3, low),
                Drawing.line(at - 3, high, at + 3, high))) {
          lines.addAll(
              frame.clip(across ? Drawing.line(part[1], part[0], part[3], part[2]) : part));
        }
      }
    }
    shapes.add(Drawing.Stroke.of(lines, colour, 1.3));
  }
}
