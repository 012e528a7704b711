package org.optbias.internal.reweight;

import org.optbias.internal.table.Block;

/**
 * Consecutive rows of one trajectory that are all kept, with no restart among them.
 *
 * @param walker the trajectory's index
 * @param block the columns
 * @param logWeight the log weight of each row of the block
 * @param bias the total removed bias of each row of the block; empty unless it was asked for
 * @param from the first row
 * @param to the row after the last
 */
public record Stretch(
    int walker, Block block, double[] logWeight, double[] bias, int from, int to) {
  public int size() {
    return to - from;
  }
}
