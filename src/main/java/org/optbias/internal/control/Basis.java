package org.optbias.internal.control;

import org.jspecify.annotations.Nullable;
import org.optbias.internal.support.Notes;

/** A space of functions in which the ground state is sought. */
@FunctionalInterface
public interface Basis {
  /** The ground state of sigma l - L, with phi positive on every state of the problem's lattice. */
  GroundState solve(double sigma);

  /** Whether a solution is cheap enough to search for sigma with. */
  default boolean isQuick() {
    return true;
  }

  /**
   * What a basis other than the grid's is made of.
   *
   * @param text its functions, in words
   * @param size their number
   * @param nonpositiveShare the probability where its phi is not positive; NaN if that cannot be
   */
  record Description(String text, int size, double nonpositiveShare) {}

  /** Describes the basis, and notes what is wrong with its solution at one sigma. */
  default @Nullable Description describe(double sigma, Notes notes) {
    return null;
  }

  /** Hat functions on the model's grid, with lumped matrices. */
  static Basis grid(Problem problem) {
    return sigma -> GroundState.of(problem.generator(), problem.cost(), sigma);
  }
}
