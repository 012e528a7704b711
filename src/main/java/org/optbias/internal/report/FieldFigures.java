package org.optbias.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.Basins;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.plot.Figure;
import org.optbias.internal.plot.Guide;
import org.optbias.internal.plot.Heat;
import org.optbias.internal.plot.Mark;
import org.optbias.internal.plot.Palette;
import org.optbias.internal.plot.Plot;
import org.optbias.internal.plot.Scale;
import org.optbias.internal.plot.Series;

/**
 * Figures of fields on a landscape's grid: a curve in one CV, a map in two, and several maps in
 * three. Each shows the target, the marks and the paths that were added before it was asked for.
 */
public final class FieldFigures {
  /** So small a share of the nodes may not take more than half of the colours. */
  private static final double OUTLYING = 0.02;

  /** The colours of an energy end this many kT up, unless a mark lies higher. */
  private static final double USUAL_TOP = 15;

  /** Shallower dips, in kT, hold nothing for long and are mostly noise. */
  private static final double SHALLOWEST = 1.5;

  /** A basin above both this many kT and the saddle is neither populated nor on the way. */
  private static final double HIGHEST_BASIN = 10;

  private static final int MOST_BASINS = 8;

  private final Landscape landscape;
  private final Grid grid;
  private final double kt;
  private final Units units;
  private final List<Scale> cvs;
  private final List<Place> places = new ArrayList<>();
  private final List<Way> paths = new ArrayList<>();
  private final Map<String, Integer> sliced = new LinkedHashMap<>();
  private double[] shares;

  private record Place(Mark.Kind kind, String label, double[] point) {}

  private record Way(String name, double[][] points) {}

  /** A plane at one index of its third axis, and the names of the points that it goes through. */
  private record Slice(Plane plane, int index, List<String> through) {}

  /** Figures with the scales that {@link CvScales} gives the grid's axes. */
  public FieldFigures(Landscape landscape, double kt, Units units, List<Scale> cvs) {
    this.landscape = landscape;
    this.kt = kt;
    this.units = units;
    grid = landscape.grid();
    this.cvs =
        IntStream.range(0, cvs.size())
            .mapToObj(d -> cvs.get(d).between(grid.axis(d).min(), grid.axis(d).max()))
            .toList();
    shares = new double[grid.size()];
  }

  /** Shades a target, given its share of each node's cell. */
  public FieldFigures target(double[] targetShares) {
    shares = targetShares;
    return this;
  }

  /** Marks a point, with a short label or an empty one. */
  public FieldFigures mark(Mark.Kind kind, String label, double[] point) {
    places.add(new Place(kind, label, Fields.of(point.length, d -> grid.axis(d).wrap(point[d]))));
    return this;
  }

  /** Draws a path on maps but not on slices. Paths of one name share a colour. */
  public FieldFigures path(String name, double[][] points) {
    paths.add(new Way(name, points));
    return this;
  }

  /** In three CVs, has a slice go through a point, whose name is such as "the start". */
  public FieldFigures slice(String name, double[] point) {
    sliced.put(name, grid.nearest(point));
    return this;
  }

  /**
   * Shows a passage: the start, the target, the saddle between them and the other basins. Slices go
   * through the first three.
   */
  public FieldFigures passage(double[] start, double[] targetShares) {
    double[] energy = landscape.energy();
    int first = grid.nearest(start);
    target(targetShares).mark(Mark.Kind.START, "", start).slice("the start", start);
    int pass = Basins.pass(grid, energy, landscape.sampled(), first, shares);
    double highest = Math.max(energy[pass], HIGHEST_BASIN);
    Basins.of(landscape, SHALLOWEST).stream()
        .limit(MOST_BASINS)
        .map(Basins.Basin::node)
        .filter(node -> energy[node] < highest)
        .filter(
            node ->
                IntStream.range(0, grid.dimension())
                    .anyMatch(d -> steps(node, first, d) > 0.02 * grid.bins(d) + 1))
        .forEach(node -> mark(Mark.Kind.BASIN, "", Basins.bottom(landscape, node)));
    // The way may also be highest at its start or at the target's edge, where no saddle is.
    if (pass != first && shares[pass] == 0) {
      mark(Mark.Kind.SADDLE, "", grid.point(pass)).slice("the saddle", grid.point(pass));
    }
    double most = Fields.max(shares);
    Arrays.stream(Fields.members(landscape.sampled()))
        .filter(node -> shares[node] > most / 2)
        .boxed()
        .min(Comparator.comparingDouble(node -> energy[node]))
        .ifPresent(node -> slice("the target", grid.point(node)));
    return this;
  }

  private double steps(int node, int other, int d) {
    return Math.abs(grid.axis(d).difference(grid.point(node)[d], grid.point(other)[d]))
        / grid.spacing(d);
  }

