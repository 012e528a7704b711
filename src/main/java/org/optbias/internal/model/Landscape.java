package org.optbias.internal.model;

import org.optbias.internal.grid.Grid;
import org.optbias.internal.numerics.Fields;

/**
 * A free energy on a grid.
 *
 * @param grid the nodes
 * @param energy F / kT, zero at its lowest; off the sampled ground it rises to a plateau
 * @param sampled the nodes near enough to a sample for F to be known
 */
public record Landscape(Grid grid, double[] energy, boolean[] sampled) {
  /** Ground this many kT up counts as unsampled, since its probability would underflow. */
  public static final double CEILING = 250;

  /** A landscape from F / kT on the nodes where it is known. */
  public static Landscape of(Grid grid, double[] energy, boolean[] known) {
    double lowest = Fields.min(Fields.of(energy.length, i -> known[i] ? energy[i] : Double.NaN));
    double[] shifted = Fields.of(energy.length, i -> energy[i] - lowest);
    boolean[] sampled = Fields.where(energy.length, i -> known[i] && shifted[i] < CEILING);
    double plateau = Fields.max(Fields.of(energy.length, i -> sampled[i] ? shifted[i] : 0));
    return new Landscape(grid, Infill.of(grid, shifted, sampled, plateau, 0), sampled);
  }

  /** The probability of each node's cell; zero off the sampled ground. */
  public double[] probabilities() {
    double[] volumes = grid.volumes();
    double[] mass =
        Fields.of(energy.length, i -> sampled[i] ? volumes[i] * Math.exp(-energy[i]) : 0);
    double total = Fields.sum(mass);
    return Fields.of(mass.length, i -> mass[i] / total);
  }

  /** The largest mean curvature along an axis, in kT per cell squared, under the probability. */
  public double curvature() {
    double[] mass = probabilities();
    double largest = 0;
    for (int d = 0; d < grid.dimension(); d++) {
      double sum = 0;
      for (int node = 0; node < mass.length; node++) {
        int below = grid.step(node, d, -1);
        int above = grid.step(node, d, 1);
        sum +=
            below < 0 || above < 0
                ? 0
                : mass[node] * (energy[below] - 2 * energy[node] + energy[above]);
      }
      largest = Math.max(largest, sum);
    }
    return largest;
  }
}
