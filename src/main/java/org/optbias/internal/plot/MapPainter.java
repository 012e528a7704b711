package org.optbias.internal.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.optbias.internal.numerics.Fields;

/** Draws a map: bands of colour, labelled contours, the unknown parts, the target and the bar. */
final class MapPainter {
  /** The eye tells about this many bands apart. */
  private static final int MOST_BANDS = 20;

  private static final int MOST_TICKS = 8;
  private static final double HATCH = 9;
  private static final double BAR = 12;
  private static final double TIP = 8;

  private final Heat heat;
  private final Frame frame;
  private final Ruler ruler;
  private final List<Drawing.Shape> shapes;
  private final Legend legend;

  MapPainter(Heat heat, Frame frame, List<Drawing.Shape> shapes, Legend legend) {
    this.heat = heat;
    this.frame = frame;
    this.shapes = shapes;
    this.legend = legend;
    ruler = ruler(heat);
  }

  static Ruler ruler(Heat heat) {
    double[] values = heat.values();
    return Ruler.of(
        heat.scale(),
        Double.isNaN(heat.scale().min() + heat.scale().max()) ? List.of(values) : List.of(),
        0);
  }

  /** The width that the colour bar and its texts take. */
  static double roomForBar(Heat heat) {
    return Math.max(80, 2 * BAR + 34 + Painter.widest(ruler(heat).ticks(MOST_TICKS)));
  }

  void draw(List<Mark> marks, double sheetWidth) {
    List<Ruler.Tick> ticks = ruler.ticks(MOST_TICKS);
    double[] levels = levels(ticks);
    double middle = (ruler.low() + ruler.high()) / 2;
    List<Ruler.Tick> named =
        heat.palette() == Palette.DIVERGING
            ? List.of(new Ruler.Tick(middle, Scale.text(middle * ruler.factor())))
            : ticks;
    Contours contours = new Contours(frame, filled(), heat.across());
    Contours unknown =
        mask(
            Double.isNaN(Fields.sum(heat.values()))
                ? Fields.of(heat.values().length, k -> Double.isNaN(heat.values()[k]) ? 1 : 0)
                : new double[0]);
    Contours target = mask(heat.target());
    // A target that fills no cell is still outlined.
    double edge = Math.max(Double.MIN_NORMAL, Math.min(0.5, Fields.max(heat.target()) / 2));
    ContourLabels labels =
        new ContourLabels(
            frame, marks, (x, y) -> unknown.at(x, y) < 0.01 && target.at(x, y) < edge);
    List<Drawing.Shape> lines = new ArrayList<>();
    fill(
        List.of(Drawing.box(frame.left(), frame.top(), frame.right(), frame.bottom())),
        colour(levels, 0));
    for (int k = 1; k < levels.length; k++) {
      double level = levels[k];
      List<double[]> rings = contours.above(level);
      fill(rings, colour(levels, k));
      int ink = Palette.inkOn(colour(levels, k));
      named.stream()
          .filter(tick -> Math.abs(ruler.share(tick.value()) - ruler.share(level)) < 1e-6)
          .forEach(
              tick ->
                  lines.add(
                      new Drawing.Stroke(
                          labels.label(contours.withoutRim(rings), tick.text(), ink),
                          ink,
                          0.6,
                          0.7,
                          false)));
    }
    shapes.addAll(lines);
    List<double[]> grey = unknown.above(0.5);
    fill(grey, Palette.GREY);
    shapes.addAll(labels.labels());
    List<double[]> rings = target.above(edge);
    if (!rings.isEmpty()) {
      hatch(rings, target.withoutRim(rings));
      legend.add(
          "target",
          (x, y) -> {
            List<double[]> box = List.of(Drawing.box(x - 8, y - 6, x + 8, y + 6));
            hatch(box, box);
          });
    }
    if (!grey.isEmpty()) {
      legend.add(
          heat.blank(),
          (x, y) -> fill(List.of(Drawing.box(x - 8, y - 6, x + 8, y + 6)), Palette.GREY));
    }
    bar(levels, ticks, sheetWidth);
  }

  private Contours mask(double[] shares) {
    return Fields.max(shares) > 0
        ? new Contours(frame, shares, heat.across())
        : new Contours(frame, new double[4], 2);
  }

  /** The lower end of each band. They divide the steps between the ticks evenly. */
  private double[] levels(List<Ruler.Tick> ticks) {
    double low = ruler.low();
    double high = ruler.high();
    double[] inner;
    if (heat.scale().logarithmic()) {
      inner =
          DoubleStream.concat(
                  ticks.stream().mapToDouble(Ruler.Tick::value),
                  IntStream.range(1, ticks.size())
                      .mapToDouble(k -> Math.sqrt(ticks.get(k - 1).value() * ticks.get(k).value())))
              .sorted()
              .toArray();
    } else {
      double step = Ticks.step((high - low) * ruler.factor(), MOST_TICKS - 1) / ruler.factor();
      inner = Ticks.multiples(low, high, step / (4 * (high - low) / step <= MOST_BANDS ? 4 : 2));
    }
    return DoubleStream.concat(
            DoubleStream.of(low),
            Arrays.stream(inner)
                .filter(level -> ruler.share(level) > 1e-3 && ruler.share(level) < 1 - 1e-3))
        .toArray();
  }

