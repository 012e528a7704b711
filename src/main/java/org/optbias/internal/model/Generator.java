package org.optbias.internal.model;

import org.optbias.internal.numerics.Fields;

/**
 * The gEDMD matrices on hat functions, lumped: M is the diagonal of the masses, and f' K f is the
 * sum of c (f_i - f_j)^2 over the edges. The generator is -K / M, a reversible jump process.
 *
 * @param lattice the states and edges
 * @param energy the energy of each state, in kT
 * @param mass each state's probability
 * @param conductance each edge's probability flux
 */
public record Generator(Lattice lattice, double[] energy, double[] mass, double[] conductance) {
  /** The generator for an energy in kT, given on the grid. */
  public static Generator of(Lattice lattice, double[] field) {
    double[] energy = lattice.onStates(field);
    double[] volumes = lattice.onStates(lattice.grid().volumes());
    double logTotal =
        Fields.logSumExp(Fields.of(energy.length, i -> Math.log(volumes[i]) - energy[i]));
    double[] midpoints = lattice.onEdges(field);
    return new Generator(
        lattice,
        energy,
        Fields.of(energy.length, i -> volumes[i] * Math.exp(-energy[i] - logTotal)),
        Fields.of(midpoints.length, e -> lattice.rate(e) * Math.exp(-midpoints[e] - logTotal)));
  }

  /** Each state's half of c (f_i - f_j) (g_i - g_j) over its edges, for any conductances c. */
  public double[] dissipation(double[] conductances, double[] first, double[] second) {
    double[] shares = new double[mass.length];
    for (int e = 0; e < conductances.length; e++) {
      int i = lattice.from(e);
      int j = lattice.to(e);
      double half = 0.5 * conductances[e] * (first[i] - first[j]) * (second[i] - second[j]);
      shares[i] += half;
      shares[j] += half;
    }
    return shares;
  }
}
