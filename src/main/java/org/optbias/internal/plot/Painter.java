package org.optbias.internal.plot;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Lays a plot out on a sheet, and draws its frame, its guides and its marks. */
final class Painter {
  static final double TICK_SIZE = 13;

  /** At a journal column's 85 mm, type on a sheet of this width is 7 points high. */
  private static final int WIDTH = 450;

  private static final int MOST_TICKS = 8;
  private static final double HEIGHT = 280;
  private static final double ROW_HEIGHT = 22;

  /** The colours of dashed guides, in turn. */
  private static final List<Integer> RULES = List.of(0x444444, 0xd55e00, 0xcc79a7);

  private final Plot plot;
  private final Frame frame;
  private final List<Drawing.Shape> shapes = new ArrayList<>();
  private final Legend legend = new Legend();

  private Painter(Plot plot) {
    this.plot = plot;
    Ruler y = Frame.ordinate(plot);
    int rows = plot.y().rows().size();
    double top = plot.heading().isEmpty() ? 12 : 28;
    frame =
        new Frame(
            Frame.abscissa(plot),
            y,
            Math.max(62, (rows > 0 ? 14 : 34) + widest(y.ticks(MOST_TICKS))),
            top,
            WIDTH - (plot.heat() == null ? 22 : MapPainter.roomForBar(plot.heat())),
            top + (rows > 0 ? ROW_HEIGHT * (rows + 1) : HEIGHT));
  }

  static Drawing draw(Plot plot) {
    return new Painter(plot).drawing();
  }

  static double widest(List<Ruler.Tick> ticks) {
    return ticks.stream().mapToDouble(tick -> Text.width(tick.text(), TICK_SIZE)).max().orElse(0);
  }

  private Drawing drawing() {
    Heat heat = plot.heat();
    if (heat != null) {
      new MapPainter(heat, frame, shapes, legend).draw(plot.marks(), WIDTH);
    }
    shapes.add(
        Drawing.Stroke.of(
            IntStream.range(0, plot.y().rows().size())
                .mapToObj(
                    row ->
                        Drawing.line(frame.left(), frame.down(row), frame.right(), frame.down(row)))
                .toList(),
            Palette.GREY,
            0.6));
    plot.guides().forEach(this::strip);
    new SeriesPainter(frame, shapes, legend).draw(plot.series());
    List<Guide> rules = plot.guides().stream().filter(guide -> !Double.isNaN(guide.at())).toList();
    for (int k = 0; k < rules.size(); k++) {
      rule(rules.get(k), RULES.get(k % RULES.size()));
    }
    axes();
    plot.marks().stream().sorted(Comparator.comparing(Mark::kind)).forEach(this::mark);
    double end = legend.draw(shapes, 12, WIDTH - 8, frame.bottom() + 50);
    return new Drawing(WIDTH, (int) end + 4, shapes);
  }

  private void strip(Guide guide) {
    if (!(guide.from() < guide.to())) {
      return;
    }
    double[] box =
        guide.kind() == Guide.Kind.LEVEL
            ? Drawing.box(
                frame.left(),
                frame.downWithin(guide.to()),
                frame.right(),
                frame.downWithin(guide.from()))
            : Drawing.box(
                frame.acrossWithin(guide.from()),
                frame.top(),
                frame.acrossWithin(guide.to()),
                frame.bottom());
    shade(guide, box);
    if (Double.isNaN(guide.at())) {
      legend.add(guide.name(), (x, y) -> shade(guide, Drawing.box(x - 8, y - 6, x + 8, y + 6)));
    }
  }

  private void shade(Guide guide, double[] box) {
    boolean target = guide.kind() == Guide.Kind.TARGET;
    shapes.add(
        new Drawing.Fill(
            List.of(box), target ? Palette.TARGET : Palette.BLACK, target ? 0.18 : 0.11));
  }

  private void rule(Guide guide, int colour) {
    boolean level = guide.kind() == Guide.Kind.LEVEL;
    double at = level ? frame.down(guide.at()) : frame.across(guide.at());
    dashes(
        colour,
        frame.clip(
            level
                ? Drawing.line(frame.left(), at, frame.right(), at)
                : Drawing.line(at, frame.bottom(), at, frame.top())));
    legend.add(
        guide.name(),
        (x, y) -> {
          if (guide.from() < guide.to()) {
            shade(guide, Drawing.box(x - 8, y - 6, x + 8, y + 6));
          }
          dashes(
              colour,
              List.of(
                  level ? Drawing.line(x - 8, y, x + 8, y) : Drawing.line(x, y - 7.5, x, y + 7.5)));
        });
  }

