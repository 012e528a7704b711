package org.optbias.internal.numerics;

/**
 * Solves leak_i x_i + sum_j c_ij (x_i - x_j) = b_i on a network, for any b that is not negative.
 */
public interface Solver {
  /** The solution for a right-hand side. */
  double[] solve(double[] right);

  /**
   * A solver for other conductances and leaks on the same network. It is quick if they are near.
   */
  Solver near(double[] conductance, double[] leak);
}
