package org.optbias.internal.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The numbers of a plot as one table, whose first column says what each row belongs to. */
final class PlotNumbers {
  private final Ruler x;
  private final Ruler y;
  private final Sheet sheet;
  private final int width;

  private PlotNumbers(Plot plot) {
    x = Frame.abscissa(plot);
    y = Frame.ordinate(plot);
    Heat heat = plot.heat();
    List<String> columns =
        new ArrayList<>(
            List.of("series", x.heading(), y.scale().rows().isEmpty() ? y.heading() : "name"));
    columns.addAll(
        heat == null
            ? List.of("low", "high")
            : List.of(MapPainter.ruler(heat).heading(), "target"));
    width = columns.size();
    sheet = new Sheet(columns.toArray(String[]::new));
  }

  static Sheet of(Plot plot) {
    PlotNumbers numbers = new PlotNumbers(plot);
    Optional.ofNullable(plot.heat()).ifPresent(numbers::add);
    plot.series().forEach(numbers::add);
    plot.guides().forEach(numbers::add);
    plot.marks()
        .forEach(
            mark ->
                numbers.row((mark.kind().word() + " " + mark.label()).strip(), mark.x(), mark.y()));
    return numbers.sheet;
  }

  private void add(Heat heat) {
    double factor = MapPainter.ruler(heat).factor();
    for (int node = 0; node < heat.values().length; node++) {
      int row = node / heat.across();
      row(
          "map",
          x.low() + (x.high() - x.low()) * (node % heat.across()) / (heat.across() - 1),
          y.low() + (y.high() - y.low()) * row / (heat.up() - 1),
          factor * heat.values()[node],
          heat.target().length == 0 ? 0 : heat.target()[node]);
    }
  }

  private void add(Series series) {
    boolean across = series.style() == Series.Style.ACROSS;
    String name = series.name().isEmpty() ? (across ? x : y).scale().name() : series.name();
    double factor = (across ? x : y).factor();
    for (int k = 0; k < series.x().length; k++) {
      boolean errors = k < series.low().length;
      row(
          name,
          series.x()[k],
          series.y()[k],
          errors ? factor * series.low()[k] : Double.NaN,
          errors ? factor * series.high()[k] : Double.NaN);
    }
  }

  private void add(Guide guide) {
    boolean level = guide.kind() == Guide.Kind.LEVEL;
    double factor = (level ? y : x).factor();
    row(
        guide.name().isEmpty() ? "guide" : guide.name(),
        level ? Double.NaN : guide.at(),
        level ? guide.at() : Double.NaN,
        factor * guide.from(),
        factor * guide.to());
  }

  private void row(String name, double across, double up, double... rest) {
    Object[] cells = new Object[width];
    Arrays.fill(cells, Double.NaN);
    cells[0] = name;
    cells[1] = across * x.factor();
    cells[2] =
        y.scale().rows().isEmpty() || Double.isNaN(up)
            ? (Object) (up * y.factor())
            : y.scale().rows().get((int) up);
    for (int k = 0; k < rest.length; k++) {
      cells[3 + k] = rest[k];
    }
    sheet.add(cells);
  }
}
