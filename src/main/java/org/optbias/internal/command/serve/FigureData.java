package org.optbias.internal.command.serve;

import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.files.Json;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.plot.Figure;
import org.optbias.internal.plot.Heat;
import org.optbias.internal.plot.Mark;
import org.optbias.internal.plot.Plot;
import org.optbias.internal.plot.Scale;
import org.optbias.internal.plot.Series;

/**
 * A figure of a field as {@code /figures.json} gives it: drawn, and as numbers in the run's units.
 */
final class FigureData {
  private static final int LEVELS = 65_535;

  private FigureData() {}

  static Map<String, @Nullable Object> of(Figure figure) {
    Plot plot = figure.plot();
    Heat heat = plot.heat();
    Mark start =
        plot.marks().stream()
            .filter(mark -> mark.kind() == Mark.Kind.START)
            .findFirst()
            .orElse(new Mark(Mark.Kind.START, "", Double.NaN, Double.NaN));
    return Json.object(
        "title", figure.title(),
        "caption", figure.caption(),
        "svg", figure.svg(),
        "data", heat == null ? curve(plot, start) : map(plot, heat, start));
  }

  private static String label(Scale scale) {
    return scale.name() + " (" + (scale.unit().isEmpty() ? "CV units" : scale.unit()) + ")";
  }

  private static Object curve(Plot plot, Mark start) {
    Series line = plot.series().get(0);
    return Json.object(
        "kind", "curves",
        "x", Json.object("label", label(plot.x()), "log", false),
        "y", Json.object("label", label(plot.y()), "log", false),
        "series",
            List.of(
                Json.object(
                    "name",
                    "",
                    "style",
                    "line",
                    "x",
                    line.x(),
                    "y",
                    line.y(),
                    "error",
                    new double[0])),
        "bands",
            plot.guides().stream()
                .map(band -> Json.object("name", band.name(), "from", band.from(), "to", band.to()))
                .toList(),
        "start", start.x());
  }

  private static Object map(Plot plot, Heat heat, Mark start) {
    double low = heat.scale().min();
    double high = heat.scale().max();
    double[] values = heat.values();
    return Json.object(
        "kind", "map",
        "x", axis(plot.x(), heat.across()),
        "y", axis(plot.y(), heat.up()),
        "label", label(heat.scale()),
        "colours", "viridis",
        "low", low,
        "high", high,
        "values",
            encoded(
                Fields.of(
                    values.length,
                    k -> Double.isNaN(values[k]) ? 1 : (values[k] - low) / (high - low))),
        "sampled", encoded(Fields.of(values.length, k -> Double.isNaN(values[k]) ? 0 : 1)),
        "target", encoded(Arrays.copyOf(heat.target(), values.length)),
        "start", new double[] {start.x(), start.y()});
  }

  private static Object axis(Scale scale, int nodes) {
    return Json.object(
        "label", label(scale), "min", scale.min(), "max", scale.max(), "nodes", nodes);
  }

  /** Numbers from 0 to 1 as two bytes each, in Base64. */
  private static String encoded(double[] shares) {
    byte[] bytes = new byte[2 * shares.length];
    for (int k = 0; k < shares.length; k++) {
      int level = (int) (LEVELS * Math.max(0, Math.min(1, shares[k])));
      bytes[2 * k] = (byte) (level >> 8);
      bytes[2 * k + 1] = (byte) level;
    }
    return Base64.getEncoder().encodeToString(bytes);
  }
}
