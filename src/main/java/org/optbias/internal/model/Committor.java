package org.optbias.internal.model;

import org.optbias.internal.numerics.Elimination;
import org.optbias.internal.numerics.Fields;

/**
 * The probability q of reaching one set of states before another.
 *
 * @param values q on each state; accurate relative to its own size, however small
 * @param flux the transitions from the first set to the second per unit of time, at equilibrium
 */
public record Committor(double[] values, double flux) {
  /** Solves L q = 0, with q = 0 on one set of states and 1 on another. Neither may be empty. */
  public static Committor of(Generator generator, boolean[] from, boolean[] to) {
    Lattice lattice = generator.lattice();
    double[] conductance = generator.conductance().clone();
    double[] leak = Fields.of(from.length, i -> from[i] || to[i] ? 1 : 0);
    double[] source = Fields.of(from.length, i -> to[i] ? 1 : 0);
    for (int e = 0; e < conductance.length; e++) {
      int i = lattice.from(e);
      int j = lattice.to(e);
      boolean fixed = from[i] || to[i];
      if (fixed != (from[j] || to[j])) {
        int free = fixed ? j : i;
        leak[free] += conductance[e];
        source[free] += to[fixed ? i : j] ? conductance[e] : 0;
      }
      conductance[e] = fixed || from[j] || to[j] ? 0 : conductance[e];
    }
    double[] q = new Elimination(lattice.network(), conductance, leak).solve(source);
    double flux = 0;
    for (int e = 0; e < conductance.length; e++) {
      int i = lattice.from(e);
      int j = lattice.to(e);
      flux += from[i] == from[j] ? 0 : generator.conductance()[e] * q[from[i] ? j : i];
    }
    return new Committor(q, flux);
  }

  /**
   * The same for someone who looks only at random times, at that rate, and so misses short visits.
   */
  public static Committor observed(Generator generator, boolean[] from, boolean[] to, double rate) {
    double[] mass = generator.mass();
    double[] q =
        new Elimination(
                generator.lattice().network(),
                generator.conductance(),
                Fields.of(mass.length, i -> from[i] || to[i] ? rate * mass[i] : 0))
            .solve(Fields.of(mass.length, i -> to[i] ? rate * mass[i] : 0));
    return new Committor(q, Fields.dot(Fields.of(q.length, i -> from[i] ? rate * mass[i] : 0), q));
  }
}
