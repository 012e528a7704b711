package org.optbias.internal.reweight;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.format.plumed.HillsAction;
import org.optbias.internal.hills.Timeline;

/**
 * The bias of one METAD or PBMETAD on one trajectory.
 *
 * @param labels the labels under which it is printed; none if it is not
 * @param action its definition, if the input is at hand
 * @param timeline its hills, if they are at hand
 * @param counts for each block and row, the number of terms that acted; empty without hills
 */
record GrowingBias(
    List<String> labels,
    @Nullable HillsAction action,
    @Nullable Timeline timeline,
    List<int[]> counts) {

  /** The number of terms that acted on a row of a block. */
  int count(int block, int row) {
    return counts.get(block)[row];
  }
}
