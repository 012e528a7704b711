package org.optbias.internal.sampling;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.model.Coverage;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/**
 * Tests whether a bias changed slowly enough for V - c(t) to be a weight. If it did, samples at the
 * same place have nearly the same weight, whenever they were taken.
 */
final class WeightScatter {
  /**
   * Below this scatter, in kT, runs with known answers showed no systematic error beyond their
   * error bars; above it, differences came out too small by up to 1 kT.
   */
  private static final double TOLERATED = 0.55;

  /** Bins along an axis in one, two and three CVs, over which a log weight is nearly linear. */
  private static final int[] BINS = {96, 48, 24};

  /** Each pass takes the local mean of what the passes before it left. */
  private static final int PASSES = 4;

  /** These give the scatter to a percent or two. */
  private static final int SURVEYED = 30_000;

  /** The standard deviation of a Gaussian over its median absolute value. */
  private static final double PER_MEDIAN = 1.4826;

  private WeightScatter() {}

  /** Doubts weights that scatter. The samples' axes must include the biased CVs. */
  static void check(Samples samples, boolean hasHills, Notes notes) {
    double scatter = of(samples);

    if (scatter > TOLERATED) {
      notes.doubt(
          "The bias changes too fast for its weights: at the same place they scatter by "
              + Words.number(scatter, 2)
              + " kT, so differences of free energy come out too small. "
              + (hasHills
                  ? "A free energy or a fit from this run integrates the mean force instead."
                  : "Add the HILLS file if the bias is one METAD on printed CVs; otherwise run with"
                      + " lower or rarer hills."));
    }
  }

  private static double of(Samples samples) {
    int[] bins = new int[samples.axes().size()];
    Arrays.fill(bins, BINS[bins.length - 1]);
    Grid grid = Grid.withBins(Coverage.box(samples), bins);
    double[] counts = Coverage.counts(samples.cursor(SURVEYED), grid);
    double[] mean = new double[grid.size()];
    Stencil hat = Stencil.linear(grid);
    for (int pass = 0; pass < PASSES; pass++) {
      double[] rest = new double[mean.length];
      for (Samples.Cursor sample = samples.cursor(SURVEYED); sample.next(); ) {
        hat.at(sample.point()).add(rest, sample.logWeight() - hat.read(mean));
      }
      Fields.add(
          mean, Fields.of(mean.length, node -> counts[node] > 0 ? rest[node] / counts[node] : 0));
    }
    DoubleStream.Builder gaps = DoubleStream.builder();
    for (Samples.Cursor sample = samples.cursor(SURVEYED); sample.next(); ) {
      gaps.add(Math.abs(sample.logWeight() - hat.at(sample.point()).read(mean)));
    }
    return PER_MEDIAN * Fields.quantile(gaps.build().toArray(), 0.5);
  }
}
