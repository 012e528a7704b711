package org.optbias.internal.control;

import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Summary;

/** A space of functions in which the ground state is sought. */
@FunctionalInterface
public interface Basis {
  /** The ground state of sigma l - L, with phi positive on every state of the problem's lattice. */
  GroundState solve(double sigma);

  /** Whether a solution is cheap enough to search for sigma with. */
  default boolean isQuick() {
    return true;
  }

  /** Reports the basis's settings, and what is wrong with its solution at one sigma. */
  default void describe(double sigma, Summary summary, Notes notes) {}

  /** Hat functions on the model's grid, with lumped matrices. */
  static Basis grid(Problem problem) {
    return sigma -> GroundState.of(problem.generator(), problem.cost(), sigma);
  }
}
