package org.optbias.internal.model;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.optbias.Measurement;
import org.optbias.internal.grid.Filter;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Wham;
import org.optbias.internal.support.Threads;

/**
 * Resampling of a run's blocks of time.
 *
 * <p>Every trajectory is cut into equal slices, and block b holds slice b of each. Without a block
 * the density falls by that block's local share, and the weights shift if they were fitted to the
 * samples. A result is a ratio of two sums of the density, such as the probabilities of two
 * regions. Both sums are taken again without each block in turn, so that the error can be as large
 * as the run deserves. No random number is drawn.
 */
public final class Bootstrap {
  /** The number of blocks. */
  public static final int BLOCKS = 32;

  /** With fewer, an error bar is itself uncertain by more than a quarter. */
  private static final int FEWEST_BLOCKS = 8;

  /** Keeps one wild weight, and its square, from overflowing. */
  private static final double LARGEST_EXPONENT = 100;

  /** The halves of a run drift apart if they differ by this many of their own standard errors. */
  private static final double DRIFT = 3.5;

  /**
   * Leaving a block out leaves this much of a sum more than is there, so that it never vanishes.
   */
  private static final double LEAST_REST = 0.1;

  /** The response of the weights is smooth, so this many samples give its local mean. */
  private static final int RESPONSE_SAMPLES = 100_000;

  private final Supplier<double[]> energyErrors = Threads.once(this::errorsAtNodes);
  private final Landscape landscape;
  private final Filter filter;

  /** The smoothed sum of the weights over the fitted density, which is nearly level. */
  private final double[] around;

  /** For each block, its share of the density at each node. */
  private final double[][] shares;

  /** For each block, the shift of the log weight at each node if it were drawn once more. */
  private final double[][] shifts;

  /** The relative variance of each node's density if the samples were independent. */
  private final double[] independent;

  /**
   * What the blocks say about one result.
   *
   * @param error its standard error
   * @param drift its value from the second half of the run less that from the first, if that is
   *     significant, and otherwise 0
   * @param leverage the largest share that one block has in either of its sums
   */
  public record Spread(double error, double drift, double leverage) {}

  /** Prepares the blocks of the samples that a landscape was fitted to. */
  public Bootstrap(Samples samples, Landscape landscape) {
    this.landscape = landscape;
    Grid grid = landscape.grid();
    int[] reach = Coverage.reach(grid, (double) samples.count());
    filter = Filter.gaussian(grid, Fields.of(reach.length, d -> 0.6 * reach[d]));
    shares = new double[BLOCKS][grid.size()];
    double[] squares = new double[grid.size()];
    Stencil hat = Stencil.linear(grid);
    for (Samples.Cursor sample = samples.cursor(); sample.next(); ) {
      double weight = levelled(sample, hat);
      hat.add(shares[sample.slice(BLOCKS)], weight);
      hat.add(squares, weight * weight);
    }
    double[] total = new double[grid.size()];
    Arrays.stream(shares).forEach(block -> Fields.add(total, block));
    around = filter.apply(total);
    localMeans(shares, around, 1.0 / BLOCKS);
    double[] reached = filter.apply(grid.volumes());
    double[] volumes = grid.volumes();
    independent =
        Fields.of(
            total.length,
            node ->
                squares[node] > 0
                    ? squares[node] / Math.pow(volumes[node] * around[node] / reached[node], 2)
                    : 0);
    shifts =
        samples
            .windows()
            .map(wham -> windowShifts(samples, wham))
            .or(() -> samples.response().map(response -> responseShifts(samples, response)))
            .orElse(new double[0][]);
  }

  /** A sample's weight over the fitted density; it moves the stencil to the sample. */
  private double levelled(Samples.Cursor sample, Stencil hat) {
    hat.at(sample.point());
    return landscape.grid().contains(sample.point())
        ? Math.exp(Math.min(LARGEST_EXPONENT, sample.logWeight() + hat.read(landscape.energy())))
        : 0;
  }

