package org.optbias.internal.report;

import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.files.Json;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Basins;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.numerics.Fields;

/**
 * Figures of fields on a model's grid, with the target, the start and the unsampled ground marked:
 * a curve in one CV, a map in two, and a map for each pair of three.
 */
public final class FieldFigures {
  private static final int LEVELS = 65_535;

  /** The colours span the values of all but this share of the sampled ground. */
  private static final double CLIPPED = 0.02;

  /** They end this many kT up, unless the way from the start to the target is higher. */
  private static final double USUAL_TOP = 15;

  private final double kt;
  private final double[] shares;
  private final double[] start;
  private final Grid grid;
  private final List<String> labels;
  private final boolean[] sampled;
  private final List<int[]> planes;

  /**
   * Figures on a landscape's grid.
   *
   * @param shares the target's share of each node's cell
   * @param start the start; empty if there is none
   * @param labels a label for each axis
   */
  public FieldFigures(
      Landscape landscape, double kt, double[] shares, double[] start, List<String> labels) {
    this.kt = kt;
    this.shares = shares;
    this.labels = labels;
    grid = landscape.grid();
    sampled = landscape.sampled();
    this.start =
        Fields.of(
            grid.dimension(), d -> start.length == 0 ? Double.NaN : grid.axis(d).wrap(start[d]));
    planes =
        grid.dimension() == 2
            ? List.of(new int[] {0, 1})
            : List.of(new int[] {0, 1}, new int[] {0, 2}, new int[] {1, 2});
  }

  /**
   * An energy, given in kT. A third CV is integrated out.
   *
   * @param errors its errors in energy units, which a curve shows as a band; empty for none
   */
  public List<Figure> energy(
      String title, String caption, String label, double[] energy, double... errors) {

    double lowest = Fields.min(onSampled(energy));
    double pass =
        Double.isNaN(start[0])
            ? Fields.max(onSampled(energy))
            : Basins.passLevel(grid, energy, sampled, grid.nearest(start), shares);
    double top = kt * Math.max(USUAL_TOP, 1.5 * (pass - lowest));
    if (grid.dimension() == 1) {
      double[] values =
          Fields.of(
              energy.length,
              node ->
                  kt * (energy[node] - lowest) > 1.5 * top
                      ? Double.NaN
                      : kt * (energy[node] - lowest));
      return List.of(curve(label, values, errors).figure(title, caption));
    }
    double[] density = density(energy);
    return maps(
        title,
        caption + (grid.dimension() == 3 ? " The third CV is integrated out." : ""),
        plane -> {
          double[] sums = sum(plane, density);
          double most = Fields.max(sums);
          return map(
              plane,
              label,
              "viridis",
              Fields.of(sums.length, k -> kt * Math.log(most / sums[k])),
              top);
        });
  }

  /** Any other field. A third CV is averaged out under an energy in kT. */
  public List<Figure> field(
      String title, String caption, String label, double[] field, double[] energy) {
    if (grid.dimension() == 1) {
      return List.of(curve(label, field).figure(title, caption));
    }
    double[] density = density(energy);
    return maps(
        title,
        caption + (grid.dimension() == 3 ? " The third CV is averaged out." : ""),
        plane -> {
          double[] weights = sum(plane, density);
          double[] sums = sum(plane, Fields.product(density, field));
          return map(
              plane,
              label,
              "cividis",
              Fields.of(sums.length, k -> sums[k] / weights[k]),
              Double.POSITIVE_INFINITY);
        });
  }

  /** Whether a CV has the period of an angle in radians. */
  public static boolean isAngle(Axis axis) {
    return axis.periodic() && Math.abs(axis.length() - 2 * Math.PI) < 1e-3;
  }

  private double[] onSampled(double[] field) {
    return Fields.of(field.length, node -> sampled[node] ? field[node] : Double.NaN);
  }

  /** Unsampled ground gets a trace, so that it has a value where nothing else does. */
  private double[] density(double[] energy) {
    double lowest = Fields.min(onSampled(energy));
    double highest = Math.min(lowest + 600, Fields.max(onSampled(energy)));
    return Fields.of(
        energy.length,
        node ->
            Math.exp(
                lowest
                    - (sampled[node]
                        ? Math.min(energy[node], highest)
                        : highest + (grid.dimension() == 3 ? 10 : 0))));
  }

  private Curves curve(String label, double[] field, double... errors) {
    double[] xs = Fields.of(grid.size(), node -> grid.coordinate(0, node));
    return new Curves(labels.get(0), label, "")
        .add("", Curves.Style.LINE, xs, onSampled(field), errors)
        .shade("unsampled", xs, node -> !sampled[node])
        .shade("target", xs, node -> shares[node] >= 0.5)
        .start(start[0]);
  }

  private List<Figure> maps(
      String title, String caption, Function<int[], Map<String, @Nullable Object>> draw) {
    return planes.stream()
        .map(
            plane ->
                new Figure(
                    title
                        + (planes.size() == 1
                            ? ""
                            : " on "
                                + grid.axis(plane[0]).name()
                                + " and "
                                + grid.axis(plane[1]).name()),
                    caption,
                    draw.apply(plane)))
        .toList();
  }

  private double[] sum(int[] plane, double[] field) {
    return fold(plane, field, Double::sum);
  }

  /** Folds a field onto a plane that has a node on both ends of each axis. */
  private double[] fold(int[] plane, double[] field, DoubleBinaryOperator join) {
    int across = grid.nodes(plane[0]);
    int up = grid.nodes(plane[1]);
    double[] folded = new double[across * up];
    for (int node = 0; node < field.length; node++) {
      int k = grid.index(node, plane[0]) + across * grid.index(node, plane[1]);
      folded[k] = join.applyAsDouble(folded[k], field[node]);
    }
    int width = grid.bins(plane[0]) + 1;
    return Fields.of(
        width * (grid.bins(plane[1]) + 1),
        k -> folded[k % width % across + across * (k / width % up)]);
  }

  private Map<String, @Nullable Object> map(
      int[] plane, String label, String colours, double[] values, double top) {
    double[] known =
        fold(plane, Fields.of(sampled.length, node -> sampled[node] ? 1 : 0), Math::max);
    double[] shown =
        IntStream.range(0, values.length)
            .filter(k -> known[k] > 0)
            .mapToDouble(k -> values[k])
            .toArray();
    double low = Fields.min(shown);
    double high = Math.min(top, Fields.quantile(shown, 1 - CLIPPED));
    double range =
        high - low > 1e-6 * Math.abs(high) ? high - low : Math.max(1e-9, 0.1 * Math.abs(high));
    return Json.object(
        "kind", "map",
        "x", axis(plane[0]),
        "y", axis(plane[1]),
        "label", label,
        "colours", colours,
        "low", low,
        "high", low + range,
        "values", encoded(Fields.of(values.length, k -> (values[k] - low) / range)),
        "sampled", encoded(known),
        "target", encoded(fold(plane, shares, Math::max)),
        "start", Fields.of(2, k -> start[plane[k]]));
  }

  private Object axis(int d) {
    return Json.object(
        "label",
        labels.get(d),
        "min",
        grid.axis(d).min(),
        "max",
        grid.axis(d).max(),
        "nodes",
        grid.bins(d) + 1);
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
