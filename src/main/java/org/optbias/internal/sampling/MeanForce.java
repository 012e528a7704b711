package org.optbias.internal.sampling;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.hills.BiasSlopes;
import org.optbias.internal.model.Bootstrap;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Growth;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Stretch;
import org.optbias.internal.table.Block;

/**
 * Weights by mean-force integration (Marinova and Salvalaglio, J. Chem. Phys. 151, 164115).
 *
 * <p>Averaged over time, the flux through CV space vanishes, so grad F = -mean(grad V) - kT grad ln
 * rho, with the local mean over the samples and rho their density. If W is the integral of that
 * mean slope, exp(W / kT) is each sample's weight. It needs neither c(t) nor a slow bias.
 *
 * @param integrated the samples with those weights
 * @param averaged the samples weighted by the time average of the bias, which is W's first guess
 */
record MeanForce(Samples integrated, Samples averaged) {
  /** The slopes of more samples than this add nothing, since far fewer are independent. */
  private static final int MOST_SAMPLES = 100_000;

  /**
   * Cells per hill width in one, two and three CVs. What is integrated varies over a hill's width.
   */
  private static final double[] CELLS_PER_WIDTH = {3, 1.5, 0.8};

  /** The cells that are solved for in a small part of a second. */
  private static final double[] MOST_CELLS = {4000, 10_000, 6000};

  /** Cubic interpolation needs four. */
  private static final int FEWEST_CELLS = 4;

  /** The weights of samples under hills; null if the hills' CVs are too many or not all finite. */
  static @Nullable MeanForce of(Samples samples, Map<Block, Growth.Laid> hills, double kt) {
    List<BiasSlopes.Felt> felt = new ArrayList<>();
    IntStream.Builder blocks = IntStream.builder();
    List<Axis> axes = laid(hills, samples.stretches().get(0)).history().axes();
    Samples biased = samples.on(axes);
    for (Samples.Cursor sample = biased.cursor(MOST_SAMPLES); sample.next(); ) {
      Growth.Laid laid = laid(hills, sample.stretch());
      felt.add(
          new BiasSlopes.Felt(laid.history(), laid.counts()[sample.row()], sample.point().clone()));
      blocks.add(sample.slice(Bootstrap.BLOCKS));
    }
    BiasSlopes slopes = biased.isFinite() ? BiasSlopes.of(felt) : null;
    if (slopes == null) {
      return null;
    }
    Grid grid = cells(slopes);
    SlopeIntegral integral = new SlopeIntegral(grid);
    int[] block = blocks.build().toArray();
    for (int k = 0; k < block.length; k++) {
      integral.add(felt.get(k).point(), Fields.scaled(slopes.slopes()[k], 1 / kt), block[k]);
    }
    SlopeIntegral.Solution rest = integral.solve();
    IdentityHashMap<Block, double[]> averaged = new IdentityHashMap<>();
    IdentityHashMap<Block, double[]> integrated = new IdentityHashMap<>();
    hills.forEach(
        (rows, laid) -> {
          averaged.put(rows, laid.fixed().clone());
          integrated.put(rows, laid.fixed().clone());
        });
    Stencil fine = Stencil.cubic(slopes.grid());
    Stencil coarse = Stencil.cubic(grid);
    for (Samples.Cursor sample = biased.cursor(); sample.next(); ) {
      double mean = fine.at(sample.point()).read(slopes.mean()) / kt;
      Block rows = sample.stretch().block();
      requireNonNull(averaged.get(rows))[sample.row()] += mean;
      requireNonNull(integrated.get(rows))[sample.row()] +=
          mean + coarse.at(sample.point()).read(rest.values());
    }
    return new MeanForce(
        samples.weighted(integrated, response(grid, rest.changes())),
        samples.weighted(averaged, null));
  }

  private static Growth.Laid laid(Map<Block, Growth.Laid> hills, Stretch stretch) {
    return requireNonNull(hills.get(stretch.block()));
  }

  private static Grid cells(BiasSlopes slopes) {
    List<Axis> axes = slopes.grid().axes();
    int n = axes.size();
    double[] spans = Fields.of(n, d -> axes.get(d).length() / slopes.widths()[d]);
    double volume = Arrays.stream(spans).reduce(1, (a, b) -> a * b);
    double density =
        Math.min(CELLS_PER_WIDTH[n - 1], Math.pow(MOST_CELLS[n - 1] / volume, 1.0 / n));
    return Grid.withBins(
        axes,
        Arrays.stream(spans)
            .mapToInt(span -> (int) Math.max(FEWEST_CELLS, Math.ceil(span * density)))
            .toArray());
  }

  private static Samples.Response response(Grid grid, double[][] changes) {
    List<String> names = Axis.names(grid.axes());
    return (stretch, row) ->
        changes[
            grid.nearest(Fields.of(names.size(), d -> stretch.block().column(names.get(d))[row]))];
  }
}
