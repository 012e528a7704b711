package org.optbias.internal.rate;

import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.numerics.Fields;

/**
 * The two usual fits of an exponential to the rescaled times of infrequent metadynamics. Censored
 * runs count through the Kaplan-Meier curve. All are NaN below six arrivals.
 *
 * @param time the least-squares fit to the whole distribution (Salvalaglio, Tiwary and Parrinello,
 *     2014)
 * @param pValue that of their Kolmogorov-Smirnov test of this fit
 * @param shortTime the fit to the logarithm of the survival, up to the time that gives the best R^2
 *     (Blumer, Reuveni and Hirshberg, 2024)
 */
public record ExponentialFits(double time, double pValue, double shortTime) {
  /** No fits. */
  public static final ExponentialFits NONE =
      new ExponentialFits(Double.NaN, Double.NaN, Double.NaN);

  /** The fewest arrivals in a short-time fit, as its authors chose. */
  private static final int FEWEST = 5;

  /** Fits rescaled passages. */
  public static ExponentialFits of(FirstPassages passages) {
    int n = passages.arrivals();
    if (n <= FEWEST) {
      return NONE;
    }
    FirstPassages.Survival curve = passages.survival();
    double[] times = curve.times();
    double[] shares = curve.shares();
    double time =
        Math.exp(
            Minimum.of(
                log -> {
                  double[] misfit =
                      Fields.of(n + 1, k -> Math.exp(-times[k] / Math.exp(log)) - shares[k]);
                  return Fields.dot(misfit, misfit);
                },
                Math.log(Math.max(times[1], 1e-12 * times[n])),
                Math.log(passages.totalTime())));
    double distance = 0;
    for (int k = 1; k <= n; k++) {
      double fitted = Math.exp(-times[k] / time);
      distance = Math.max(distance, Math.max(shares[k - 1] - fitted, fitted - shares[k]));
    }
    return new ExponentialFits(
        time, FirstPassages.kolmogorovPValue(distance, passages.count()), shortTime(curve));
  }

  /** Whether the fit passes the test, at the level that its authors chose. */
  public boolean passes() {
    return pValue > 0.05;
  }

  /**
   * A line through the origin, fitted to the logarithm of the survival just before each arrival.
   */
  private static double shortTime(FirstPassages.Survival curve) {
    double tt = 0;
    double ty = 0;
    double yy = 0;
    double sum = 0;
    double leastMisfit = Double.POSITIVE_INFINITY;
    double time = Double.NaN;
    for (int k = 1; k < curve.times().length - 1; k++) {
      double t = curve.times()[k];
      double y = Math.log(curve.shares()[k - 1]);
      tt += t * t;
      ty += t * y;
      yy += y * y;
      sum += y;
      double misfit = (yy - ty * ty / tt) / (yy - sum * sum / k);
      if (k >= FEWEST && misfit < leastMisfit) {
        leastMisfit = misfit;
        time = -tt / ty;
      }
    }
    return time;
  }
}