  private int colour(double[] levels, int band) {
    return heat.palette().at(band / Math.max(1.0, levels.length - 1));
  }

  /**
   * The values, carried two nodes into the unknown, so that no false contour runs along its rim.
   */
  private double[] filled() {
    int across = heat.across();
    double span = ruler.high() - ruler.low();
    double[] values =
        Fields.of(
            heat.values().length,
            k ->
                Math.max(
                    ruler.low() - 10 * span, Math.min(ruler.high() + 10 * span, heat.values()[k])));
    for (int round = 0; round < 3 && Double.isNaN(Fields.sum(values)); round++) {
      double[] known = values.clone();
      for (int node = 0; node < known.length; node++) {
        if (Double.isNaN(known[node])) {
          double sum = 0;
          int count = 0;
          for (int next :
              new int[] {
                node % across > 0 ? node - 1 : -1,
                node % across < across - 1 ? node + 1 : -1,
                node - across,
                node + across
              }) {
            if (next >= 0 && next < known.length && !Double.isNaN(known[next])) {
              sum += known[next];
              count++;
            }
          }
          values[node] = count > 0 ? sum / count : round < 2 ? Double.NaN : ruler.high();
        }
      }
    }
    return values;
  }

  private void fill(List<double[]> rings, int colour) {
    shapes.add(new Drawing.Fill(rings, colour, 1));
  }

  /** Hatching leaves the colours under it readable, as a tint would not. */
  private void hatch(List<double[]> rings, List<double[]> outline) {
    Map<Integer, List<Double>> crossings = new TreeMap<>();
    for (double[] ring : rings) {
      for (int k = 0; k + 3 < ring.length; k += 2) {
        double from = (ring[k] + ring[k + 1]) / HATCH;
        double to = (ring[k + 2] + ring[k + 3]) / HATCH;
        for (int line = (int) Math.ceil(Math.min(from, to)); line < Math.max(from, to); line++) {
          crossings
              .computeIfAbsent(line, first -> new ArrayList<>())
              .add(ring[k] + (line - from) / (to - from) * (ring[k + 2] - ring[k]));
        }
      }
    }
    List<double[]> lines = new ArrayList<>();
    crossings.forEach(
        (line, xs) -> {
          Collections.sort(xs);
          for (int k = 0; k + 1 < xs.size(); k += 2) {
            lines.add(
                Drawing.line(
                    xs.get(k),
                    line * HATCH - xs.get(k),
                    xs.get(k + 1),
                    line * HATCH - xs.get(k + 1)));
          }
        });
    shapes.add(new Drawing.Stroke(lines, Palette.WHITE, 0.55, 1.8, false));
    shapes.add(Drawing.Stroke.of(lines, Palette.TARGET, 0.7));
    shapes.add(Drawing.Stroke.of(outline, Palette.WHITE, 2.8));
    shapes.add(Drawing.Stroke.of(outline, Palette.TARGET, 1.5));
  }

  /** An end of the bar is pointed if there are values beyond it. */
  private void bar(double[] levels, List<Ruler.Tick> ticks, double sheetWidth) {
    double left = frame.right() + BAR;
    double right = left + BAR;
    double top = frame.top() + (ruler.share(Fields.max(heat.values())) > 1.001 ? TIP : 0);
    double bottom = frame.bottom() - (ruler.share(Fields.min(heat.values())) < -0.001 ? TIP : 0);
    DoubleUnaryOperator down = value -> bottom - ruler.share(value) * (bottom - top);
    double middle = (left + right) / 2;
    double[] outline = {
      left,
      top,
      middle,
      frame.top(),
      right,
      top,
      right,
      bottom,
      middle,
      frame.bottom(),
      left,
      bottom,
      left,
      top
    };
    fill(List.of(outline), colour(levels, 0));
    for (int k = 1; k < levels.length; k++) {
      double at = down.applyAsDouble(levels[k]);
      fill(
          List.of(Drawing.line(left, top, middle, frame.top(), right, top, right, at, left, at)),
          colour(levels, k));
    }
    List<double[]> lines = new ArrayList<>(List.of(outline));
    for (Ruler.Tick tick : ticks) {
      double at = down.applyAsDouble(tick.value());
      lines.add(Drawing.line(right, at, right + 3, at));
      shapes.add(Text.of(tick.text(), right + 6, at, Painter.TICK_SIZE, 0));
    }
    shapes.add(Drawing.Stroke.of(lines, Palette.BLACK, 0.8));
    shapes.add(
        Text.label(
            ruler.label(),
            Math.min(sheetWidth - 11, right + 22 + Painter.widest(ticks)),
            (frame.top() + frame.bottom()) / 2,
            -90,
            frame.bottom() - frame.top()));
  }
}
