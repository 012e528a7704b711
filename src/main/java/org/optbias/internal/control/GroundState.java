package org.optbias.internal.control;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.model.Generator;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.numerics.Elimination;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Threads;
import org.optbias.internal.support.Words;

/**
 * The positive solution of (sigma l - L) phi = lambda phi.
 *
 * @param lambda the eigenvalue: the least long-run cost, as a rate
 * @param phi the eigenfunction on the lattice's states, with a largest value of 1
 */
public record GroundState(double lambda, double[] phi) {
  /**
   * The bias never raises a state more than this many kT, counting F. Behind a row of high barriers
   * the exact one would, and that state's probability would underflow at about 700 kT.
   */
  public static final double CEILING = 600;

  /** Within this many kT of the ceiling, the floor on phi may already act. */
  private static final double CAP_MARGIN = 50;

  /** Shifts converge faster than linearly, and rough surfaces have needed a few dozen at most. */
  private static final int MOST_SHIFTS = 60;

  /** Enough for a usual gap of a factor of 4 between eigenvalues; a smaller one needs a shift. */
  private static final int STEPS_PER_SHIFT = 14;

  /** A shift stops this short of its bound, so that every leak stays positive. */
  private static final double SHIFT_SHARE = 0.999;

  /**
   * Each term of the series is smaller by the relative change of sigma, so beyond this it is slow.
   */
  private static final double NEARBY = 0.5;

  /** The change of ln phi in one step at which to stop, if it shrinks quickly and in any case. */
  private static final double TOLERANCE = 1e-7;

  /** A change that sums over thousands of states cannot go below. */
  private static final double ROUNDING = 1e-12;

  /**
   * Solves (sigma C + K) v = lambda M v by Noda's inverse iteration, whose shifts stay below
   * lambda. Each shifted matrix is scaled by the current phi on both sides, which makes it a
   * network with leaks that are known without subtraction. So phi is positive, and its smallest
   * values are as accurate as its largest, down to a floor that the {@link #CEILING} sets.
   *
   * @param cost the state cost l on each state, not negative and somewhere positive
   * @throws InputException if rounding keeps it from converging
   */
  public static GroundState of(Generator generator, double[] cost, double sigma) {
    return solved(generator, cost, sigma).state;
  }

  /**
   * A ground state with its last elimination.
   *
   * @param state the ground state
   * @param sigma its sigma
   * @param shift the shift in the eliminated matrix
   * @param scale what that matrix is scaled by on both sides
   * @param mass the masses, scaled likewise
   * @param elimination that matrix
   * @param budget the solutions that cost as much as an elimination
   */
  record Solved(
      GroundState state,
      double sigma,
      double shift,
      double[] scale,
      double[] mass,
      Elimination elimination,
      int budget) {
    /**
     * The ground state at a nearby sigma, by Brillouin and Wigner's perturbation series; null if
     * that does not pay or does not converge on every state.
     */
    @Nullable GroundState near(double[] cost, double other) {
      double[] first = Fields.of(scale.length, i -> state.phi[i] / scale[i]);
      double[] weight = Fields.product(mass, first);
      double[] x = first.clone();
      double last = Double.POSITIVE_INFINITY;
      for (int step = 0; step < budget && Math.abs(other / sigma - 1) < NEARBY; step++) {
        double rise =
            state.lambda
                - shift
                + (other - sigma)
                    * Fields.dot(weight, Fields.product(cost, x))
                    / Fields.dot(weight, x);
        double[] y =
            elimination.solve(
                Fields.of(x.length, i -> mass[i] * x[i] * (rise - (other - sigma) * cost[i])));
        double[] changes = Fields.of(x.length, i -> x[i] / y[i]);
        double change = Fields.max(changes) / Fields.min(changes) - 1;
        if (!(Fields.min(changes) > 0 && change < last) || isCapped(y)) {
          return null;
        }
        if (change < TOLERANCE && change < 0.5 * last) {
          return normalised(other, shift + rise, Fields.product(scale, y));
        }
        last = change;
        System.arraycopy(y, 0, x, 0, x.length);
      }
      return null;
    }

    private boolean isCapped(double[] y) {
      return Math.log(Fields.min(Fields.product(mass, Fields.product(y, y))))
          < CAP_MARGIN - CEILING;
    }
  }

