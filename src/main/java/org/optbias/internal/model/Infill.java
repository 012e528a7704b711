package org.optbias.internal.model;

import java.util.Arrays;
import org.optbias.internal.grid.Filter;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.numerics.Fields;

/** Continues a field smoothly from the nodes where it is known. */
public final class Infill {

  /** At each width; the next narrower kernel goes on from there. */
  private static final int SWEEPS = 2;

  /** Together they blur over about three cells, which takes the edge off a cliff. */
  private static final int SOFTENING_SWEEPS = 4;

  private Infill() {}

  /** Lets a field diffuse for a while, at each node with a strength from 0 to 1. */
  public static double[] soften(Grid grid, double[] field, double[] softness) {
    Filter filter =
        Filter.blur(grid, Fields.of(grid.dimension(), d -> grid.dimension() < 3 ? 1.4 : 0.75));
    double[] strength = filter.apply(softness);
    double[] result = field.clone();
    for (int sweep = 0; sweep < SOFTENING_SWEEPS; sweep++) {
      double[] blurred = filter.apply(result);
      for (int i = 0; i < result.length; i++) {
        result[i] += Math.min(1, 2 * strength[i] * strength[i]) * (blurred[i] - result[i]);
      }
    }
    return result;
  }

  /**
   * Blurs the unknown part again and again with ever narrower kernels, which approaches the
   * harmonic continuation and so makes no new extremes.
   *
   * @param start the value from which the unknown part starts
   * @param widestShare the widest kernel, as a share of each axis
   */
  public static double[] of(
      Grid grid, double[] field, boolean[] known, double start, double widestShare) {
    double[] result = Fields.of(field.length, i -> known[i] ? field[i] : start);

    double[] widths = Fields.of(grid.dimension(), d -> Math.max(1, widestShare * grid.bins(d)));
    boolean narrower = Fields.members(known).length < field.length;
    while (narrower) {
      Filter filter = Filter.blur(grid, widths);
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        double[] blurred = filter.apply(result);
        for (int i = 0; i < result.length; i++) {
          result[i] = known[i] ? result[i] : blurred[i];
        }
      }
      narrower = Fields.max(widths) > 0.7;
      Arrays.setAll(widths, d -> Math.max(0.7, widths[d] / 1.6));
    }
    return result;
  }
}
