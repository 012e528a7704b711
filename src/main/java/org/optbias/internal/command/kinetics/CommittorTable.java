package org.optbias.internal.command.kinetics;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.optbias.internal.control.BiasTable;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.numerics.Fields;

/** The committor as a table that PLUMED's spline follows closely. */
final class CommittorTable {
  private CommittorTable() {}

  /**
   * The table of a committor that is NaN off its ground. There, and for some way beyond each
   * bounded end, it keeps the nearest known value.
   */
  static Tabulated of(Grid model, double[] committor) {
    double[] filled = filled(model, committor);
    List<Axis> axes = new ArrayList<>();
    int[] nodes = new int[model.dimension()];
    for (int d = 0; d < nodes.length; d++) {
      Axis axis = model.axis(d);
      int extra = axis.periodic() ? 0 : (int) Math.ceil(BiasTable.PADDING * model.bins(d));
      double room = extra * model.spacing(d);
      axes.add(
          axis.periodic() ? axis : Axis.bounded(axis.name(), axis.min() - room, axis.max() + room));
      nodes[d] = model.nodes(d) + 2 * extra;
    }
    Grid grid = new Grid(axes, nodes);
    double[] values =
        Fields.of(grid.size(), node -> Math.min(1, filled[model.nearest(grid.point(node))]));
    double[][] gradients = new double[nodes.length][];
    Arrays.setAll(gradients, d -> Fields.of(values.length, node -> slope(grid, values, node, d)));
    return new Tabulated(grid, values, gradients);
  }

  private static double[] filled(Grid grid, double[] committor) {
    double[] values = committor.clone();
    Deque<Integer> known = new ArrayDeque<>();
    IntStream.range(0, values.length)
        .filter(node -> !Double.isNaN(values[node]))
        .forEach(known::add);
    while (!known.isEmpty()) {
      int node = known.remove();
      for (int k = 0; k < 2 * grid.dimension(); k++) {
        int next = grid.step(node, k / 2, 2 * (k % 2) - 1);
        if (next >= 0 && Double.isNaN(values[next])) {
          values[next] = values[node];
          known.add(next);
        }
      }
    }
    return values;
  }

  /**
   * The central difference, limited as Fritsch and Carlson do so that the spline stays between its
   * nodes. That also keeps the slope small where the value is, which PLUMED divides it by.
   */
  private static double slope(Grid grid, double[] values, int node, int d) {
    int below = grid.step(node, d, -1);
    int above = grid.step(node, d, 1);
    double before = below < 0 ? 0 : values[node] - values[below];
    double after = above < 0 ? 0 : values[above] - values[node];
    double most = before * after > 0 ? 3 * Math.min(Math.abs(before), Math.abs(after)) : 0;
    return Math.max(-most, Math.min(most, (before + after) / 2)) / grid.spacing(d);
  }
}