  /** Smooths each sum and divides it by the smoothed weight, in place. */
  private double[][] localMeans(double[][] sums, double[] weight, double elsewhere) {
    IntStream.range(0, sums.length)
        .parallel()
        .forEach(
            b -> {
              double[] smooth = filter.apply(sums[b]);
              sums[b] =
                  Fields.of(
                      smooth.length,
                      node -> weight[node] > 0 ? smooth[node] / weight[node] : elsewhere);
            });
    return sums;
  }

  /** A block moves the windows' free energies, and with them every weight. */
  private double[][] windowShifts(Samples samples, Wham wham) {
    Stencil hat = Stencil.linear(landscape.grid());
    double[][] byWindow = new double[wham.size()][around.length];
    double[][] excess = new double[BLOCKS][wham.size()];
    double[] own = new double[wham.size()];
    for (Samples.Cursor sample = samples.cursor(); sample.next(); ) {
      int block = sample.slice(BLOCKS);
      double weight = levelled(sample, hat);
      double inner =
          wham.innerWeight(
              sample.stretch(), sample.row(), wham.shares(sample.stretch(), sample.row(), own));
      excess[block][sample.stretch().walker()] -= inner;
      for (int k = 0; k < own.length; k++) {
        excess[block][k] += inner * own[k];
        if (own[k] > 0) {
          hat.add(byWindow[k], weight * own[k]);
        }
      }
    }
    double[][] sums = new double[BLOCKS][around.length];
    for (int b = 0; b < BLOCKS; b++) {
      double[] response = wham.response(excess[b]);
      for (int k = 0; k < own.length; k++) {
        Fields.add(sums[b], Fields.scaled(byWindow[k], -response[k]));
      }
    }
    return localMeans(sums, around, 0);
  }

  private double[][] responseShifts(Samples samples, Samples.Response response) {
    Stencil hat = Stencil.linear(landscape.grid());
    double[][] sums = new double[BLOCKS][around.length];
    double[] total = new double[around.length];
    for (Samples.Cursor sample = samples.cursor(RESPONSE_SAMPLES); sample.next(); ) {
      double weight = levelled(sample, hat);
      int node = landscape.grid().nearest(sample.point());
      double[] changes = response.at(sample.stretch(), sample.row());
      total[node] += weight;
      for (int b = 0; b < BLOCKS; b++) {
        sums[b][node] += weight * changes[b];
      }
    }
    return localMeans(sums, filter.apply(total), 0);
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
    double[] rising = part(sensitivity, 1);
    double[] falling = part(sensitivity, -1);
    double size = Fields.sum(rising);
    if (!(size > 0 && Fields.sum(falling) > 0)) {
      return new Spread(0, 0, 0);
    }
    double[] upper = Fields.of(BLOCKS, b -> Fields.dot(shares[b], rising) / size);
    double[] lower =
        Fields.scaled(
            Fields.of(BLOCKS, b -> Fields.dot(shares[b], falling)), 1 / Fields.sum(falling));
    double[] influence = influence(sensitivity);
    double[] early = Arrays.copyOf(influence, BLOCKS / 2);
    double[] late = Arrays.copyOfRange(influence, BLOCKS / 2, BLOCKS);
    double gap = Fields.sum(late) - Fields.sum(early);
    double noise = Math.hypot(error(Fields.centred(early)), error(Fields.centred(late)));
    double error =
        size * jackknife(upper, lower, Fields.of(BLOCKS, b -> shift(b, sensitivity) / size));
    double least = Math.sqrt(Fields.dot(independent, Fields.product(sensitivity, sensitivity)));
    return new Spread(
        Math.max(error, least),
        Math.abs(gap) > DRIFT * noise ? 2 * gap : 0,
        Math.max(Fields.max(upper), Fields.max(lower)));
  }

  private static double[] part(double[] values, int sign) {
    return Fields.of(values.length, node -> Math.max(0, sign * values[node]));
  }

  private double shift(int block, double[] sensitivity) {
    return shifts.length == 0 ? 0 : Fields.dot(shifts[block], sensitivity);
  }

