package org.optbias.internal.hills;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Threads;

/**
 * Finds the grid that clipped adaptive hills when no input states it. The spacing and the offset of
 * the nodes are searched, one axis at a time, for the clipped sum that best follows what the run
 * felt: first over the early hills, and then more finely over later ones.
 */
public final class GridInference {
  /** The hills that each stage of the search takes. */
  private static final int[] STAGES = {300, 1200, 5000};

  /** Many more than the two unknowns of each axis, and few enough to try many grids. */
  private static final int PROBES = 100;

  /** The right grid leaves far less than this share of what whole hills leave unexplained. */
  private static final double CLEARLY_BETTER = 0.1;

  /** Grids have from one to this many cells in the usual width of a hill. */
  private static final double FINEST = 30;

  /** The first search moves the farthest node by this share of a cell at a time. */
  private static final double STEP = 0.25;

  /**
   * Something that is linear in the bias at a point.
   *
   * @param point the CVs
   * @param count the number of terms that acted
   * @param value a printed bias, or the logarithm of a tempered height
   */
  public record Probe(double[] point, int count, double value) {}

  /** The nodes of an axis: one lies at the origin. */
  private record Nodes(double origin, double spacing) {}

  /** A hill within reach of a probe. */
  private record Term(int probe, double value, double[] centre, double[] point, double[] extent) {}

  private final Hills hills;
  private final Nodes[] nodes;
  private final List<Term> terms = new ArrayList<>();
  private double[] values = new double[0];

  private GridInference(Hills hills) {
    this.hills = hills;
    nodes = new Nodes[hills.axes().size()];
    Arrays.setAll(
        nodes,
        d ->
            new Nodes(
                hills.axes().get(d).periodic() ? hills.axes().get(d).min() : 0, usualWidth(d) / 5));
  }

  /** The history clipped to the grid that its tempered heights show, if they show one. */
  static BiasHistory byHeights(BiasHistory history) {
    BiasHistory.Member member = history.members().get(0);
    Hills hills = member.hills();
    int first = hills.starts().length > 1 ? hills.starts()[1] : hills.size();
    List<Probe> probes = new ArrayList<>();
    for (int hill = 0; hill < first; hill += hills.hillsPerStep()) {
      probes.add(
          new Probe(
              hills.centre(hill), history.before(member, hill), Math.log(hills.height()[hill])));
    }
    return by(history, probes);
  }

  /** The history clipped to the grid that the probes show, if they show one. Counts must rise. */
  public static BiasHistory by(BiasHistory history, List<Probe> probes) {
    Hills hills = history.hills();
    if (!hills.adaptive()
        || hills.axes().size() > Limits.MODEL_CVS
        || history.isFileShared()
        || hills.deposition().clipping() != null) {
      return history;
    }
    Grid grid = new GridInference(hills).search(history.parts().get(0), probes);
    return grid == null ? history : history.map(own -> own.summedOn(grid));
  }

  private double usualWidth(int d) {
    return Fields.quantile(Fields.of(hills.size(), hill -> hills.spread(hill, d)), 0.5);
  }

  private @Nullable Grid search(Kernels kernels, List<Probe> probes) {
    for (int stage = 0; stage < STAGES.length; stage++) {
      int most = STAGES[stage];
      List<Probe> early = probes.stream().filter(probe -> probe.count() <= most).toList();
      load(kernels, early.size() < PROBES / 4 ? probes : early);
      for (int round = 0; round < 2 * nodes.length; round++) {
        int d = round % nodes.length;
        if (stage == 0) {
          choose(d, everywhere(d));
        }
        for (double step = STEP; step > STEP / 50 && !hills.axes().get(d).periodic(); step /= 3) {
          choose(d, nearby(d, step));
        }
      }
    }
    double whole = misfit(Fields.of(terms.size(), k -> terms.get(k).value()), -1, nodes[0]);
    return misfit(across(0), 0, nodes[0]) < CLEARLY_BETTER * whole ? grid() : null;
  }

  private void load(Kernels kernels, List<Probe> probes) {
    int count = Math.min(PROBES, probes.size());
    values = new double[count];
    terms.clear();
    double[][] extents = new double[hills.size()][];
    for (int j = 0; j < count; j++) {
      Probe probe = probes.get((int) ((long) j * probes.size() / count));
      values[j] = probe.value();
      for (int term = 0; term < probe.count(); term++) {
        int hill = kernels.hill()[term];
        double value = kernels.sum(probe.point(), term, term + 1);
        if (value != 0 && hill != Kernels.START) {
          extents[hill] = extents[hill] == null ? Clipping.extent(hills, hill) : extents[hill];
          double[] centre = hills.centre(hill);
          double[] image =
              Fields.of(
                  centre.length,
                  d -> centre[d] + hills.axes().get(d).difference(centre[d], probe.point()[d]));
          terms.add(new Term(j, value, centre, image, extents[hill]));
        }
      }
    }
  }

