package org.optbias.internal.rate.input;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.passage.BiasGrid;
import org.optbias.internal.rate.BiasType;

/**
 * The biases that a run's clock must be rescaled by. Walls and restraints are part of the system,
 * and are not among them.
 *
 * @param terms the biases; none for a plain run
 * @param recipe what runs under the same bias have in common; empty if only their place tells
 * @param system the same for the biases that stay; null if no input tells
 */
record RunBias(List<Term> terms, String recipe, @Nullable String system) {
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
      return label.equals(BARE) ? "bias" : label + ".bias";
    }
  }

  /** Stands for a column that is just called bias. No label of PLUMED has a dot. */
  static final String BARE = "bias.";

  /** That of a plain run. */
  static final RunBias NONE = new RunBias(List.of(), "no bias", null);

  /**
   * The column with PLUMED's own mean of exp(V / kT), which covers the bias if it is the only one.
   */
  Optional<String> accumulated() {
    return terms.size() == 1 ? Optional.of(terms.get(0).label() + ".acc") : Optional.empty();
  }

  /** The type of all terms together: that of the one which changes the most. */
  BiasType type() {
    return terms.stream().map(Term::type).max(Comparator.naturalOrder()).orElse(BiasType.NONE);
  }
}
