package org.optbias.internal.dynamics;

import org.optbias.internal.grid.Grid;

/** Keeps steps on a model's ground: they wrap at periodic ends and reflect at all others. */
final class Edges {
  private final StepTable table;
  private final Grid grid;
  private final double[][][] diffusion;
  private final boolean[] ground;

  Edges(StepTable table, Drift drift, boolean[] ground) {
    this.table = table;
    this.ground = ground;
    grid = table.grid();
    diffusion = drift.diffusion();
  }

  /** Moves the end of a step back onto the ground. Positions are in cells. */
  void confine(double[] from, double[] to) {
    for (int d = 0; d < to.length; d++) {
      double beyond = to[d] < 0 ? to[d] : to[d] - grid.bins(d);
      if (!grid.axis(d).periodic() && (to[d] < 0 || beyond > 0)) {
        // No flux leaves if the mirror image is taken along D n, which is not n for a full tensor.
        int node = table.nearest(from);
        for (int e = 0; e < to.length; e++) {
          to[e] -= 2 * beyond * diffusion[e][d][node] / diffusion[d][d][node];
        }
      }
    }
    // The rim of the sampled ground has no normal. A refused step keeps the equilibrium as well.
    if (!wrap(to) || !ground[table.nearest(to)]) {
      System.arraycopy(from, 0, to, 0, to.length);
    }
  }

  /** Wraps a position on the periodic axes, and says whether it is then within the table. */
  boolean wrap(double[] position) {
    boolean within = true;
    for (int d = 0; d < position.length; d++) {
      int bins = grid.bins(d);
      if (!(position[d] >= 0 && position[d] < bins)) {
        position[d] -= grid.axis(d).periodic() ? bins * Math.floor(position[d] / bins) : 0;
        within &= position[d] >= 0 && position[d] < bins;
      }
    }
    return within;
  }
}
