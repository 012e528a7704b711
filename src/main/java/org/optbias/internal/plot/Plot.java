package org.optbias.internal.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.numerics.Fields;

/**
 * What a figure shows. Each method returns a new plot with one thing more.
 *
 * @param x the abscissa
 * @param y the ordinate
 * @param heading a line above the frame; empty for none
 * @param heat the map under everything else; null for none
 * @param series the curves and points
 * @param guides the lines and strips
 * @param marks the places
 */
public record Plot(
    Scale x,
    Scale y,
    String heading,
    @Nullable Heat heat,
    List<Series> series,
    List<Guide> guides,
    List<Mark> marks) {

  /** A named value with the ends of its error, which may be NaN or infinite. */
  public record Interval(String name, double value, double low, double high) {}

  /** Empty axes. */
  public static Plot of(Scale x, Scale y) {
    return new Plot(x, y, "", null, List.of(), List.of(), List.of());
  }

  /** A map on axes that have both their ends set. */
  public static Plot map(Scale x, Scale y, Heat heat) {
    return new Plot(x, y, "", heat, List.of(), List.of(), List.of());
  }

  /** One row for each value, the first on top. */
  public static Plot intervals(Scale x, List<Interval> rows) {
    return of(x, Scale.rows(rows.stream().map(Interval::name).toList()))
        .add(
            new Series(
                "",
                Series.Style.ACROSS,
                Fields.of(rows.size(), k -> rows.get(k).value()),
                Fields.of(rows.size(), k -> k),
                Fields.of(rows.size(), k -> rows.get(k).low()),
                Fields.of(rows.size(), k -> rows.get(k).high())));
  }

  /** Adds points, with their standard errors unless those are empty. */
  public Plot add(String name, Series.Style style, double[] xs, double[] ys, double... errors) {
    return add(
        new Series(
            name,
            style,
            xs,
            ys,
            Fields.of(errors.length, k -> ys[k] - errors[k]),
            Fields.of(errors.length, k -> ys[k] + errors[k])));
  }

  /** Adds points whose errors need not be symmetric. */
  public Plot add(Series points) {
    return new Plot(x, y, heading, heat, plus(series, points), guides, marks);
  }

  public Plot add(Guide guide) {
    return new Plot(x, y, heading, heat, series, plus(guides, guide), marks);
  }

  public Plot add(Mark mark) {
    return new Plot(x, y, heading, heat, series, guides, plus(marks, mark));
  }

  /** Adds a dashed line at an ordinate. */
  public Plot level(String name, double value) {
    return level(name, value, Double.NaN, Double.NaN);
  }

  /** Adds a dashed line at an ordinate, with a strip for its error. */
  public Plot level(String name, double value, double low, double high) {
    return add(new Guide(name, Guide.Kind.LEVEL, value, low, high));
  }

  /** Adds a dashed line at an abscissa. */
  public Plot upright(String name, double value) {
    return add(new Guide(name, Guide.Kind.UPRIGHT, value, Double.NaN, Double.NaN));
  }

  /** Greys a range of the abscissa. */
  public Plot grey(String name, double from, double to) {
    return add(new Guide(name, Guide.Kind.GREY, Double.NaN, from, to));
  }

  public Plot headed(String text) {
    return new Plot(x, y, text, heat, series, guides, marks);
  }

  /** The same with every free energy, in colour or on the ordinate, shown over this range. */
  Plot withFreeEnergies(double low, double high) {
    UnaryOperator<Scale> ranged =
        scale -> scale.kind() == Scale.Kind.FREE_ENERGY ? scale.between(low, high) : scale;
    return new Plot(
        x,
        ranged.apply(y),
        heading,
        heat == null
            ? null
            : new Heat(
                ranged.apply(heat.scale()),
                heat.palette(),
                heat.across(),
                heat.values(),
                heat.target(),
                heat.blank()),
        series,
        guides,
        marks);
  }

  /** The plot with what it shows and how to read it. */
  public Figure figure(String title, String caption) {
    return new Figure(title, caption, this);
  }

  private static <T> List<T> plus(List<T> items, T item) {
    List<T> more = new ArrayList<>(items);
    more.add(item);
    return List.copyOf(more);
  }
}
