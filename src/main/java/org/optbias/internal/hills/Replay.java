package org.optbias.internal.hills;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Progress;

/** Lays a history's hills again, to find the bias that each sample felt and the offset c(t). */
public final class Replay {
  /** The most pairs of a sample and a hill that are summed one by one, quickly or precisely. */
  private static final double QUICK_PAIRS = 3e7;

  /** Beyond this many pairs of a row and a hill, the exact sum takes minutes. */
  private static final double PRECISE_PAIRS = 1e10;

  /** The most node updates that c(t) after every hill may cost. */
  private static final double PRECISE_UPDATES = 1.5e9;

  /** Nodes per hill width in one, two and three CVs, and the fewest that still resolve a hill. */
  private static final double[] NODES_PER_WIDTH = {16, 4, 2.5};

  /** With fewer nodes in a hill's width, interpolation no longer follows a hill. */
  private static final double FEWEST_PER_WIDTH = 1.5;

  /** 32 MB for each copy of the grid. */
  private static final int MOST_NODES = 4_000_000;

  /**
   * Samples at which the bias is wanted.
   *
   * @param cvs the columns of the history's CVs
   * @param counts for each row, the number of terms that acted; never falling
   * @param bias receives the bias of each row
   */
  public record Query(double[][] cvs, int[] counts, double[] bias) {
    double[] point(int row) {
      return Fields.of(cvs.length, d -> cvs[d][row]);
    }
  }

  private final BiasHistory history;
  private final double kt;
  private final boolean precise;
  private final Progress progress;

  /**
   * A precise replay sums exactly and finds c(t) after every hill, as far as that is affordable.
   */
  public Replay(BiasHistory history, double kt, boolean precise, Progress progress) {
    this.history = history;
    this.kt = kt;
    this.precise = precise;
    this.progress = progress;
  }

  /** Whether c(t) can come from sums over a grid, and not only from trajectory reweighting. */
  public boolean hasGridOffset() {
    return !history.isParallel() && ownGrid(history.hills()) != null;
  }

  /**
   * Fills in the queries and returns c(t) after each number of terms.
   *
   * @param runGrid the grid of the run, over which PLUMED's own c(t) sums, if known
   */
  public double[] run(List<Query> queries, @Nullable Grid runGrid) {
    boolean clipped = history.hills().deposition().clipping() != null;
    Grid grid = ownGrid(history.hills());
    if (grid == null || history.isParallel()) {
      return runIteratively(queries);
    }
    if (!isSummedExactly(queries) && (runGrid == null || !precise || clipped)) {
      return sweep(history.parts().get(0), grid, queries, true);
    }
    fill(queries);
    return sweep(
        history.parts().get(0), runGrid != null && precise ? runGrid : grid, List.of(), true);
  }

  /** The same, with c(t) by iterative trajectory reweighting. */
  public double[] runIteratively(List<Query> queries) {
    fill(queries);
    return IterativeOffset.of(history, kt);
  }

  private boolean isSummedExactly(List<Query> queries) {
    double pairs =
        queries.stream()
            .mapToDouble(query -> Arrays.stream(query.counts()).asLongStream().sum())
            .sum();
    return history.hills().deposition().clipping() == null
        && pairs <= (precise ? PRECISE_PAIRS : QUICK_PAIRS);
  }

  private void fill(List<Query> queries) {
    if (isSummedExactly(queries)) {
      sumExactly(queries);
    } else {
      sumOnGrids(queries);
    }
  }

  private void sumExactly(List<Query> queries) {
    long total = queries.stream().mapToLong(query -> query.counts().length).sum();
    AtomicLong done = new AtomicLong();
    for (Query query : queries) {
      int rows = query.counts().length;
      int lanes = 16;
      // Later rows cost more, so each lane takes rows from the whole run.
      IntStream.range(0, lanes)
          .parallel()
          .forEach(
              lane -> {
                for (int row = lane; row < rows; row += lanes) {
                  query.bias()[row] =
                      history.exact(query.point(row), new int[] {query.counts()[row]}, kt)[0];
                  progress.report("summing hills", (double) done.incrementAndGet() / total);
                }
              });
    }
  }

  private void sumOnGrids(List<Query> queries) {
    List<List<Query>> byPart = new ArrayList<>();
    for (Kernels part : history.parts()) {
      int p = byPart.size();
      Grid grid = ownGrid(part.hills());
      if (grid == null) {
        sumExactly(queries);
        return;
      }
      byPart.add(
          queries.stream()
              .map(
                  query ->
                      new Query(
                          history.isParallel() ? new double[][] {query.cvs()[p]} : query.cvs(),
                          query.counts(),
                          p == 0 ? query.bias() : new double[query.bias().length]))
              .toList());
      sweep(part, grid, byPart.get(p), false);
    }
    for (int q = 0; q < queries.size() && history.isParallel(); q++) {
      int query = q;
      Arrays.setAll(
          queries.get(q).bias(),
          row ->
              BiasHistory.combine(
                  Fields.of(byPart.size(), p -> byPart.get(p).get(query).bias()[row]), kt));
    }
  }

