package org.optbias.internal.model;

import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Region;
import org.optbias.internal.numerics.Fields;

/**
 * A target that ends trajectories. Each edge into it is cut where it crosses the target's true
 * boundary, so passage times are of second order in the spacing wherever that boundary lies.
 */
public final class Absorber {

  /** Keeps a boundary that touches a node from giving an endless conductance. */
  private static final double SHORTEST_CUT = 1e-3;

  private final Lattice lattice;
  private final boolean[] inside;

  /**
   * For each edge and each of its ends, how far along it the target starts; infinite if nowhere.
   */
  private final double[][] entries;

  /** Where a target starts along an edge. */
  @FunctionalInterface
  private interface Boundary {
    /**
     * How far along the edge from one of its ends, 0 or 1, which is outside; infinite if nowhere.
     */
    double entry(int edge, int end);
  }

  /** The target on a lattice, given its share of each grid node's cell. */
  public Absorber(Lattice lattice, Region target, double[] shares) {
    this(
        lattice,
        Fields.where(
            lattice.size(),
            i ->
                shares[lattice.node(i)] > 0
                    && target.contains(lattice.grid().point(lattice.node(i)))),
        (edge, end) -> {
          int[] nodes = {lattice.node(lattice.from(edge)), lattice.node(lattice.to(edge))};
          return shares[nodes[0]] + shares[nodes[1]] > 0
              ? target.entry(
                  lattice.grid().point(nodes[end]),
                  Fields.scaled(lattice.displacement(edge), 1 - 2 * end))
              : Double.POSITIVE_INFINITY;
        });
  }

  /** The core of a well: these states, around which the energy rises through a level in kT. */
  public Absorber(Generator generator, boolean[] core, double level) {
    this(
        generator.lattice(),
        core,
        (edge, end) -> {
          int[] states = {generator.lattice().from(edge), generator.lattice().to(edge)};
          double here = generator.energy()[states[end]];
          double there = generator.energy()[states[1 - end]];
          return !core[states[1 - end]]
              ? Double.POSITIVE_INFINITY
              : here > Math.max(level, there) ? (here - level) / (here - there) : 1;
        });
  }

  private Absorber(Lattice lattice, boolean[] inside, Boundary boundary) {
    this.lattice = lattice;
    this.inside = inside;
    entries = new double[2][lattice.edges()];
    for (int e = 0; e < lattice.edges(); e++) {
      int[] ends = {lattice.from(e), lattice.to(e)};
      for (int end = 0; end < 2; end++) {
        double entry = inside[ends[end]] ? Double.POSITIVE_INFINITY : boundary.entry(e, end);
        boolean arrives = inside[ends[1 - end]] && !inside[ends[end]];
        entries[end][e] = Math.max(SHORTEST_CUT, arrives ? Math.min(entry, 1) : entry);
      }
    }
  }

  /** Whether any edge leads into the target. */
  public boolean reachable() {
    return Math.min(Fields.min(entries[0]), Fields.min(entries[1])) <= 1;
  }

  /** Solves the backward equation L T = -1 with T = 0 on the target. */
  public PassageTimes passageTimes(Generator generator) {
    return passageTimes(generator, null);
  }

  /** The same, reusing the work for a similar generator on this lattice if that pays. */
  public PassageTimes passageTimes(Generator generator, @Nullable PassageTimes similar) {
    double[] conductance = generator.conductance().clone();
    double[] leak = Fields.of(inside.length, i -> inside[i] ? 1 : 0);
    double[] energy = generator.energy();
    for (int e = 0; e < conductance.length; e++) {
      for (int end = 0; end < 2; end++) {
        int here = end == 0 ? lattice.from(e) : lattice.to(e);
        int there = end == 0 ? lattice.to(e) : lattice.from(e);
        double entry = entries[end][e];
        if (entry <= 1) {
          // The shortened edge has its midpoint nearer to this end, and the density of that point.
          leak[here] +=
              generator.conductance()[e]
                  / entry
                  * Math.exp((energy[there] - energy[here]) * (1 - entry) / 2);
        }
        conductance[e] = entry <= 1 || inside[here] ? 0 : conductance[e];
      }
    }
    double[] source = Fields.of(inside.length, i -> inside[i] ? 0 : generator.mass()[i]);
    return new PassageTimes(generator, conductance, leak, source, similar);
  }
}
