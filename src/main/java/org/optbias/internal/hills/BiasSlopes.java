package org.optbias.internal.hills;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Threads;

/**
 * The slopes of the bias that samples felt, less those of the bias's mean over the samples' times.
 * That mean is smooth and known everywhere, so only the small remainder has to be averaged.
 *
 * @param grid nodes that resolve the hills
 * @param mean the mean bias on them, in energy units
 * @param slopes for each sample and CV, the slope of the felt bias less that of the mean
 * @param widths the usual width of a hill along each CV
 */
public record BiasSlopes(Grid grid, double[] mean, double[][] slopes, double[] widths) {
  /** Any smooth function near the mean serves, so the mean is taken over this many moments. */
  private static final int MOMENTS = 64;

  /** The step of the central differences, in cells; the interpolation is cubic within a cell. */
  private static final double STEP = 0.1;

  /**
   * A sample.
   *
   * @param history the bias that acted on it
   * @param count the number of that history's terms that acted
   * @param point its values of the history's CVs
   */
  public record Felt(BiasHistory history, int count, double[] point) {}

  /** The slopes at samples whose histories have the same CVs; null if no grid is affordable. */
  public static @Nullable BiasSlopes of(List<Felt> samples) {
    Map<Path, List<Integer>> byHistory = new LinkedHashMap<>();
    for (int k = 0; k < samples.size(); k++) {
      Path file = samples.get(k).history().hills().file();
      byHistory.computeIfAbsent(file, key -> new ArrayList<>()).add(k);
    }
    Hills all =
        Hills.join(
            byHistory.values().stream()
                .map(own -> samples.get(own.get(0)).history().hills())
                .toList());
    Grid grid = Replay.ownGrid(all);
    if (grid == null) {
      return null;
    }
    double[] widths =
        Fields.of(
            grid.dimension(),
            d -> Fields.quantile(Fields.of(all.size(), hill -> all.spread(hill, d)), 0.5));
    BiasSlopes result =
        new BiasSlopes(
            grid, new double[grid.size()], new double[samples.size()][grid.dimension()], widths);
    byHistory.values().forEach(own -> result.replay(samples, own));
    Stencil cubic = Stencil.cubic(grid);
    for (int k = 0; k < samples.size(); k++) {
      result.addSlopes(cubic, result.mean, -1, samples.get(k).point(), result.slopes[k]);
    }
    return result;
  }

  /** Lays the hills of one history, and reads the slopes at its samples as their time comes. */
  private void replay(List<Felt> samples, List<Integer> own) {
    own.sort(Comparator.comparingInt(k -> samples.get(k).count()));
    KernelGrid sum =
        new KernelGrid(
            grid, samples.get(own.get(0)).history().parts().get(0), false, hill -> false);
    Stencil cubic = Stencil.cubic(grid);
    int moments = Math.min(MOMENTS, own.size());
    int moment = 0;
    int laid = 0;
    for (int rank = 0; rank < own.size(); rank++) {
      Felt sample = samples.get(own.get(rank));
      while (laid < sample.count()) {
        sum.add(laid++);
      }
      addSlopes(cubic, sum.values(), 1, sample.point(), slopes[own.get(rank)]);
      if (rank == (int) ((moment + 0.5) * own.size() / moments)) {
        Threads.stopIfCancelled();
        Fields.add(
            mean, Fields.scaled(sum.values(), (double) own.size() / moments / samples.size()));
        moment++;
      }
    }
  }

  private void addSlopes(Stencil cubic, double[] field, int sign, double[] point, double[] target) {
    for (int d = 0; d < point.length; d++) {
      double middle = point[d];
      double step = STEP * grid.spacing(d);
      point[d] = middle + step;
      double above = cubic.at(point).read(field);
      point[d] = middle - step;
      target[d] += sign * (above - cubic.at(point).read(field)) / (2 * step);
      point[d] = middle;
    }
  }
}
