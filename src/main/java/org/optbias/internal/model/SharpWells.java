package org.optbias.internal.model;

import org.optbias.internal.grid.Grid;

/**
 * Finds wells that are narrower than a cell, as at the end of a contact or a coordination number.
 * Undoing the blur of the bins rings beside them, and would add a well that is not there.
 */
final class SharpWells {
  /** In kT per cell squared. A well with this curvature is half a cell wide. */
  private static final double CURVATURE = 4;

  /** With fewer samples, noise alone can give that curvature. */
  private static final double IN_WELL = 30;

  /** A plain mean of fewer samples is further off than the ringing, which is about 1 kT. */
  private static final double BESIDE_WELL = 3;

  /** The ringing has died out after this many cells. */
  private static final int REACH = 4;

  private SharpWells() {}

  /** The nodes in and beside such wells that have samples enough to do without smoothing. */
  static boolean[] around(Grid grid, double[] energy, double[] counts) {
    boolean[] near = new boolean[energy.length];
    for (int node = 0; node < near.length; node++) {
      for (int d = 0; d < grid.dimension() && counts[node] >= IN_WELL; d++) {
        if (curvature(grid, energy, node, d) > CURVATURE) {
          for (int steps = -REACH; steps <= REACH; steps++) {
            int other = grid.step(node, d, steps);
            if (other >= 0 && counts[other] >= BESIDE_WELL) {
              near[other] = true;
            }
          }
        }
      }
    }
    return near;
  }

  /** A bounded end reflects. */
  private static double curvature(Grid grid, double[] energy, int node, int d) {
    int below = grid.step(node, d, -1);
    int above = grid.step(node, d, 1);
    return energy[below < 0 ? above : below] + energy[above < 0 ? below : above] - 2 * energy[node];
  }
}
