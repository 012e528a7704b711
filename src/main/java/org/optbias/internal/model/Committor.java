package org.optbias.internal.model;

import java.util.Arrays;
import java.util.List;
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
    double[] q = among(generator, List.of(from, to)).get(1);
    double flux = 0;
    for (int e = 0; e < lattice.edges(); e++) {
      int i = lattice.from(e);
      int j = lattice.to(e);
      flux += from[i] == from[j] ? 0 : generator.conductance()[e] * q[from[i] ? j : i];
    }
    return new Committor(q, flux);
  }

  /** For each of some sets of states that do not overlap, the probability of reaching it first. */
  public static List<double[]> among(Generator generator, List<boolean[]> sets) {
    Lattice lattice = generator.lattice();
    int[] owner = new int[lattice.size()];
    Arrays.fill(owner, -1);
    double[][] sources = new double[sets.size()][owner.length];
    for (int k = 0; k < sources.length; k++) {
      for (int state : Fields.members(sets.get(k))) {
        owner[state] = k;
        sources[k][state] = 1;
      }
    }
    double[] conductance = generator.conductance().clone();
    double[] leak = Fields.of(owner.length, i -> owner[i] >= 0 ? 1 : 0);
    for (int e = 0; e < conductance.length; e++) {
      int i = lattice.from(e);
      int j = lattice.to(e);
      int set = Math.max(owner[i], owner[j]);
      if (set >= 0 && Math.min(owner[i], owner[j]) < 0) {
        int free = owner[i] < 0 ? i : j;
        leak[free] += conductance[e];
        sources[set][free] += conductance[e];
      }
      conductance[e] = set >= 0 ? 0 : conductance[e];
    }
    Elimination elimination = new Elimination(lattice.network(), conductance, leak);
    return Arrays.stream(sources).map(elimination::solve).toList();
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
