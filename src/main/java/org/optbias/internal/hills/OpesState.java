package org.optbias.internal.hills;

import java.util.List;
import java.util.stream.IntStream;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/** The free energy that the merged kernels in an OPES STATE file stand for. */
public final class OpesState {
  /** The bins on an axis when none are given. */
  public static final int DEFAULT_BINS = 100;

  private OpesState() {}

  /** The axis with the range of the kernels' centres, unless it is periodic. */
  public static Axis defaultAxis(Table state, Axis axis) {
    double[] centres = lastComplete(state).column(axis.name());
    return axis.periodic()
        ? axis
        : Axis.bounded(axis.name(), Fields.min(centres), Fields.max(centres));
  }

  /** Whether a table of OPES kernels is a STATE file, and not the kernels as they were laid. */
  public static boolean isState(Table table) {
    return table.first().constants().getOrDefault("action", "").endsWith("_state");
  }

  /**
   * The free energy -V / (1 - 1/g) of the last state in the file. It is capped where the run's
   * BARRIER caps the bias.
   */
  public static double[] freeEnergy(Table state, Grid grid, double kt) {
    Block block = lastComplete(state);
    List<String> cvs = Axis.names(grid.axes());
    double[][] centres = block.columns(cvs);
    double[][] widths = block.columns(HillsColumns.widths(cvs));
    double[] heights = block.column("height");
    boolean explore = block.constants().getOrDefault("action", "").contains("EXPLORE");
    double cutoff = Math.pow(constant(state, block, "kernel_cutoff"), 2);
    double floor = Math.exp(-cutoff / 2);
    double norm =
        constant(state, block, explore ? "counter" : "sum_weights") * constant(state, block, "zed");
    double epsilon = constant(state, block, "epsilon");
    double scale = explore ? kt * constant(state, block, "biasfactor") : kt;
    return IntStream.range(0, grid.size())
        .parallel()
        .mapToDouble(
            node -> {
              double[] point = grid.point(node);
              double density = 0;
              for (int k = 0; k < heights.length; k++) {
                double square = 0;
                for (int d = 0; d < point.length; d++) {
                  double distance = grid.axis(d).difference(centres[d][k], point[d]) / widths[d][k];
                  square += distance * distance;
                }
                density += square < cutoff ? heights[k] * (Math.exp(-square / 2) - floor) : 0;
              }
              return -scale * Math.log(density / norm + epsilon);
            })
        .toArray();
  }

  /** A crash during a dump leaves a last state with far fewer kernels than the one before. */
  private static Block lastComplete(Table state) {
    List<Block> blocks = state.blocks();
    Block last = blocks.get(blocks.size() - 1);
    Block previous = blocks.get(Math.max(0, blocks.size() - 2));
    double total = Fields.sum(last.column("height"));
    return last.rows() < 0.9 * previous.rows()
            || total < 0.9 * Fields.sum(previous.column("height"))
        ? previous
        : last;
  }

  private static double constant(Table state, Block block, String key) {
    String text = block.constants().get(key);
    if (text == null) {
      throw new InputException(
          state.file() + ": the header lacks '#! SET " + key + "'; restore it");
    }
    return Expression.constant(text);
  }
}
