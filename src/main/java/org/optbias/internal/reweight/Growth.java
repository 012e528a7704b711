package org.optbias.internal.reweight;

import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.hills.Timeline;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/**
 * How the bias of a run changed with time.
 *
 * @param cvs the CVs that it acted on, or all if that is not known; none if any is not printed
 * @param dimension the number of CVs that it acted on; 0 if that is not known
 * @param skipGiven whether the user chose the part to leave out
 * @param hills for each block of rows, the hills that it felt; empty unless one METAD at a time,
 *     with hills that are at hand and beyond doubt, is all that changed
 */
public record Growth(
    List<Axis> cvs, int dimension, boolean skipGiven, Map<Block, Growth.Laid> hills) {
  /**
   * The hills that one block of rows felt.
   *
   * @param history all hills
   * @param counts for each row, the number of terms that acted
   * @param fixed for each row, the log weight that removes the static biases
   */
  public record Laid(BiasHistory history, int[] counts, double[] fixed) {}

  /** The hills of each block, given log weights from which only static biases are removed yet. */
  static Map<Block, Laid> hills(List<BiasColumns> walkers, List<LogWeights> fixed) {
    IdentityHashMap<Block, Laid> hills = new IdentityHashMap<>();
    Set<List<String>> cvs = new HashSet<>();
    for (int w = 0; w < walkers.size(); w++) {
      BiasColumns own = walkers.get(w);
      Timeline timeline = own.growing().size() == 1 ? own.growing().get(0).timeline() : null;
      Table table = own.walker().table();
      if (timeline == null
          || timeline.history().isParallel()
          || timeline.history().hills().biasFactor()[0] == 1
          || !own.quasiStatic().isEmpty()
          || !table.hasAll(timeline.history().names())) {
        return Map.of();
      }
      cvs.add(timeline.history().names());
      for (int b = 0; b < table.blocks().size(); b++) {
        hills.put(
            table.blocks().get(b),
            new Laid(
                timeline.history(), own.growing().get(0).counts().get(b), fixed.get(w).copy(b)));
      }
    }
    return cvs.size() == 1 ? hills : Map.of();
  }
}
