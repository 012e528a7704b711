package org.optbias.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.optbias.internal.numerics.Fields;

/**
 * The mean diffusion coefficient of one CV, from its mean squared increment M at one lag.
 *
 * @param lag that lag, in rows
 * @param coefficient D, in CV units squared per time
 * @param reason why that lag
 * @param squares M at 1, 2, 4, ... rows
 * @param slopes the slope of M / 2 between each of those lags and the next
 * @param fastest the largest D that the shortest lags allow
 * @param slowest the least D at up to four times the lag that the data suggest
 * @param coasting M at the longest lag over which the CV keeps its velocity; 0 if it shows no
 *     inertia
 */
public record LagChoice(
    int lag,
    double coefficient,
    Reason reason,
    double[] squares,
    double[] slopes,
    double fastest,
    double slowest,
    double coasting) {
  /** With fewer, M is uncertain by more than a seventh. */
  private static final int INDEPENDENT_INCREMENTS = 100;

  /** Lags stop at 4,096 rows, since each costs a pass over the run. */
  private static final int MOST_SLOPES = 12;

  /** Slopes within this factor are level: about the noise of one from a few thousand rows. */
  private static final double LEVEL = 1.12;

  /** Steps are short below half the CV's spread, where the ends of its range do not yet bend M. */
  private static final double SHORT = 0.5;

  /** A Gaussian has 3, and a D that varies tenfold about 4.5. Hops between wells give more. */
  private static final double GAUSSIAN_KURTOSIS = 4.5;

  /** If the second row adds less than this share of M, a well is forgotten within one row. */
  private static final double LEAST_GROWTH = 0.25;

  /** With this share of steps near half a period, enough go beyond it to lower M by a tenth. */
  private static final double MOST_LONG_JUMPS = 0.02;

  /** Below this, the correction for a well would exceed a factor of 2.8 and amplify the noise. */
  private static final double FASTEST_DECAY = 0.5;

  /**
   * Doubling the lag doubles M in diffusion, and quadruples it in flight. This allows for a bias's
   * push.
   */
  private static final double BALLISTIC = 2.1;

  /** M falls by more than this share only if the CV swings back. */
  private static final double OVERSHOOT = 0.02;

  /** Doubling a diffusive lag doubles M to within this share. */
  private static final double LINEAR = 0.1;

  /** Why a lag was taken. */
  public enum Reason {
    /** M rises in a straight line from there on, as in diffusion. */
    LEVEL,
    /** No lag is like that, and M is steepest there. */
    STEEPEST,
    /** The rows are too far apart, so that D is only a lower bound. */
    SATURATED,
    /** The user chose it. */
    GIVEN
  }

  private record Pick(int lag, Reason reason) {}

  /**
   * Takes the first lag from which the slope stays level while the steps are still short and
   * Gaussian. Failing that it takes the steepest slope, since inertia flattens M at short lags and
   * the wells flatten it at long ones.
   *
   * @param spread the standard deviation of the CV over the samples
   */
  static LagChoice of(Paths paths, int d, double spread) {
    List<Double> found = new ArrayList<>(List.of(paths.product(d, d, 1)));
    for (int lag = 2; found.size() <= MOST_SLOPES && (lag == 2 || allows(paths, lag)); lag *= 2) {
      found.add(paths.product(d, d, lag));
    }
    double[] squares = Fields.of(found.size(), found::get);
    double[] slopes =
        Fields.of(
            squares.length - 1, k -> (squares[k + 1] - squares[k]) / (2 * paths.step() * (1 << k)));
    double secant = squares[0] / (2 * paths.step());
    Pick pick = pick(paths, d, squares, slopes, SHORT * spread);
    double coefficient =
        pick.reason == Reason.SATURATED
            ? Math.max(secant, slopes[0])
            : coefficient(paths, d, pick.lag);
    double slowest = coefficient;
    for (int lag = 2 * pick.lag; lag <= 4 * pick.lag && allows(paths, lag); lag *= 2) {
      double later = coefficient(paths, d, lag);
      slowest = later > 0 ? Math.min(slowest, later) : slowest;
    }
    return new LagChoice(
        pick.lag,
        coefficient,
        pick.reason,
        squares,
        slopes,
        Math.max(secant, coefficient),
        slowest,
        coasting(paths, squares));
  }

  /**
   * Reversible diffusion has an M that always rises, and never faster than time. Only the first
   * lags count, since at long ones a growing bias drives the CV to and fro.
   */
  private static double coasting(Paths paths, double[] squares) {
    double reach = 0;
    for (int k = 0; k + 1 < squares.length; k++) {
      // Three standard errors of the ratio of M at two lags.
      double noise = 3 * Math.sqrt((1 << k) / (double) paths.count(2 << k));
      double growth = squares[k + 1] / squares[k];
      if (growth > BALLISTIC * (1 + noise) || growth < 1 / (1 + noise) - OVERSHOOT) {
        reach = Math.max(reach, squares[k + 1]);
      } else if (k >= 1) {
        break;
      }
    }
    return reach;
  }

  private static boolean allows(Paths paths, int lag) {
    return paths.count(lag) > (long) INDEPENDENT_INCREMENTS * lag;
  }

  private static Pick pick(Paths paths, int d, double[] squares, double[] slopes, double longest) {
    if (paths.longJumps()[d] > MOST_LONG_JUMPS) {
      return new Pick(1, Reason.SATURATED);
    }
    for (int k = 0; k + 2 < slopes.length && squares[k + 3] < longest * longest; k++) {
      double[] three = Arrays.copyOfRange(slopes, k, k + 3);
      if (Fields.max(three) < LEVEL * Fields.min(three)
          && paths.kurtosis(d, 8 << k) < GAUSSIAN_KURTOSIS) {
        return new Pick(1 << k, Reason.LEVEL);
      }
    }
    if (!(squares[1] > (1 + LEAST_GROWTH) * squares[0])) {
      return new Pick(1, Reason.SATURATED);
    }
    int k = 0;
    while (k + 1 < slopes.length && slopes[k + 1] > LEVEL * slopes[k]) {
      k++;
    }
    return new Pick(1 << k, Reason.STEEPEST);
  }

  /** The same CV at a lag that the user chose. Rows that are too far apart stay so. */
  LagChoice at(Paths paths, int d, int given) {
    double own = coefficient(paths, d, given);
    boolean rising = !saturated() && own > 0;
    double chosen = rising ? own : paths.product(d, d, given) / (2 * given * paths.step());
    return new LagChoice(
        given,
        chosen,
        rising ? Reason.GIVEN : Reason.SATURATED,
        squares,
        slopes,
        Math.max(fastest, chosen),
        Math.min(slowest, chosen),
        coasting);
  }

  /** Whether the rows are too far apart, so that D is only a lower bound. */
  public boolean saturated() {
    return reason == Reason.SATURATED;
  }

  /** Whether M grows in proportion to time at the chosen lag. */
  public boolean diffusive() {
    return reason == Reason.LEVEL || (!saturated() && Math.abs(growth(lag) / 2 - 1) < LINEAR);
  }

  /** The factor by which M grows when a lag doubles, at the power of 2 below it. */
  public double growth(int rows) {
    int k =
        Math.min(squares.length - 2, Integer.numberOfTrailingZeros(Integer.highestOneBit(rows)));
    return squares[k + 1] / squares[k];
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
    return unbending(1 + decay) / Math.min(1, decay) * rise / (2 * lag * paths.step());
  }

  /** In a harmonic well, D over M / 2t, given the factor by which M grows from t to 2t. */
  public static double unbending(double growth) {
    double decay = Math.max(growth - 1, FASTEST_DECAY);
    return decay < 1 - 1e-9 ? -Math.log(decay) / (1 - decay) : 1;
  }
}
