package org.optbias.internal.numerics;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves a network by iteration, with the elimination of one that is nearly the same. If every
 * conductance and leak is between a and b times the other's, so is every eigenvalue of the one
 * matrix over the other, and each step gains a factor of (b - a) / (b + a).
 */
final class Refinement implements Solver {
  /** Every entry is found to this relative accuracy, far below that of any model. */
  private static final double TOLERANCE = 1e-8;

  /** A passage time needs two solutions, and both together must cost less than an elimination. */
  private static final int SOLUTIONS = 2;

  private final Network network;
  private final Elimination base;
  private final double[] conductance;
  private final double[] leak;
  private final double damping;
  private @Nullable Elimination own;

  private Refinement(
      Network network, Elimination base, double[] conductance, double[] leak, double damping) {
    this.network = network;
    this.base = base;
    this.conductance = conductance;
    this.leak = leak;
    this.damping = damping;
  }

  /** The cheaper solver, given the least and the largest ratio of an entry to the base's. */
  static Solver of(
      Network network,
      Elimination base,
      double[] conductance,
      double[] leak,
      double least,
      double most) {
    double steps = Math.log(TOLERANCE) / Math.log((most - least) / (most + least));
    return least > 0 && steps >= 0 && SOLUTIONS * (1 + steps) < network.solutionsPerElimination()
        ? new Refinement(network, base, conductance, leak, 2 / (least + most))
        : new Elimination(network, conductance, leak);
  }

  @Override
  public double[] solve(double[] right) {
    double[] x = new double[right.length];
    for (int step = 0; own == null && step < network.solutionsPerElimination(); step++) {
      double[] residual = Fields.difference(right, network.outflow(conductance, leak, x));
      double[] change = Fields.scaled(base.solve(residual), damping);
      Fields.add(x, change);
      if (IntStream.range(0, x.length).allMatch(i -> Math.abs(change[i]) <= TOLERANCE * x[i])) {
        return x;
      }
    }
    // Behind a very high barrier the residual is lost in rounding.
    if (own == null) {
      own = new Elimination(network, conductance, leak);
    }
    return own.solve(right);
  }

  @Override
  public Solver near(double[] conductances, double[] leaks) {
    return (own == null ? base : own).near(conductances, leaks);
  }
}
