package org.optbias.internal.model;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.optbias.Measurement;
import org.optbias.internal.grid.Filter;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Wham;

/**
 * A block bootstrap in time, carried out to first order.
 *
 * <p>Every trajectory is cut into equal slices, and block b holds slice b of each. Drawing a block
 * once more changes the density by its local share of the samples, and a result by that change
 * times the result's sensitivity. The variance over all resamplings is then a sum of squares over
 * the blocks, so no replica has to be fitted and no random number drawn.
 */
public final class Bootstrap {
  private static final int BLOCKS = 32;
  private static final int FEWEST_BLOCKS = 8;
  private static final double LARGEST_EXPONENT = 100;

  /** The halves of a run drift apart if they differ by this many of their own standard errors. */
  private static final double DRIFT = 3.5;

  private final Landscape landscape;

  /** For each block, the relative change of the density at each node. */
  private final double[][] changes;

  /**
   * What the blocks say about one result.
   *
   * @param error its standard error
   * @param drift its value from the second half of the run less that from the first, if that is
   *     significant, and otherwise 0
   */
  public record Spread(double error, double drift) {}

  /** Prepares the blocks of the samples that a landscape was fitted to. */
  public Bootstrap(Samples samples, Landscape landscape) {
    this.landscape = landscape;
    Grid grid = landscape.grid();
    changes = new double[BLOCKS][grid.size()];
    Wham wham = samples.windows().orElse(null);
    int windows = wham == null ? 0 : wham.size();
    double[][] byWindow = new double[windows][grid.size()];
    double[][] excess = new double[BLOCKS][windows];
    double[] shares = new double[windows];
    Stencil hat = Stencil.linear(grid);
    for (Samples.Cursor sample = samples.cursor(); sample.next(); ) {
      int block = sample.slice(BLOCKS);
      double weight = 0;
      hat.at(sample.point());
      if (grid.contains(sample.point())) {
        weight =
            Math.exp(Math.min(LARGEST_EXPONENT, sample.logWeight() + hat.read(landscape.energy())));
        hat.add(changes[block], weight);
      }
      if (wham != null) {
        double inner =
            wham.innerWeight(
                sample.stretch(),
                sample.row(),
                wham.shares(sample.stretch(), sample.row(), shares));
        excess[block][sample.stretch().walker()] -= inner;
        for (int k = 0; k < windows; k++) {
          excess[block][k] += inner * shares[k];
          if (shares[k] > 0) {
            hat.add(byWindow[k], weight * shares[k]);
          }
        }
      }
    }
    double[] total = new double[grid.size()];
    for (int b = 0; b < BLOCKS; b++) {
      Fields.add(total, changes[b]);
      // A block also moves the windows' free energies, and with them every weight.
      double[] response = wham == null ? new double[0] : wham.response(excess[b]);
      for (int k = 0; k < windows; k++) {
        double[] window = byWindow[k];
        double factor = -response[k];
        Fields.add(changes[b], Fields.of(total.length, node -> factor * window[node]));
      }
    }
    localShares(grid, total, samples.count());
  }

  private void localShares(Grid grid, double[] total, long count) {
    int[] reach = Coverage.reach(grid, (double) count);
    Filter filter = Filter.gaussian(grid, Fields.of(reach.length, d -> 0.6 * reach[d]));
    double[] around = filter.apply(total);
    IntStream.range(0, BLOCKS)
        .parallel()
        .forEach(
            b -> {
              changes[b] = filter.apply(changes[b]);
              for (int node = 0; node < around.length; node++) {
                changes[b][node] =
                    around[node] > 0 ? changes[b][node] / around[node] : 1.0 / BLOCKS;
              }
            });
  }

  /** The weighted mean of a function of the CVs, with its error. */
  public static Measurement mean(Samples samples, ToDoubleFunction<double[]> observable) {
    double[] sums = new double[BLOCKS];
    double[] weights = new double[BLOCKS];
    for (Samples.Cursor sample = samples.cursor(); sample.next(); ) {
      double weight = Math.exp(sample.logWeight());
      sums[sample.slice(BLOCKS)] += weight * observable.applyAsDouble(sample.point());
      weights[sample.slice(BLOCKS)] += weight;
    }
    double total = Fields.sum(weights);
    double mean = Fields.sum(sums) / total;
    return new Measurement(
        mean, error(Fields.of(BLOCKS, b -> (sums[b] - mean * weights[b]) / total)));
  }

  /** The spread of a result, given its derivative by the log density at each node. */
  public Spread spread(double[] sensitivity) {
    double[] influence =
        Fields.centred(Fields.of(BLOCKS, b -> Fields.dot(changes[b], sensitivity)));
    double[] early = Arrays.copyOf(influence, BLOCKS / 2);
    double[] late = Arrays.copyOfRange(influence, BLOCKS / 2, BLOCKS);
    double gap = Fields.sum(late) - Fields.sum(early);
    double noise = Math.hypot(error(Fields.centred(early)), error(Fields.centred(late)));
    return new Spread(error(influence), Math.abs(gap) > DRIFT * noise ? 2 * gap : 0);
  }

  /** For each block, how much a result changes if only the blocks up to that one are used. */
  public double[] running(double[] sensitivity) {
    double[] influence =
        Fields.centred(Fields.of(BLOCKS, b -> Fields.dot(changes[b], sensitivity)));
    return Fields.of(BLOCKS, b -> Fields.sum(Arrays.copyOf(influence, b + 1)) * BLOCKS / (b + 1));
  }

  /** The standard error of F / kT at each node, with the total probability held at 1. */
  public double[] energyErrors() {
    double[] mass = landscape.probabilities();
    double[] means = Fields.of(BLOCKS, b -> Fields.dot(changes[b], mass));
    double[] influence = new double[BLOCKS];
    double[] errors = new double[mass.length];
    for (int node = 0; node < errors.length; node++) {
      for (int b = 0; b < BLOCKS; b++) {
        influence[b] = changes[b][node] - means[b];
      }
      errors[node] = error(Fields.centred(influence));
    }
    return errors;
  }

  /** Joins neighbouring blocks for as long as they are correlated, in either sense. */
  static double error(double[] influence) {
    double[] blocks = influence;
    while (blocks.length > FEWEST_BLOCKS && correlated(blocks)) {
      double[] fine = blocks;
      blocks = Fields.of(fine.length / 2, b -> fine[2 * b] + fine[2 * b + 1]);
    }
    return Math.sqrt(Fields.dot(blocks, blocks) * blocks.length / (blocks.length - 1));
  }

  private static boolean correlated(double[] blocks) {
    double product = 0;
    for (int b = 1; b < blocks.length; b++) {
      product += blocks[b - 1] * blocks[b];
    }
    // Centring alone gives uncorrelated blocks a correlation of -1 / n.
    double correlation = product / Fields.dot(blocks, blocks) + 1.0 / blocks.length;
    return Math.abs(correlation) > 1 / Math.sqrt(blocks.length);
  }
}
