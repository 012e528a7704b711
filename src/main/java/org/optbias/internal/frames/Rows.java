package org.optbias.internal.frames;

import java.nio.file.Path;
import java.util.IdentityHashMap;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/**
 * A walker's rows as its trajectory knows them. A restart from a checkpoint repeats some time, and
 * GROMACS, when it appends or joins the parts, keeps the later version. So does this.
 */
final class Rows {
  private final Table table;
  private final double spacing;

  /** For each block, the time from which a later one takes its place. */
  private final IdentityHashMap<Block, Double> ends = new IdentityHashMap<>();

  Rows(Table table) {
    this.table = table;
    spacing =
        table.blocks().stream()
            .filter(block -> block.rows() > 1)
            .mapToDouble(
                block -> (block.time()[block.rows() - 1] - block.time()[0]) / (block.rows() - 1))
            .min()
            .orElse(0);
    double end = Double.POSITIVE_INFINITY;
    for (int b = table.blocks().size() - 1; b >= 0; b--) {
      Block block = table.blocks().get(b);
      ends.put(block, end);
      end = Math.min(end, block.time()[0]);
    }
  }

  Path file() {
    return table.file();
  }

  /** Whether the times are real, and not a count of the rows. */
  boolean timed() {
    return table.timed();
  }

  long count() {
    return table.rows();
  }

  double start() {
    return table.blocks().stream().mapToDouble(block -> block.time()[0]).min().orElseThrow();
  }

  double end() {
    return table.endTime();
  }

  /** The time between rows. */
  double spacing() {
    return spacing;
  }

  /** How far apart two programs may print one time: few decimals here, single precision there. */
  double rounding(double time) {
    return Math.min(0.25 * spacing, 1e-3 * spacing + 1e-6 + 3e-7 * Math.abs(time));
  }

  /** Whether a row is in the trajectory's version of the run. */
  boolean lasts(Block block, int row) {
    double time = block.time()[row];
    return time + rounding(time) < ends.getOrDefault(block, Double.POSITIVE_INFINITY);
  }

  /** Whether the clock goes back to its start, as when a new run appends to an old one's file. */
  boolean startsAgain() {
    return table.blocks().size() > 1 && table.first().rows() > 1 && !lasts(table.first(), 0);
  }
}