  /** To first order, how much a result changes if each block is drawn once more. */
  private double[] influence(double[] sensitivity) {
    return Fields.centred(
        Fields.of(BLOCKS, b -> Fields.dot(shares[b], sensitivity) + shift(b, sensitivity)));
  }

  /** For each block, how much a result changes if only the blocks up to that one are used. */
  public double[] running(double[] sensitivity) {
    double[] influence = influence(sensitivity);
    return Fields.of(BLOCKS, b -> Fields.sum(Arrays.copyOf(influence, b + 1)) * BLOCKS / (b + 1));
  }

  /** The density under other weights over that under the samples' own, up to a factor. */
  public double[] ratio(Samples other) {
    Stencil hat = Stencil.linear(landscape.grid());
    double[][] sums = new double[1][around.length];
    for (Samples.Cursor sample = other.cursor(); sample.next(); ) {
      double weight = levelled(sample, hat);
      hat.add(sums[0], weight);
    }
    return localMeans(sums, around, 0)[0];
  }

  /** How much a result changes if the density is multiplied by a ratio. */
  public static double change(double[] sensitivity, double[] ratio) {
    double[] rising = part(sensitivity, 1);
    double[] falling = part(sensitivity, -1);
    return Fields.sum(rising)
        * Math.log(
            Fields.dot(rising, ratio)
                / Fields.sum(rising)
                / (Fields.dot(falling, ratio) / Fields.sum(falling)));
  }

  /** The standard error of F / kT at each node, with the total probability held at 1. */
  public double[] energyErrors() {
    return energyErrors.get().clone();
  }

  private double[] errorsAtNodes() {
    double[] mass = landscape.probabilities();
    double[] whole = Fields.of(BLOCKS, b -> Fields.dot(shares[b], mass));
    double[] means = Fields.of(BLOCKS, b -> shift(b, mass));
    double[] local = filter.apply(Fields.of(mass.length, node -> 1));
    double[] least = filter.apply(independent);
    double[] errors = new double[mass.length];
    IntStream.range(0, errors.length)
        .parallel()
        .filter(node -> around[node] > 0)
        .forEach(
            node ->
                errors[node] =
                    Math.max(
                        Math.sqrt(least[node] * filter.noiseGain()) / local[node],
                        jackknife(
                            Fields.of(BLOCKS, b -> shares[b][node]),
                            whole,
                            Fields.of(
                                BLOCKS,
                                b -> shifts.length == 0 ? 0 : shifts[b][node] - means[b]))));
    return errors;
  }

  /**
   * The error of the logarithm of a ratio of two sums, given each block's share of either, and its
   * shift of that logarithm. Blocks are joined for as long as they are correlated.
   */
  private static double jackknife(double[] upper, double[] lower, double[] shift) {
    int n = upper.length;
    if (n > FEWEST_BLOCKS
        && correlated(Fields.centred(Fields.of(n, b -> upper[b] - lower[b] + shift[b])))) {
      return jackknife(joined(upper), joined(lower), joined(shift));
    }
    double[] without =
        Fields.centred(
            Fields.of(
                n,
                b ->
                    (1 + LEAST_REST)
                            * Math.log((1 + LEAST_REST - upper[b]) / (1 + LEAST_REST - lower[b]))
                        - shift[b] * n / (n - 1)));
    // An error from n blocks is itself uncertain, which widens it as for Student's t.
    return Math.sqrt(Fields.dot(without, without) * (n - 1) / n * (n - 1) / (n - 3));
  }

  /** Joins neighbouring blocks for as long as they are correlated, in either sense. */
  static double error(double[] influence) {
    double[] blocks = influence;
    while (blocks.length > FEWEST_BLOCKS && correlated(blocks)) {
      blocks = joined(blocks);
    }
    return Math.sqrt(Fields.dot(blocks, blocks) * blocks.length / (blocks.length - 1));
  }

  private static double[] joined(double[] blocks) {
    return Fields.of(blocks.length / 2, b -> blocks[2 * b] + blocks[2 * b + 1]);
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
