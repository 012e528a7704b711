package org.optbias.internal.rate;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.optbias.internal.numerics.Fields;

/**
 * The exponential average time-dependent rate (Mazzaferro, Sasmal, Cossio and Hocky, 2024). It
 * takes the rate under a bias to be the unbiased one times the mean of exp(gamma V / kT).
 *
 * @param time the unbiased passage time
 * @param gamma the share of the bias that is useful, from 0 to 1
 */
public record Eatr(double time, double gamma) {
  /** The mean over the runs is taken in at most this many stretches of time. */
  private static final int MOST_BINS = 400;

  /** With fewer arrivals, gamma often runs to 0, and the time with it to the biased one. */
  private static final int FEWEST = 20;

  /** The maximum-likelihood fit to one ensemble of metadynamics, if its runs printed their bias. */
  public static Optional<Eatr> ofGrowing(RescaledEnsemble ensemble) {
    if (ensemble.type() != BiasType.METADYNAMICS
        || !hasBias(ensemble)
        || ensemble.biased().arrivals() < FEWEST) {
      return Optional.empty();
    }
    List<RescaledRun> runs = ensemble.runs();
    double longest = runs.stream().mapToDouble(RescaledRun::time).max().orElseThrow();
    double width =
        Math.max(
            longest / MOST_BINS,
            runs.stream().mapToDouble(RescaledRun::interval).max().orElseThrow());
    int bins = (int) (longest / width + 1.5);
    double[] exposure = new double[bins];
    double[] arrivals = new double[bins];
    for (RescaledRun run : runs) {
      int last = bin(run, run.bias().length - 1, width, bins);
      for (int bin = 0; bin <= last; bin++) {
        exposure[bin] +=
            (bin == last ? run.time() : (bin + 0.5) * width) - Math.max(0, (bin - 0.5) * width);
      }
      arrivals[last] += run.censored() ? 0 : 1;
    }
    int count = ensemble.biased().arrivals();
    double gamma =
        Minimum.of(
            share -> {
              double[] means = means(runs, share, width, bins);
              return count * Math.log(Fields.dot(exposure, means))
                  - Fields.dot(arrivals, Fields.of(bins, bin -> Math.log(means[bin])));
            },
            0,
            1);
    return Optional.of(
        new Eatr(Fields.dot(exposure, means(runs, gamma, width, bins)) / count, gamma));
  }

  /** EATR-flooding: the gamma at which two or more ensembles of OPES flooding agree best. */
  public static Optional<Eatr> ofFlooding(List<RescaledEnsemble> all) {
    List<RescaledEnsemble> ensembles =
        all.stream()
            .filter(
                one ->
                    one.type() == BiasType.OPES
                        && hasBias(one)
                        && one.biased().arrivals() >= FEWEST)
            .toList();
    if (ensembles.size() < 2) {
      return Optional.empty();
    }
    DoubleFunction<double[]> logTimes =
        gamma ->
            ensembles.stream()
                .mapToDouble(one -> Math.log(total(one, gamma) / one.biased().arrivals()))
                .toArray();
    double gamma =
        Minimum.of(
            share -> {
              double[] spread = Fields.centred(logTimes.apply(share));
              return Fields.dot(spread, spread);
            },
            0,
            1);
    return Optional.of(
        new Eatr(Math.exp(Fields.sum(logTimes.apply(gamma)) / ensembles.size()), gamma));
  }

  private static boolean hasBias(RescaledEnsemble ensemble) {
    return ensemble.runs().stream().allMatch(run -> run.bias().length > 0);
  }

  private static int bin(RescaledRun run, int row, double width, int bins) {
    return Math.min(bins - 1, (int) Math.round(row * run.interval() / width));
  }

  /** The mean of exp(gamma V / kT) over the runs that are still going, in each stretch of time. */
  private static double[] means(List<RescaledRun> runs, double gamma, double width, int bins) {
    double[] sums = new double[bins];
    double[] counts = new double[bins];
    for (RescaledRun run : runs) {
      for (int row = 0; row < run.bias().length; row++) {
        int bin = bin(run, row, width, bins);
        sums[bin] += run.interval() * Math.exp(gamma * run.bias()[row]);
        counts[bin] += run.interval();
      }
    }
    return Fields.of(bins, bin -> counts[bin] > 0 ? sums[bin] / counts[bin] : 1);
  }

  /** The integral of exp(gamma V / kT) dt over all runs. */
  private static double total(RescaledEnsemble ensemble, double gamma) {
    return ensemble.runs().stream()
        .mapToDouble(
            run ->
                run.time()
                    * Fields.sum(Fields.exp(Fields.scaled(run.bias(), gamma)))
                    / run.bias().length)
        .sum();
  }
}