  /** The lowest and the highest centre of the loaded terms. */
  private double[] range(int d) {
    double[] centres = Fields.of(terms.size(), k -> terms.get(k).centre()[d]);
    return new double[] {Fields.min(centres), Fields.max(centres)};
  }

  private List<Nodes> everywhere(int d) {
    Axis axis = hills.axes().get(d);
    double width = usualWidth(d);
    double[] range = range(d);
    double length = axis.periodic() ? axis.length() : Math.max(width, range[1] - range[0]);
    double most = Math.min(FINEST * length / width, axis.periodic() ? 2000 : 400);
    List<Nodes> options = new ArrayList<>();
    for (double cells = Math.ceil(length / width);
        cells <= most;
        cells += axis.periodic() ? 1 : 2 * STEP) {
      for (double phase = 0; phase < (axis.periodic() ? STEP : 1); phase += STEP) {
        double spacing = length / cells;
        options.add(
            new Nodes(
                axis.periodic() ? axis.min() : (range[0] + range[1]) / 2 + phase * spacing,
                spacing));
      }
    }
    return options;
  }

  private List<Nodes> nearby(int d, double step) {
    Nodes now = nodes[d];
    double[] range = range(d);
    double cells = Math.max(1, (range[1] - range[0]) / now.spacing() / 2);
    List<Nodes> options = new ArrayList<>();
    for (int i = -2; i <= 2; i++) {
      for (int j = -3; j <= 3; j++) {
        options.add(
            new Nodes(
                now.origin() + i * step * now.spacing(),
                now.spacing() * Math.exp(j * step / cells)));
      }
    }
    return options;
  }

  private void choose(int d, List<Nodes> options) {
    Threads.stopIfCancelled();
    double[] others = across(d);
    double least = misfit(others, d, nodes[d]);
    for (Nodes option : options) {
      double misfit = misfit(others, d, option);
      if (misfit < least) {
        least = misfit;
        nodes[d] = option;
      }
    }
  }

  /** Each term, clipped along all axes but one. */
  private double[] across(int skipped) {
    return Fields.of(
        terms.size(),
        k ->
            IntStream.range(0, nodes.length)
                .filter(d -> d != skipped)
                .mapToDouble(d -> factor(terms.get(k), d, nodes[d]))
                .reduce(terms.get(k).value(), (a, b) -> a * b));
  }

  private static double factor(Term term, int d, Nodes nodes) {
    double cell = Math.floor((term.centre()[d] - nodes.origin()) / nodes.spacing());
    double beyond =
        Math.abs((term.point()[d] - nodes.origin()) / nodes.spacing() - cell)
            - Math.ceil(term.extent()[d] / nodes.spacing());
    return beyond <= 0 ? 1 : beyond >= 1 ? 0 : 1 - Clipping.step(beyond);
  }

  /** What a line through the sums leaves of the values, with the terms clipped along d, if any. */
  private double misfit(double[] others, int d, Nodes option) {
    double[] sums = new double[values.length];
    for (int k = 0; k < others.length; k++) {
      Term term = terms.get(k);
      sums[term.probe()] +=
          d < 0 || others[k] == 0 ? others[k] : others[k] * factor(term, d, option);
    }
    double[] x = Fields.centred(sums);
    double[] y = Fields.centred(values);
    return Math.sqrt(
        Math.max(0, Fields.dot(y, y) - Math.pow(Fields.dot(x, y), 2) / Fields.dot(x, x)));
  }

  /** The grid of these nodes that holds every hill; null if it is beyond the limits. */
  private @Nullable Grid grid() {
    List<Axis> axes = new ArrayList<>();
    int[] bins = new int[nodes.length];
    double size = 1;
    for (int d = 0; d < bins.length; d++) {
      Axis axis = hills.axes().get(d);
      double[] reach = HillSum.reach(hills, d);
      double spacing = nodes[d].spacing();
      double min =
          nodes[d].origin() + spacing * Math.floor((reach[0] - nodes[d].origin()) / spacing);
      bins[d] =
          (int)
              (axis.periodic()
                  ? Math.rint(axis.length() / spacing)
                  : Math.ceil((reach[1] - min) / spacing));
      axes.add(axis.periodic() ? axis : Axis.bounded(axis.name(), min, min + bins[d] * spacing));
      size *= bins[d] >= 2 && bins[d] < Limits.AXIS_NODES ? bins[d] + 1 : Double.POSITIVE_INFINITY;
    }
    return size <= Limits.GRID_NODES ? Grid.withBins(axes, bins) : null;
  }
}
