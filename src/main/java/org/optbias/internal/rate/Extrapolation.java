package org.optbias.internal.rate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.optbias.internal.numerics.Fields;

/**
 * The rescaled time, followed to an acceleration of 1.
 *
 * <p>At the acceleration a, the rescaled time is taken to be T (1 + A (a^p - 1)). A = 0 pools the
 * points. p = 1 is a slow step in series with the barrier, which the bias does not speed up. A = 1
 * is a bias of which only a share is useful, as on a poor CV. Three rungs cannot choose among
 * these, so the result is the posterior of T over all of them, with a flat prior in p and in ln A.
 */
public final class Extrapolation {
  /** The quantile of the normal distribution that bounds a 95% interval. */
  static final double Z = 1.96;

  /**
   * Hidden motions showed p from 0.6 to 1, and poor CVs about 0.6. Less is left to {@link #UNSEEN}.
   */
  private static final double LEAST_POWER = 0.3;

  /**
   * The smallest A gives this excess at the strongest point, which no ensemble of usual size tells
   * from none.
   */
  private static final double LEAST_EXCESS = 0.03;

  /** The prior weight of A = 1, against that of {@link #USUAL_RANGE} in ln A. */
  private static final double POOR_CV = 0.11;

  private static final double USUAL_RANGE = 8;

  /**
   * The curve is taken to be right to this share of its rise, so that far points do not steer it.
   */
  private static final double SHAPE_ERROR = 0.1;

  /**
   * An excess that hardly changes between rungs cannot be seen, so the interval reaches this much
   * further down in ln T. Low friction leaves such an excess, of about 15%.
   */
  private static final double UNSEEN = 0.22;

  /**
   * It reaches further by this share of the rise that is seen, up to {@link #MOST_UNSEEN}, since a
   * bias that misses the reaction acts on the transition region too.
   */
  private static final double UNSEEN_SHARE = 0.25;

  private static final double MOST_UNSEEN = 1;

  /**
   * The interval reaches this much further up in ln T, for the bias's level and the rows' spacing.
   */
  private static final double READING_ERROR = 0.05;

  private static final int POWERS = 13;
  private static final int AMPLITUDES = 80;

  /** One curve, with the ln T that fits it best. */
  private record Curve(
      double amplitude, double power, double logTime, double misfit, double prior) {}

  private final List<RatePoint> points;
  private final double[] weights;
  private final List<Curve> curves = new ArrayList<>();
  private final double[] posterior;
  private final double leastMisfit;
  private final double deviation;

  /** Fits at least one point. */
  public Extrapolation(List<RatePoint> unsorted) {
    points = unsorted.stream().sorted(Comparator.comparingDouble(RatePoint::acceleration)).toList();
    weights =
        points.stream()
            .mapToDouble(
                point ->
                    1
                        / (Math.pow(point.relativeError(), 2)
                            + Math.pow(
                                SHAPE_ERROR
                                    * Math.max(0, Math.log(point.time() / points.get(0).time())),
                                2)))
            .toArray();
    for (int i = 0; i < POWERS; i++) {
      double power = LEAST_POWER + (1 - LEAST_POWER) * i / (POWERS - 1);
      double range = power * Math.log(Math.max(1, strongest())) - Math.log(LEAST_EXCESS);
      for (int k = 0; k < AMPLITUDES; k++) {
        curves.add(
            fit(
                Math.exp(-range * k / (AMPLITUDES - 1)),
                power,
                k == 0 ? POOR_CV : range / USUAL_RANGE / (AMPLITUDES - 1)));
      }
    }
    leastMisfit = curves.stream().mapToDouble(Curve::misfit).min().orElseThrow();
    // Where no curve fits, the errors are as large as the scatter says.
    double inflation = fits() ? 1 : leastMisfit / freedom();
    double[] odds =
        curves.stream()
            .mapToDouble(
                curve -> curve.prior * Math.exp((leastMisfit - curve.misfit) / (2 * inflation)))
            .toArray();
    posterior = Fields.scaled(odds, 1 / Fields.sum(odds));
    deviation = Math.sqrt(inflation / Fields.sum(weights));
  }

  private Curve fit(double amplitude, double power, double prior) {
    double[] logTimes =
        points.stream()
            .mapToDouble(
                point -> Math.log(point.time()) - logExcess(amplitude, power, point.acceleration()))
            .toArray();
    double mean = Fields.dot(weights, logTimes) / Fields.sum(weights);
    return new Curve(
        amplitude,
        power,
        mean,
        Fields.dot(weights, Fields.of(logTimes.length, k -> Math.pow(logTimes[k] - mean, 2))),
        prior);
  }

  private static double logExcess(double amplitude, double power, double acceleration) {
    return Math.log1p(amplitude * (Math.pow(acceleration, power) - 1));
  }

  private double strongest() {
    return points.get(points.size() - 1).acceleration();
  }

  private int freedom() {
    return Math.max(1, points.size() - 1);
  }

  private double pValue(double misfit) {
    return RegularizedGamma.Q.value(freedom() / 2.0, misfit / 2);
  }

  /** Whether any curve fits. One in 500 sound ladders fails this by chance. */
  public boolean fits() {
    return pValue(leastMisfit) > 0.002;
  }

  /** Whether the points agree with one constant, at the 5% level. */
  public boolean agree() {
    return pValue(fit(0, 1, 0).misfit) > 0.05;
  }

  /** The factor by which the rescaled time at an acceleration exceeds the true time. */
  public double excess(double acceleration) {
    return Math.exp(
        Fields.dot(
            posterior,
            curves.stream()
                .mapToDouble(curve -> logExcess(curve.amplitude, curve.power, acceleration))
                .toArray()));
  }

  /** The median of the true time. */
  public double time() {
    return Math.exp(quantile(0.5));
  }

  /** The lower end of the 95% interval. */
  public double low() {
    double unseen = Math.min(MOST_UNSEEN, UNSEEN + UNSEEN_SHARE * Math.log(excess(strongest())));
    return time() / Math.exp(Math.hypot(quantile(0.5) - quantile(0.025), biased() * unseen));
  }

  /** The upper end of the 95% interval. */
  public double high() {
    return time() * Math.exp(Math.hypot(quantile(0.975) - quantile(0.5), biased() * READING_ERROR));
  }

  /** The share of the gentlest point's time that is owed to the rescaling; 0 without a bias. */
  private double biased() {
    return Math.max(0, 1 - 1 / points.get(0).acceleration());
  }

  private double quantile(double share) {
    DoubleSummaryStatistics centres =
        curves.stream().mapToDouble(Curve::logTime).summaryStatistics();
    return new BrentSolver(1e-9, 1e-6, 0)
        .findRoot(
            log ->
                Fields.dot(
                        posterior,
                        curves.stream()
                            .mapToDouble(
                                curve ->
                                    Erfc.value((curve.logTime - log) / (deviation * Math.sqrt(2)))
                                        / 2)
                            .toArray())
                    - share,
            centres.getMin() - 3 * deviation,
            centres.getMax() + 3 * deviation);
  }
}