  private double[] sweep(Kernels kernels, Grid grid, List<Query> queries, boolean withOffset) {
    // Clipped hills have edges one cell wide, which only PLUMED's own spline puts in their place.
    boolean clipped = kernels.hills().deposition().clipping() != null;
    KernelGrid sum = new KernelGrid(grid, kernels, clipped, hill -> false);
    Tabulated spline = sum.table();
    double[] gradient = new double[grid.dimension()];
    GridOffset offset = new GridOffset(sum, kt);
    int[] checkpoints = withOffset ? checkpoints(kernels, grid) : new int[] {0, kernels.size()};
    double[] offsets = new double[checkpoints.length];
    Stencil stencil = Stencil.cubic(grid);
    double[] point = new double[grid.dimension()];
    int[] rows = new int[queries.size()];
    PriorityQueue<Integer> waiting =
        new PriorityQueue<>(Comparator.comparingInt(q -> queries.get(q).counts()[rows[q]]));
    IntStream.range(0, rows.length).forEach(waiting::add);
    int next = 1;
    for (int count = 0; count <= kernels.size(); count++) {
      while (!waiting.isEmpty()
          && queries.get(waiting.element()).counts()[rows[waiting.element()]] <= count) {
        int q = waiting.remove();
        Query query = queries.get(q);
        for (; rows[q] < query.counts().length && query.counts()[rows[q]] <= count; rows[q]++) {
          for (int d = 0; d < point.length; d++) {
            point[d] = query.cvs()[d][rows[q]];
          }
          query.bias()[rows[q]] =
              clipped ? spline.evaluate(point, gradient) : stencil.at(point).read(sum.values());
        }
        if (rows[q] < query.counts().length) {
          waiting.add(q);
        }
      }
      if (count > 0 && count == checkpoints[next]) {
        int latest = Math.abs(Arrays.binarySearch(kernels.position(), count - 1) + 1) - 1;
        offsets[next++] = offset.current(kernels.hills().biasFactor()[Math.max(0, latest)]);
        progress.report("replaying hills", (double) count / kernels.size());
      }
      if (count < kernels.size()) {
        sum.add(count);
      }
    }
    return Checkpoints.interpolate(checkpoints, offsets);
  }

  private int[] checkpoints(Kernels kernels, Grid grid) {
    double touched = grid.nodes(0);
    for (int d = 1; d < grid.dimension(); d++) {
      double reach = Shape.REACH * kernels.hills().spread(kernels.hills().size() / 2, d);
      touched *= Math.min(grid.nodes(d), 2 * reach / grid.spacing(d) + 1);
    }
    boolean everyHill = precise && touched * kernels.size() < PRECISE_UPDATES;
    return Checkpoints.spaced(kernels.size(), everyHill ? 0 : grid.size() > 50_000 ? 0.03 : 0.01);
  }

  /** A grid that holds every hill and resolves the narrow ones; null if there is none to afford. */
  static @Nullable Grid ownGrid(Hills hills) {
    int dimension = hills.axes().size();
    Clipping clipping = hills.deposition().clipping();
    Tabulated start = hills.deposition().start();
    if (clipping != null) {
      return clipping.grid();
    }
    if (dimension > Limits.MODEL_CVS) {
      return null;
    }
    List<Axis> axes = new ArrayList<>();
    double[] widths = new double[dimension];
    int stride = 1 + hills.size() / 2000;
    for (Axis axis : hills.axes()) {
      int d = axes.size();
      double[] reach = HillSum.reach(hills, d);
      if (start != null) {
        reach[0] = Math.min(reach[0], start.grid().axis(d).min());
        reach[1] = Math.max(reach[1], start.grid().axis(d).max());
      }
      axes.add(axis.periodic() ? axis : Axis.bounded(axis.name(), reach[0], reach[1]));
      double narrow =
          Fields.quantile(
              Fields.of((hills.size() + stride - 1) / stride, i -> hills.slice(i * stride, d)),
              0.1);
      widths[d] = Math.max(2, axes.get(d).length() / narrow);
    }
    double volume = Arrays.stream(widths).reduce(1, (a, b) -> a * b);
    double density =
        Math.min(NODES_PER_WIDTH[dimension - 1], Math.pow(MOST_NODES / volume, 1.0 / dimension));
    density = Math.min(density, (Limits.AXIS_NODES - 2) / Fields.max(widths));
    if (!(density >= FEWEST_PER_WIDTH) || axes.stream().anyMatch(axis -> !(axis.length() > 0))) {
      return null;
    }
    int[] bins = new int[dimension];
    for (int d = 0; d < dimension; d++) {
      bins[d] = (int) Math.ceil(widths[d] * density - 1e-6);
    }
    return Grid.withBins(axes, bins);
  }

  /**
   * The mean of the bias over a series of moments, each given by its number of terms. This is the
   * static bias that stands for a replica of bias exchange.
   */
  public static ToDoubleFunction<double[]> averaged(BiasHistory history, int[] counts) {
    Kernels kernels = history.parts().get(0);
    double[] share = new double[kernels.size() + 1];
    for (int count : counts) {
      share[count] += 1.0 / counts.length;
    }
    for (int count = kernels.size() - 1; count >= 0; count--) {
      share[count] += share[count + 1];
    }
    Kernels mean = kernels.weighted(term -> share[term + 1]);
    Grid grid = ownGrid(kernels.hills());
    if (grid == null) {
      return point -> mean.sum(point, 0, mean.size());
    }
    KernelGrid sum = new KernelGrid(grid, mean, false, hill -> false);
    IntStream.range(0, mean.size()).forEach(sum::add);
    Stencil stencil = Stencil.cubic(grid);
    return point -> stencil.at(point).read(sum.values());
  }
}