  /**
   * A free energy, given in kT and shown above its minimum. A third CV is integrated out.
   *
   * @param name its symbol, such as F
   * @param errors its errors in energy units, which a curve shows as a band; empty for none
   */
  public List<Figure> energy(
      String title, String caption, String name, double[] energy, double... errors) {
    double[] known = onSampled(energy);
    double lowest = Fields.min(known);
    double highestMark =
        Fields.max(Fields.of(places.size(), k -> known[grid.nearest(places.get(k).point())]));
    double top = kt * Math.max(USUAL_TOP, 1.4 * (highestMark - lowest));
    Scale scale = Scale.freeEnergy(name, units);
    // Any other energy has basins and saddles of its own.
    Predicate<Place> shown =
        place -> place.kind() == Mark.Kind.START || Arrays.equals(energy, landscape.energy());
    if (grid.dimension() == 1) {
      double[] values = Fields.of(known.length, node -> kt * (known[node] - lowest));
      return List.of(
          curve(
                  Fields.max(values) > 1.5 * top ? scale.between(-0.06 * top, top) : scale,
                  shown,
                  values,
                  errors)
              .figure(title, caption));
    }
    double[] density =
        Fields.of(
            known.length,
            node -> Double.isNaN(known[node]) ? 0 : Math.exp(Math.max(-700, lowest - known[node])));
    List<Figure> figures = new ArrayList<>();
    for (int left = 2; left >= (grid.dimension() == 2 ? 2 : 0); left--) {
      Plane plane = Plane.without(grid, left);
      double[] sums = plane.fold(density, Double::sum);
      double most = Fields.max(sums);
      double[] values =
          Fields.of(sums.length, k -> sums[k] > 0 ? kt * Math.log(most / sums[k]) : Double.NaN);
      double[] shadow = plane.fold(shares, Math::max);
      // A target on the third CV alone would shade the whole map.
      Heat heat =
          new Heat(
              scale.between(0, Math.min(top, Fields.max(values))),
              Palette.VIRIDIS,
              plane.width(),
              values,
              Fields.min(shadow) > 0 ? new double[0] : shadow);
      Plot plot = map(plane, heat, shown, paths);
      figures.add(
          grid.dimension() == 2
              ? plot.figure(title, caption)
              : plot.figure(
                  title + " on " + plane.name(),
                  caption + " The third CV, " + grid.axis(left).name() + ", is integrated out."));
    }
    return figures;
  }

  /** Any other field. In three CVs it is shown in slices, since no average of it means anything. */
  public List<Figure> field(
      String title, String caption, Scale scale, Palette palette, double[] field) {
    double[] known = onSampled(field);
    if (grid.dimension() == 1) {
      return List.of(curve(scale, place -> true, known).figure(title, caption));
    }
    List<Slice> slices = slices();
    Scale ranged =
        ranged(
            scale,
            slices.stream()
                .flatMapToDouble(slice -> Arrays.stream(slice.plane().slice(known, slice.index()))),
            known);
    return slices.stream()
        .map(
            slice ->
                figure(
                    slices.size() == 1
                        ? title
                        : title
                            + " on "
                            + slice.plane().name()
                            + " through "
                            + slice.through().get(0),
                    caption,
                    slice,
                    ranged,
                    palette,
                    known))
        .toList();
  }

  /** As {@link #field}, with only the slice through the saddle, or else the first. */
  public Figure oneField(
      String title, String caption, Scale scale, Palette palette, double[] field) {
    double[] known = onSampled(field);
    if (grid.dimension() == 1) {
      return curve(scale, place -> true, known).figure(title, caption);
    }
    List<Slice> slices = slices();
    Slice slice =
        slices.stream()
            .filter(one -> one.through().contains("the saddle"))
            .findFirst()
            .orElse(slices.get(0));
    return figure(
        title,
        caption,
        slice,
        ranged(scale, Arrays.stream(slice.plane().slice(known, slice.index())), known),
        palette,
        known);
  }

  /** One range for all slices, unless the scale has its own. It holds the value at every mark. */
  private Scale ranged(Scale scale, DoubleStream values, double[] field) {
    double[] shown = values.filter(Double::isFinite).toArray();
    if (shown.length == 0 || !Double.isNaN(scale.max())) {
      return scale;
    }
    double low = Double.isNaN(scale.min()) ? Fields.min(shown) : scale.min();
    double usual =
        Math.max(
            Fields.quantile(shown, 1 - OUTLYING),
            Fields.max(Fields.of(places.size(), k -> field[grid.nearest(places.get(k).point())])));
    return scale.between(
        low, Fields.max(shown) - low > 2 * (usual - low) ? usual : Fields.max(shown));
  }

