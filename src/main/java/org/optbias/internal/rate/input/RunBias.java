package org.optbias.internal.rate.input;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.passage.BiasGrid;
import org.optbias.internal.rate.BiasType;

/**
 * The biases that a run's clock must be rescaled by. Walls and restraints are part of the system,
 * and are not among them.
 *
 * @param terms the biases; none for a plain run
 * @param recipe what runs under the same bias have in common; empty if only their place tells
 */
record RunBias(List<Term> terms, String recipe) {
  /**
   * One bias.
   *
   * @param label its label
   * @param type {@code FLOODING} for any static bias
   * @param level its value in the transition region, in energy units; NaN to take the lowest that
   *     runs print
   * @param grid its table, if it has one that was found
   */
  record Term(String label, BiasType type, double level, @Nullable BiasGrid grid) {
    String column() {
      return label + ".bias";
    }
  }

  /** That of a plain run. */
  static final RunBias NONE = new RunBias(List.of(), "no bias");

  /** The type of all terms together: that of the one which changes the most. */
  BiasType type() {
    return terms.stream().map(Term::type).max(Comparator.naturalOrder()).orElse(BiasType.NONE);
  }
}
