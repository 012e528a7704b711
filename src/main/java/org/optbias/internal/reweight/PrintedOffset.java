package org.optbias.internal.reweight;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.optbias.internal.format.plumed.HillsAction;
import org.optbias.internal.hills.Timeline;
import org.optbias.internal.table.Block;

/** The offset c(t) as PLUMED prints it, in the columns {@code rbias} and {@code rct}. */
final class PrintedOffset {
  /** Why a printed c(t) can be wrong. */
  static final String FAULT =
      "PLUMED computes c(t) wrongly with GRID_SPARSE, and without tempering before 2.5.6 and 2.6.2";

  private PrintedOffset() {}

  /** Whether the bias is one for which PLUMED's own c(t) is wrong. */
  static boolean isFaulty(RunData run, Walker walker, GrowingBias bias) {
    HillsAction action = bias.action();
    Timeline timeline = bias.timeline();
    boolean tempered =
        timeline != null
            ? timeline.history().hills().biasFactor()[0] > 1
            : action == null || action.action().value("BIASFACTOR") != null;
    boolean printed =
        bias.labels().stream()
            .flatMap(label -> Stream.of(label + ".rbias", label + ".rct"))
            .anyMatch(walker.table().fields()::contains);
    return printed
        && ((action != null && action.action().hasFlag("GRID_SPARSE"))
            || (!tempered
                && run.descriptions().logs(walker.file()).stream()
                    .anyMatch(log -> log.version().matches("2\\.(5\\.[0-5]|6\\.[01])"))));
  }

  /** Whether a block prints enough for V - c(t). */
  static boolean isIn(Block block, String label) {
    return finite(block, label + ".rbias").length > 0
        || (finite(block, label + ".bias").length > 0 && finite(block, label + ".rct").length > 0);
  }

  /** Removes the printed bias and offset from a block that has them. */
  static void remove(Block block, int index, String label, LogWeights weights) {
    double[] bias = finite(block, label + ".bias");
    double[] rbias = finite(block, label + ".rbias");
    double[] rct = finite(block, label + ".rct");
    // A row's rct already holds the hill of that step, which its bias does not.
    IntToDoubleFunction offset = row -> rct.length == 0 ? 0 : rct[Math.max(0, row - 1)];
    if (rbias.length == 0) {
      weights.remove(index, row -> bias[row], offset);
    } else if (bias.length == 0) {
      weights.remove(index, row -> rbias[row] + offset.applyAsDouble(row), offset);
    } else {
      weights.remove(index, row -> bias[row], row -> bias[row] - rbias[row]);
    }
  }

  /**
   * The column; empty if it is absent or ends in nan, as c(t) does when PLUMED knows no
   * temperature.
   */
  private static double[] finite(Block block, String name) {
    if (!block.has(name)) {
      return new double[0];
    }
    double[] column = block.column(name);
    long good =
        Arrays.stream(column, Math.max(0, column.length - 100), column.length)
            .filter(Double::isFinite)
            .count();
    return 2 * good > Math.min(100, column.length) ? column : new double[0];
  }
}
