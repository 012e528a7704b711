package org.optbias.internal.dynamics;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.rng.UniformRandomProvider;
import org.optbias.internal.numerics.Fields;

/**
 * Waiting times, of which some may be censored: the trajectory ended before it arrived.
 *
 * <p>Without censoring, the mean is the plain one. With it, the mean is the total time over the
 * number of arrivals, which is the maximum-likelihood estimate for exponential times. Where the
 * times are not exponential, it is the area under the Kaplan-Meier curve, continued at the rate of
 * the later half of the arrivals.
 */
public final class FirstPassages {
  /** The times count as not exponential if the test's p-value is below this. */
  public static final double SIGNIFICANCE = 0.01;

  /** These give an error bar to 7%. */
  private static final int RESAMPLINGS = 100;

  /** The last arrivals are this share of all, and at least {@link #FEWEST_LAST}. */
  private static final double LAST_SHARE = 0.1;

  /** Fewer give no rate to within a half. */
  private static final int FEWEST_LAST = 5;

  /** Every rung is tested, and chance should fail only one ladder in some hundreds. */
  private static final double TAIL_SIGNIFICANCE = 0.001;

  private final double[] times;
  private final boolean[] censored;
  private final int arrivals;

  /**
   * The Kaplan-Meier estimate of the share that has not arrived.
   *
   * @param times the times of the arrivals, rising from 0
   * @param shares the share just after each
   */
  public record Survival(double[] times, double[] shares) {}

  /** Each trajectory's length, and whether it ended without arriving. */
  public FirstPassages(double[] times, boolean[] censored) {
    int[] order =
        IntStream.range(0, times.length)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(i -> times[i]).thenComparing(i -> censored[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    this.times = Fields.of(order.length, k -> times[order[k]]);
    this.censored = Fields.where(order.length, k -> censored[order[k]]);
    arrivals = times.length - Fields.members(censored).length;
  }

  public int count() {
    return times.length;
  }

  public int arrivals() {
    return arrivals;
  }

  /** The time of all trajectories together. */
  public double totalTime() {
    return Fields.sum(times);
  }

  /** The mean first passage time; NaN if nothing arrived. */
  public double mean() {
    if (arrivals == 0) {
      return Double.NaN;
    }
    return needsCurve() ? area(Fields.of(times.length, k -> 1)) : totalTime() / arrivals;
  }

  /** The standard error of the mean; NaN if nothing arrived. */
  public double error() {
    if (needsCurve()) {
      return resampledError();
    }
    // A handful of times says little about their scatter, so that of an exponential is taken.
    if (arrivals < times.length || arrivals < 10) {
      return mean() / Math.sqrt(arrivals);
    }
    return deviation(times) / Math.sqrt(arrivals);
  }

  private boolean needsCurve() {
    return arrivals < times.length && exponentialPValue() < SIGNIFICANCE;
  }

  private static double deviation(double[] values) {
    double[] centred = Fields.centred(values);
    return Math.sqrt(Fields.dot(centred, centred) / (values.length - 1));
  }

  /**
   * The p-value of a Kolmogorov-Smirnov test for exponential times; NaN below 5 arrivals. It is
   * taken on the total time on test, which at the arrivals is uniform whatever the rate and the
   * censoring (Barlow and Campo).
   */
  public double exponentialPValue() {
    if (arrivals < 5) {
      return Double.NaN;
    }
    double[] onTest = onTest();
    int n = arrivals - 1;
    double distance = 0;
    for (int k = 0; k < n; k++) {
      double uniform = onTest[k] / onTest[n];
      distance = Math.max(distance, Math.max((k + 1.0) / n - uniform, uniform - (double) k / n));
    }
    return kolmogorovPValue(distance, n);
  }

  /** The time of all trajectories together up to each arrival. */
  public double[] onTest() {
    double[] onTest = new double[arrivals];
    double ended = 0;
    for (int k = 0, arrival = 0; k < times.length; k++) {
      if (!censored[k]) {
        onTest[arrival++] = ended + (times.length - k) * times[k];
      }
      ended += times[k];
    }
    return onTest;
  }

  /**
   * Whether the last arrivals are so slow that the censored trajectories, at that rate, would move
   * the mean by more than its error. They may then be in a trap, and no mean follows from them.
   */
  public boolean hasSlowTail() {
    int last = Math.max(FEWEST_LAST, (int) (LAST_SHARE * arrivals));
    if (arrivals == count() || arrivals < 2 * last) {
      return false;
    }
    double late = totalTime() - onTest()[arrivals - last - 1];
    // For exponential times, the share of the time on test in some gaps has a beta distribution.
    return RegularizedBeta.complement(Math.min(1, late / totalTime()), last + 1, arrivals - last)
            < TAIL_SIGNIFICANCE
        && (late / last - mean()) * (count() - arrivals) / count() > error();
  }

  /** Kolmogorov's series for a distance, with Stephens's correction for a sample of n. */
  public static double kolmogorovPValue(double distance, int n) {
    double x = distance * (Math.sqrt(n) + 0.12 + 0.11 / Math.sqrt(n));
    double p =
        Fields.sum(
            Fields.of(
                100, k -> (k % 2 == 0 ? 2 : -2) * Math.exp(-2.0 * (k + 1) * (k + 1) * x * x)));
    return x < 0.1 ? 1 : Math.max(0, Math.min(1, p));
  }

  public Survival survival() {
    double[] at = new double[arrivals + 1];
    double[] shares = new double[arrivals + 1];
    shares[0] = 1;
    for (int k = 0, arrival = 1; k < times.length; k++) {
      if (!censored[k]) {
        at[arrival] = times[k];
        shares[arrival] = shares[arrival - 1] * (1 - 1.0 / (times.length - k));
        arrival++;
      }
    }
    return new Survival(at, shares);
  }

  /** The time by which that share has arrived; NaN if censoring hides it. */
  public double quantile(double share) {
    Survival curve = survival();
    return IntStream.rangeClosed(0, arrivals)
        .filter(k -> curve.shares[k] <= 1 - share + 1e-9)
        .mapToDouble(k -> curve.times[k])
        .findFirst()
        .orElse(Double.NaN);
  }

  /** The area under the Kaplan-Meier curve and its tail, with each time counted that often. */
  private double area(double[] counts) {
    double atRisk = Fields.sum(counts);
    double survival = 1;
    double area = 0;
    double lateTime = 0;
    double lateArrivals = 0;
    int seen = 0;
    for (int k = 0; k < times.length; k++) {
      double width = times[k] - (k == 0 ? 0 : times[k - 1]);
      double arrived = censored[k] ? 0 : counts[k];
      area += survival * width;
      if (seen >= arrivals / 2) {
        lateTime += atRisk * width;
        lateArrivals += arrived;
      }
      survival *= arrived > 0 ? 1 - arrived / atRisk : 1;
      atRisk -= counts[k];
      seen += censored[k] ? 0 : 1;
    }
    return area + survival * lateTime / Math.max(1, lateArrivals);
  }

  private double resampledError() {
    UniformRandomProvider random = Noise.stream(0, 0);
    return deviation(
        Fields.of(
            RESAMPLINGS,
            draw -> {
              double[] counts = new double[times.length];
              random.ints(counts.length, 0, counts.length).forEach(k -> counts[k]++);
              return area(counts);
            }));
  }
}
