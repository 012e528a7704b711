package org.optbias.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.optbias.internal.numerics.Fields;

/**
 * The mean diffusion coefficient of one CV, from its mean squared increment M at the lag that the
 * data suggest.
 *
 * @param lag that lag, in rows
 * @param coefficient D, in CV units squared per time
 * @param diffusive false if the rows are too far apart, so that D is only a lower bound
 * @param slopes the slope of M / 2 between k and 2k rows, for k = 1, 2, 4, ...
 */
public record LagChoice(int lag, double coefficient, boolean diffusive, double[] slopes) {
  private static final int INDEPENDENT_INCREMENTS = 100;
  private static final int MOST_SLOPES = 12;
  private static final double LEVEL = 1.12;
  private static final double GAUSSIAN_KURTOSIS = 4.5;
  private static final double LEAST_GROWTH = 0.25;
  private static final double MOST_LONG_JUMPS = 0.02;
  private static final double FASTEST_DECAY = 0.5;

  /**
   * Takes the first lag from which the slope stays level while the steps are still short and
   * Gaussian. Failing that it takes the steepest slope, since inertia flattens M at short lags and
   * the wells flatten it at long ones.
   *
   * @param spread the standard deviation of the CV over the samples
   */
  static LagChoice of(Paths paths, int d, double spread) {
    List<Double> squares = new ArrayList<>(List.of(paths.product(d, d, 1)));
    for (int lag = 2;
        squares.size() <= MOST_SLOPES
            && (lag == 2 || paths.count(lag) > (long) INDEPENDENT_INCREMENTS * lag);
        lag *= 2) {
      squares.add(paths.product(d, d, lag));
    }
    double[] slopes =
        Fields.of(
            squares.size() - 1,
            k -> (squares.get(k + 1) - squares.get(k)) / (2 * paths.step() * (1 << k)));
    double secant = squares.get(0) / (2 * paths.step());
    if (paths.longJumps()[d] > MOST_LONG_JUMPS) {
      return new LagChoice(1, Math.max(secant, slopes[0]), false, slopes);
    }
    for (int k = 0; k + 2 < slopes.length && squares.get(k + 3) < 0.25 * spread * spread; k++) {
      double[] three = Arrays.copyOfRange(slopes, k, k + 3);
      if (Fields.max(three) < LEVEL * Fields.min(three)
          && paths.kurtosis(d, 8 << k) < GAUSSIAN_KURTOSIS) {
        return new LagChoice(1 << k, coefficient(paths, d, 1 << k), true, slopes);
      }
    }
    if (!(slopes[0] > LEAST_GROWTH * secant)) {
      return new LagChoice(1, secant, false, slopes);
    }
    int k = 0;
    while (k + 1 < slopes.length && slopes[k + 1] > LEVEL * slopes[k]) {
      k++;
    }
    return new LagChoice(1 << k, coefficient(paths, d, 1 << k), true, slopes);
  }

  /**
   * The initial slope of M(t) = a + b (1 - r^t) through the lags k, 2k and 3k, with a not negative.
   * That is exact for diffusion in a harmonic well seen through a fast jitter, so both the offset
   * from libration and the flattening by the well drop out.
   */
  static double coefficient(Paths paths, int d, int lag) {
    double first = paths.product(d, d, lag);
    double rise = paths.product(d, d, 2 * lag) - first;
    double decay = (paths.product(d, d, 3 * lag) - first - rise) / rise;
    decay = Math.max(Math.max(decay, rise / first), FASTEST_DECAY);
    double unbending = decay < 1 - 1e-9 ? -Math.log(decay) / (decay * (1 - decay)) : 1;
    return unbending * rise / (2 * lag * paths.step());
  }
}