  private void dashes(int colour, List<double[]> lines) {
    shapes.add(new Drawing.Stroke(lines, colour, 1, 1.2, true));
  }

  private void axes() {
    List<double[]> lines = new ArrayList<>();
    double left = frame.left();
    double bottom = frame.bottom();
    lines.add(Drawing.box(left, frame.top(), frame.right(), bottom));
    for (Ruler.Tick tick : ticksAcross()) {
      double at = frame.across(tick.value());
      lines.add(Drawing.line(at, bottom, at, bottom + 5));
      double half = Text.width(tick.text(), TICK_SIZE) / 2;
      shapes.add(Text.of(tick.text(), Math.min(at, WIDTH - 2 - half), bottom + 15, TICK_SIZE, 0.5));
    }
    for (double value : frame.x().smallTicks()) {
      lines.add(Drawing.line(frame.across(value), bottom, frame.across(value), bottom + 2.5));
    }
    for (Ruler.Tick tick : frame.y().ticks(MOST_TICKS)) {
      double at = frame.down(tick.value());
      lines.add(Drawing.line(left, at, left - 5, at));
      shapes.add(Text.of(tick.text(), left - 8, at, TICK_SIZE, 1));
    }
    for (double value : frame.y().smallTicks()) {
      lines.add(Drawing.line(left, frame.down(value), left - 2.5, frame.down(value)));
    }
    shapes.add(Drawing.Stroke.of(lines, Palette.BLACK, 1));
    double middle = (left + frame.right()) / 2;
    double room = 2 * Math.min(middle, WIDTH - middle) - 8;
    shapes.add(Text.label(plot.heading(), middle, 13, 0, room));
    shapes.add(Text.label(frame.x().label(), middle, bottom + 36, 0, room));
    shapes.add(
        Text.label(
            frame.y().label(),
            Math.max(12, left - 24 - widest(frame.y().ticks(MOST_TICKS))),
            (frame.top() + bottom) / 2,
            -90,
            HEIGHT + 16));
  }

  /** As many as leave a gap between their texts. */
  private List<Ruler.Tick> ticksAcross() {
    List<Ruler.Tick> ticks = List.of();
    for (int most = MOST_TICKS + 1; most >= 3; most--) {
      ticks = frame.x().ticks(most);
      double closest = Double.POSITIVE_INFINITY;
      for (int k = 1; k < ticks.size(); k++) {
        closest =
            Math.min(
                closest,
                frame.across(ticks.get(k).value()) - frame.across(ticks.get(k - 1).value()));
      }
      if (closest > widest(ticks) + 10) {
        break;
      }
    }
    return ticks;
  }

  private void mark(Mark mark) {
    double x = frame.across(mark.x());
    double y = frame.down(mark.y());
    if (frame.holds(x, y, -1)) {
      boolean inside = mark.kind() == Mark.Kind.BASIN && mark.label().length() <= 2;
      symbol(mark.kind(), x, y, inside && !mark.label().isEmpty() ? 7.5 : 4);
      String label = Text.cut(mark.label(), 20);
      if (inside) {
        shapes.add(Text.of(label, x, y, label.length() == 1 ? 11 : 9.5, 0.5));
      } else if (!label.isEmpty()) {
        double half = Text.width(label, 11) / 2 + 2;
        double across = Math.max(frame.left() + half, Math.min(frame.right() - half, x));
        double down = y + (y - 24 < frame.top() ? 16 : -16);
        shapes.add(
            new Drawing.Fill(
                List.of(Drawing.box(across - half, down - 7, across + half, down + 7)),
                Palette.WHITE,
                0.85));
        shapes.add(Text.of(label, across, down, 11, 0.5));
      }
      legend.add(mark.kind().word(), (across, down) -> symbol(mark.kind(), across, down, 4));
    }
  }

  private void symbol(Mark.Kind kind, double x, double y, double radius) {
    List<double[]> outline =
        List.of(
            switch (kind) {
              case BASIN -> Drawing.star(x, y, 24, radius, radius);
              case SADDLE -> Drawing.star(x, y, 4, 5.5, 5.5);
              case START -> Drawing.star(x, y, 10, 9, 3.9);
            });
    shapes.add(new Drawing.Fill(outline, kind == Mark.Kind.SADDLE ? 0xff8c1a : Palette.WHITE, 1));
    shapes.add(Drawing.Stroke.of(outline, Palette.BLACK, 1));
  }
}