  /**
   * Slices at fixed values of the CV in which the points differ least, so that each shows the way
   * between them; and one across those, which shows that CV.
   */
  private List<Slice> slices() {
    if (grid.dimension() == 2) {
      return List.of(new Slice(Plane.without(grid, 2), 0, List.of()));
    }
    Map<String, Integer> nodes =
        sliced.isEmpty()
            ? Map.of(
                "the lowest point", Basins.of(landscape, Double.POSITIVE_INFINITY).get(0).node())
            : sliced;
    Map.Entry<String, Integer> first = nodes.entrySet().iterator().next();
    double[] spread =
        Fields.of(
            3,
            d ->
                nodes.values().stream()
                    .mapToDouble(node -> steps(node, first.getValue(), d) / grid.bins(d))
                    .sum());
    int[] order =
        Stream.of(2, 1, 0)
            .sorted(Comparator.comparingDouble(d -> spread[d]))
            .mapToInt(d -> d)
            .toArray();
    Plane plane = Plane.without(grid, order[0]);
    List<Slice> slices = new ArrayList<>();
    nodes.forEach(
        (name, node) -> {
          if (slices.stream().noneMatch(slice -> holds(slice, node))) {
            slices.add(new Slice(plane, grid.index(node, order[0]), new ArrayList<>()));
          }
          slices.stream()
              .filter(slice -> holds(slice, node))
              .findFirst()
              .orElseThrow()
              .through()
              .add(name);
        });
    slices.add(
        new Slice(
            Plane.without(grid, order[1]),
            grid.index(first.getValue(), order[1]),
            List.of(first.getKey())));
    return slices;
  }

  /** Whether a node lies in a slice, or next to it. */
  private boolean holds(Slice slice, int node) {
    int third = slice.plane().third();
    return steps(node, slice.index() * grid.stride(third), third) < 1.5;
  }

  private Figure figure(
      String title, String caption, Slice slice, Scale scale, Palette palette, double[] field) {
    Plane plane = slice.plane();
    Heat heat =
        new Heat(
            scale,
            palette,
            plane.width(),
            plane.slice(field, slice.index()),
            plane.slice(shares, slice.index()));
    if (grid.dimension() == 2) {
      return map(plane, heat, place -> true, paths).figure(title, caption);
    }
    int third = plane.third();
    String at = cvs.get(third).describe(grid.coordinate(third, slice.index()));
    return map(plane, heat, place -> holds(slice, grid.nearest(place.point())), List.of())
        .headed(at)
        .figure(
            title,
            caption
                + " The slice at "
                + at
                + " goes through "
                + String.join(", ", slice.through()).replaceFirst(", (?=[^,]*$)", " and ")
                + ".");
  }

  private double[] onSampled(double[] field) {
    return Fields.of(field.length, node -> landscape.sampled()[node] ? field[node] : Double.NaN);
  }

  private Plot map(Plane plane, Heat heat, Predicate<Place> shown, List<Way> ways) {
    Plot plot = Plot.map(cvs.get(plane.across()), cvs.get(plane.up()), heat);
    for (Way way : ways) {
      double[][] points = way.points();
      plot =
          plot.add(
              way.name(),
              Series.Style.PATH,
              Fields.of(points.length, k -> points[k][plane.across()]),
              Fields.of(points.length, k -> points[k][plane.up()]));
    }
    for (Place place : places.stream().filter(shown).toList()) {
      plot =
          plot.add(
              new Mark(
                  place.kind(),
                  place.label(),
                  place.point()[plane.across()],
                  place.point()[plane.up()]));
    }
    return plot;
  }

  private Plot curve(Scale scale, Predicate<Place> shown, double[] field, double... errors) {
    int count = grid.bins(0) + 1;
    double[] xs = Fields.of(count, k -> grid.coordinate(0, k));
    Plot plot =
        Plot.of(cvs.get(0), scale)
            .add(
                "",
                Series.Style.LINE,
                xs,
                Fields.of(count, k -> field[k % grid.size()]),
                Fields.of(errors.length == 0 ? 0 : count, k -> errors[k % grid.size()]));
    plot =
        shade(plot, "unsampled", Guide.Kind.GREY, xs, k -> !landscape.sampled()[k % grid.size()]);
    double edge = Math.max(Double.MIN_NORMAL, Fields.max(shares) / 2);
    plot = shade(plot, "target", Guide.Kind.TARGET, xs, k -> shares[k % grid.size()] >= edge);
    for (Place place : places.stream().filter(shown).toList()) {
      plot =
          plot.add(
              new Mark(
                  place.kind(),
                  place.label(),
                  place.point()[0],
                  field[grid.nearest(place.point())]));
    }
    return plot;
  }

  /** Shades the runs of nodes that are in a set. */
  private Plot shade(Plot plot, String name, Guide.Kind kind, double[] xs, IntPredicate member) {
    Plot shaded = plot;
    double half = grid.spacing(0) / 2;
    for (int first = 0, next = 1; next <= xs.length; next++) {
      if (next == xs.length || member.test(next) != member.test(first)) {
        if (member.test(first)) {
          shaded =
              shaded.add(new Guide(name, kind, Double.NaN, xs[first] - half, xs[next - 1] + half));
        }
        first = next;
      }
    }
    return shaded;
  }
}
