package org.optbias.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.optbias.InputException;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Filter;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Setting;

/** Where the samples are: the box and grid that suit them, and the ground that they cover. */
public final class Coverage {
  /** Bins across the sampled part of an axis, in one, two and three CVs. */
  private static final int[] BINS = {512, 104, 34};

  /** The least distance to which a sample vouches for the ground, in cells of such a grid. */
  private static final int[] REACH = {5, 4, 1};

  /** Sampled nodes in three CVs, which the elimination handles in about a second. */
  private static final double NODES_3D = 36_000;

  /** Beyond this many nodes for each sample, a grid resolves only noise. */
  private static final double NODES_PER_SAMPLE = 10;

  /** With fewer nodes, a usual well is narrower than a cell. */
  private static final double FEWEST_NODES_3D = 14_000;

  /** Ten for each node of the largest usual grid; more would cover nothing new. */
  private static final int SURVEY_SAMPLES = 400_000;

  /** Fine enough to tell a quarter of a period from a half. */
  private static final int SURVEY_BINS = 64;

  /** Two wells and a barrier need at least these, and cubic interpolation needs four. */
  private static final int FEWEST_BINS = 8;

  private Coverage() {}

  /** The axes with the samples' own range on the CVs that are not periodic. */
  public static List<Axis> box(Samples samples) {
    List<Axis> axes = new ArrayList<>();
    for (Axis axis : samples.axes()) {
      double[] range = samples.range(axes.size());
      axes.add(axis.periodic() ? axis : Axis.bounded(axis.name(), range[0], range[1]));
    }
    return axes;
  }

  /** A grid that resolves the sampled part of the box. */
  public static Grid grid(Samples samples, List<Axis> box) {
    int dimension = box.size();
    int[] bins = new int[dimension];
    Arrays.setAll(
        bins, d -> (int) Math.round(BINS[dimension - 1] / occupancy(samples, box.get(d), d)));
    Grid grid = Grid.withBins(box, bins);
    if (dimension < 3) {
      return grid;
    }
    double scale =
        Math.min(
            1.5,
            Math.cbrt(
                Math.max(FEWEST_NODES_3D, Math.min(NODES_3D, NODES_PER_SAMPLE * samples.count()))
                    / Math.max(1, covered(samples, grid))));
    scale = Math.min(scale, 0.9 * Math.cbrt((double) Limits.MODEL_NODES / grid.size()));
    double factor = scale;
    Arrays.setAll(bins, d -> (int) Math.round(bins[d] * factor));
    return Grid.withBins(box, bins);
  }

  /** Refuses a grid that is too coarse to model anything, or too fine to solve in minutes. */
  public static void checkSize(Samples samples, Grid grid) {
    checkSize(grid, () -> covered(samples, grid));
  }

  /** The same check, given the number of sampled nodes. */
  public static void checkSize(Grid grid, IntSupplier covered) {
    if (IntStream.range(0, grid.dimension()).anyMatch(d -> grid.bins(d) < FEWEST_BINS)) {
      throw new InputException(
          "a model needs at least " + FEWEST_BINS + " bins on each axis; raise " + Setting.BINS);
    }
    if (grid.size() > Limits.MODEL_NODES
        || IntStream.range(0, grid.dimension())
            .anyMatch(d -> grid.nodes(d) > Limits.MODEL_AXIS_NODES)
        || (grid.dimension() == 3 && covered.getAsInt() > Limits.MODEL_NODES_3D)) {
      throw new InputException(
          "a model is limited to "
              + Limits.MODEL_AXIS_NODES
              + " nodes on an axis, "
              + Limits.MODEL_NODES
              + " in all, and "
              + Limits.MODEL_NODES_3D
              + " sampled ones in three CVs; lower "
              + Setting.BINS);
    }
  }

  private static int covered(Samples samples, Grid grid) {
    return Fields.members(sampled(grid, counts(samples.cursor(SURVEY_SAMPLES), grid))).length;
  }

  /**
   * The share of a periodic axis that has samples, in steps that a shift of the CV rarely moves.
   */
  private static double occupancy(Samples samples, Axis axis, int d) {
    if (!axis.periodic()) {
      return 1;
    }
    Grid line = new Grid(List.of(axis), SURVEY_BINS);
    boolean[] seen = new boolean[SURVEY_BINS];
    for (Samples.Cursor sample = samples.cursor(SURVEY_SAMPLES); sample.next(); ) {
      seen[(int) line.position(0, sample.point()[d]) % SURVEY_BINS] = true;
    }
    double share = (double) Fields.members(seen).length / SURVEY_BINS;
    return share > 0.6 || samples.count() < 10 * SURVEY_BINS ? 1 : share > 0.3 ? 0.5 : 0.25;
  }

  /** The number of samples at each node, binned with hat functions. */
  public static double[] counts(Samples.Cursor sample, Grid grid) {
    double[] counts = new double[grid.size()];
    Stencil hat = Stencil.linear(grid);
    while (sample.next()) {
      if (grid.contains(sample.point())) {
        hat.at(sample.point()).add(counts, 1);
      }
    }
    return counts;
  }

  /** How many cells from a sample the ground counts as sampled; more where samples are few. */
  static int[] reach(Grid grid, double count) {
    int dimension = grid.dimension();
    double spacing = 0.5 * Math.pow(10 / Math.max(count, 10), 1.0 / dimension);
    double least = (double) REACH[dimension - 1] / BINS[dimension - 1];
    int fewest = IntStream.range(0, dimension).map(grid::bins).min().orElseThrow();
    int[] reach = new int[dimension];
    Arrays.fill(
        reach, (int) Math.max(1, Math.round(fewest * Math.min(0.1, Math.max(least, spacing)))));
    return reach;
  }

  /** The nodes within reach of a sample. */
  static boolean[] sampled(Grid grid, double[] counts) {
    double[] near = Filter.box(grid, reach(grid, Fields.sum(counts))).apply(counts);
    return Fields.where(near.length, node -> near[node] >= 0.5);
  }
}
