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
 * <p>At the acceleration a, the rescaled time is taken to be T (1 + A (a - 1))^p. A small A pools
 * the points. p = 1 is a slow step in series with the barrier, which the bias does not speed up,
 * and p = 1/2 is close to a straight line against 1 / (the biased time). A = 1 is a bias of which
 * only a share is useful, as on a poor CV. Three rungs cannot choose among these, so the result is
 * the posterior of T over all of them, with a flat prior in p and in ln A.
 */
public final class Extrapolation {
  /** The quantile of the normal distribution that bounds a 95% interval. */
  static final double Z = 1.96;

  /** Ions in water show a p this low. Less is left to {@link #UNSEEN}. */
  private static final double LEAST_POWER = 0.3;

  /**
   * The smallest A gives this excess at the strongest point, which no ensemble of usual size tells
   * from none.
   */
  private static final double LEAST_EXCESS = 0.03;

  /** The prior weight of A = 1, against that of {@link #USUAL_RANGE} in ln A. */
  private static final double POOR_CV = 0.11;

  /** The span of ln A under an acceleration of some hundreds. It only scales the prior. */
  private static final double USUAL_RANGE = 8;

  /**
   * The curve is taken to be right to this share of its rise, so that far points do not steer it.
   */
  private static final double SHAPE_ERROR = 0.1;

  /**
   * An excess that hardly changes between rungs cannot be seen, so the interval reaches this much
   * further down in ln T. Low friction leaves such an excess, of about 20%.
   */
  private static final double UNSEEN = 0.26;

  /**
   * It reaches further by this share of the rise that is seen, up to {@link #MOST_UNSEEN}, since a
   * bias that misses the reaction acts on the transition region too.
   */
  private static final double UNSEEN_SHARE = 0.25;

  /** A steep rise is allowed for by the curves themselves, so this adds a factor of e at most. */
  private static final double MOST_UNSEEN = 1;

  /**
   * The interval reaches this much further up in ln T, for the bias's level and the rows' spacing.
   */
  private static final double READING_ERROR = 0.05;

  /**
   * Rungs that agree are still too long, by 5% with high friction and 20% with low. So much comes
   * off.
   */
  private static final double USUALLY_UNSEEN = 0.08;

  /**
   * The first arrivals under a growing bias can come up to twice too early, before the runs have
   * spread over their basin. So stages reach as much further up as the rise lets them reach down.
   */
  private static final double MOST_EARLY = 0.7;

  /** The curves' steps in p. Those in p and in ln A are both small beside the interval. */
  private static final int POWERS = 13;

  private static final int AMPLITUDES = 80;

  /** One curve, with the ln T that fits it best. */
  private record Curve(
      double amplitude, double power, double logTime, double misfit, double prior) {}

  private final List<RatePoint> points;
  private final boolean staged;
  private final double[] weights;
  private final List<Curve> curves = new ArrayList<>();
  private final double[] posterior;
  private final double leastMisfit;
  private final double deviation;

  /**
   * Fits at least one point.
   *
   * @param staged whether any are the stages of a growing bias
   */
  public Extrapolation(List<RatePoint> unsorted, boolean staged) {
    this.staged = staged;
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
      double range = Math.log(Math.max(1, strongest()) * power / LEAST_EXCESS);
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
    return power * Math.log1p(amplitude * (acceleration - 1));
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

  /**
   * The estimate of the true time. Points that agree are pooled: steep curves that few runs cannot
   * rule out belong in the interval, and would only add noise here.
   */
  public double time() {
    return Math.exp(agree() ? fit(0, 1, 0).logTime - biased() * USUALLY_UNSEEN : quantile(0.5));
  }

  /** The lower end of the 95% interval. */
  public double low() {
    double unseen = Math.min(MOST_UNSEEN, UNSEEN + UNSEEN_SHARE * rise());
    return Math.exp(quantile(0.5) - Math.hypot(quantile(0.5) - quantile(0.025), biased() * unseen));
  }

  /** The upper end of the 95% interval. */
  public double high() {
    double early = staged ? Math.min(MOST_EARLY, UNSEEN_SHARE * rise()) : 0;
    // Points that agree may have no excess at all, so the interval holds that of their plain pool.
    double top =
        Math.max(
            quantile(0.975),
            agree() ? fit(0, 1, 0).logTime + Z * deviation : Double.NEGATIVE_INFINITY);
    return Math.exp(
        quantile(0.5) + Math.hypot(top - quantile(0.5), biased() * (READING_ERROR + early)));
  }

  private double rise() {
    return Math.log(excess(strongest()));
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