  static Solved solved(Generator generator, double[] cost, double sigma) {
    Lattice lattice = generator.lattice();
    int n = lattice.size();
    double[] scale = Fields.of(n, i -> 1);
    double[] killing = Fields.of(n, i -> sigma * cost[i]);
    double highest = Fields.max(cost);
    double lift = highest > Fields.min(cost) ? 0 : 1;
    double[] x = Fields.of(n, i -> highest - cost[i] + lift);
    double shift = 0;
    for (int round = 0; round < MOST_SHIFTS; round++) {
      Threads.stopIfCancelled();
      double[] mass = Fields.of(n, i -> generator.mass()[i] * scale[i] * scale[i]);
      Elimination elimination =
          new Elimination(
              lattice.network(),
              Fields.of(
                  lattice.edges(),
                  e -> generator.conductance()[e] * scale[lattice.from(e)] * scale[lattice.to(e)]),
              Fields.product(mass, killing));
      double[] floor = Fields.of(n, i -> Math.sqrt(Math.exp(-CEILING) / mass[i]));
      double[] ratios = new double[n];
      double[] changes = new double[n];
      double last = Double.POSITIVE_INFINITY;
      for (int step = 0; step < STEPS_PER_SHIFT; step++) {
        double[] right = Fields.product(mass, x);
        double[] y = elimination.solve(right);
        double lambda = shift + Fields.dot(right, y) / Fields.dot(Fields.product(mass, y), y);
        double largest = Fields.max(y);
        for (int i = 0; i < n; i++) {
          ratios[i] = x[i] / y[i];
          y[i] = Math.max(y[i], largest * floor[i]);
          changes[i] = x[i] / y[i];
          x[i] = y[i] / largest;
        }
        double change = Fields.max(changes) / Fields.min(changes) - 1;
        if (change < ROUNDING || (change < TOLERANCE && change < 0.5 * last && step > 0)) {
          return new Solved(
              normalised(sigma, lambda, Fields.product(scale, x)),
              sigma,
              shift,
              scale,
              mass,
              elimination,
              lattice.network().solutionsPerElimination());
        }
        last = change;
      }
      double advance = SHIFT_SHARE * Fields.min(ratios);
      shift += advance;
      for (int i = 0; i < n; i++) {
        killing[i] = ratios[i] - advance;
        scale[i] *= x[i];
        x[i] = 1;
      }
      // The floor is for a phi that reaches about 1. A power of two changes no digit.
      int exponent = Math.getExponent(Fields.max(scale));
      Arrays.setAll(scale, i -> Math.scalb(scale[i], -exponent));
    }
    throw lost(sigma);
  }

  private static GroundState normalised(double sigma, double lambda, double[] phi) {
    double largest = Fields.max(phi);
    if (!(Fields.min(phi) > 0) || !Double.isFinite(lambda + Fields.sum(phi))) {
      throw lost(sigma);
    }
    return new GroundState(lambda, Fields.of(phi.length, i -> phi[i] / largest));
  }

  /** The error for a sigma at which doubles cannot hold the solution. */
  static InputException lost(double sigma) {
    return new InputException(
        "the bias for sigma = "
            + Words.number(sigma)
            + " is lost in rounding, because the rates of this free energy and sigma span too many"
            + " orders of magnitude; choose another strength, or leave out the highest regions with"
            + " "
            + Setting.RANGE);
  }

  /** The derivative of lambda by the log density at each state, from the Rayleigh quotient. */
  public double[] sensitivity(Generator generator, double[] cost, double sigma) {
    double[] weight = Fields.product(generator.mass(), Fields.product(phi, phi));
    double norm = Fields.sum(weight);
    double[] dissipation = generator.dissipation(generator.conductance(), phi, phi);
    return Fields.of(
        phi.length, i -> (weight[i] * (sigma * cost[i] - lambda) + dissipation[i]) / norm);
  }
}
