package org.optbias.internal.report;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.numerics.Fields;

/**
 * Two axes of a grid, with a node on both ends of each, as a map has.
 *
 * @param grid of two or three CVs
 * @param across the axis that is the abscissa
 * @param up the axis that is the ordinate
 */
record Plane(Grid grid, int across, int up) {
  /** The plane of all axes but one, or of both if there are two. */
  static Plane without(Grid grid, int axis) {
    return new Plane(grid, axis == 0 ? 1 : 0, axis == 2 ? 1 : 2);
  }

  /** The axis that is left out. */
  int third() {
    return 3 - across - up;
  }

  int width() {
    return grid.bins(across) + 1;
  }

  /** A field where the third axis, if there is one, has this index. */
  double[] slice(double[] field, int index) {
    int offset = grid.dimension() == 2 ? 0 : index * grid.stride(third());
    return Fields.of(
        width() * (grid.bins(up) + 1),
        k ->
            field[
                offset
                    + k % width() % grid.nodes(across) * grid.stride(across)
                    + k / width() % grid.nodes(up) * grid.stride(up)]);
  }

  /** A field with the values along the third axis joined into one. */
  double[] fold(double[] field, DoubleBinaryOperator join) {
    double[] folded = slice(field, 0);
    for (int index = 1; grid.dimension() == 3 && index < grid.nodes(third()); index++) {
      double[] next = slice(field, index);
      Arrays.setAll(folded, k -> join.applyAsDouble(folded[k], next[k]));
    }
    return folded;
  }

  String name() {
    return grid.axis(across).name() + " and " + grid.axis(up).name();
  }
}
