package org.optbias.internal.reweight;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.format.plumed.HillsAction;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.hills.GridInference;
import org.optbias.internal.hills.Hills;
import org.optbias.internal.hills.Timeline;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/**
 * Settles how hills acted on trajectories where their files leave that open: with which profile and
 * scale, and whether they grew or stood frozen. A printed bias decides, and else the input.
 */
final class FeltHills {
  /** Below this many kT, the printed digits leave nothing to improve. */
  private static final double EXACT = 1e-3;

  /** Another reading is taken only if it leaves at most this share of the error. */
  private static final double CLEARLY_BETTER = 0.2;

  /** Enough rows that some fall among the first few hundred hills of a long run. */
  private static final int GRID_PROBES = 2000;

  /** A timeline with the bias that it gives beside the printed one. */
  private record Reading(Timeline timeline, HillsCheck check) {}

  private FeltHills() {}

  /** The walkers with their hills as they felt them. Walkers that share hills read them alike. */
  static List<Walker> settle(List<Walker> walkers, double kt) {
    Map<Path, BiasHistory> settled = new HashMap<>();
    List<List<GrowingBias>> paired = new ArrayList<>();
    for (Walker walker : walkers) {
      List<GrowingBias> biases = HillsPairing.of(walker, kt);
      paired.add(biases);
      for (int t = 0; t < biases.size(); t++) {
        Timeline timeline = walker.timelines().get(t);
        GrowingBias bias = biases.get(t);
        if (isPrinted(walker.table(), bias, timeline)) {
          settled.computeIfAbsent(key(timeline), file -> best(timeline, bias, walker.table(), kt));
        }
      }
    }
    List<Walker> result = new ArrayList<>();
    for (Walker walker : walkers) {
      List<Timeline> timelines = new ArrayList<>();
      List<GrowingBias> biases = paired.get(result.size());
      for (int t = 0; t < biases.size(); t++) {
        GrowingBias bias = biases.get(t);
        Timeline read = walker.timelines().get(t);
        if (isSurplus(bias, read, biases)) {
          continue;
        }
        Timeline timeline = read.in(settled.getOrDefault(key(read), read.history()));
        Table table = walker.table();
        timelines.add(
            isPrinted(table, bias, timeline)
                ? asPrinted(timeline, timeline.counts(table), table, bias.labels(), kt).timeline()
                : asDeclared(timeline, table, bias.action(), walkers.size() == 1));
      }
      result.add(walker.withTimelines(timelines));
    }
    return result;
  }

  /** Hills that neither a column nor an action accounts for, where others have the only one. */
  private static boolean isSurplus(GrowingBias bias, Timeline timeline, List<GrowingBias> all) {
    return bias.labels().isEmpty()
        && bias.action() == null
        && all.stream()
            .map(GrowingBias::action)
            .anyMatch(action -> action != null && action.actsOn(timeline.history().names()));
  }

  private static Path key(Timeline timeline) {
    return timeline.history().hills().file();
  }

  private static boolean isPrinted(Table table, GrowingBias bias, Timeline timeline) {
    return table.hasAll(timeline.history().names())
        && bias.labels().stream().anyMatch(label -> table.fields().contains(label + ".bias"));
  }

  /** How far the hills are from a column, growing or frozen, as a share of their sum. */
  static double relativeError(
      Timeline timeline, List<int[]> counts, Table table, String label, double kt) {
    return asPrinted(timeline, counts, table, List.of(label), kt).check().relativeError();
  }

  /** The reading of the hills that comes closest to the printed bias. */
  private static BiasHistory best(Timeline timeline, GrowingBias bias, Table table, double kt) {
    BiasHistory history = timeline.history();
    List<BiasHistory> others = new ArrayList<>();
    double error = asPrinted(timeline, bias.counts(), table, bias.labels(), kt).check().error();
    if (error > EXACT * kt && !history.isFileShared()) {
      others.add(history.withStretch(!history.stretched()));
    }
    if (error > HillsCheck.MISMATCH * kt) {
      others.add(withDeclaredFactor(history, bias.action()));
      others.add(history.map(Hills::withOtherScale));
      if (bias.action() == null && history.hills().adaptive()) {
        others.add(
            GridInference.by(
                history,
                HillsCheck.of(history, table.blocks(), bias::count, bias.labels(), kt, GRID_PROBES)
                    .probes()));
      }
      others.add(history.map(hills -> hills.startingFrom(null)));
    }
    BiasHistory best = history;
    for (BiasHistory other : others) {
      Timeline changed = timeline.in(other);
      double left =
          asPrinted(changed, changed.counts(table), table, bias.labels(), kt).check().error();
      if (left < CLEARLY_BETTER * error && left < HillsCheck.MISMATCH * kt) {
        best = other;
        error = left;
      }
    }
    return best;
  }

  /** A restart scales the hills that it reads by its own bias factor, whatever the file's is. */
  private static BiasHistory withDeclaredFactor(BiasHistory history, @Nullable HillsAction action) {
    double factor = action == null ? Double.NaN : action.biasFactor();
    return Double.isNaN(factor) ? history : history.map(hills -> hills.withBiasFactor(factor));
  }

  /**
   * The timeline frozen in each block whose printed bias is the sum of whole parts of the hills.
   */
  private static Reading asPrinted(
      Timeline timeline, List<int[]> counts, Table table, List<String> labels, double kt) {
    BiasHistory history = timeline.history();
    HillsCheck growing = check(history, table.blocks(), (b, row) -> counts.get(b)[row], labels, kt);
    if (!(growing.error() > HillsCheck.MISMATCH * kt)) {
      return new Reading(timeline, growing);
    }
    Map<Integer, Integer> frozen = new HashMap<>();
    for (int b = 0; b < counts.size(); b++) {
      List<Block> block = table.blocks().subList(b, b + 1);
      int[] own = counts.get(b);
      double error = check(history, block, (only, row) -> own[row], labels, kt).error();
      for (int count : error > HillsCheck.MISMATCH * kt ? timeline.partEnds() : new int[0]) {
        double left = check(history, block, (only, row) -> count, labels, kt).error();
        if (left < CLEARLY_BETTER * error) {
          frozen.put(b, count);
          error = left;
        }
      }
    }
    return new Reading(
        timeline.frozenAt(frozen),
        check(
            history,
            table.blocks(),
            (b, row) -> frozen.getOrDefault(b, counts.get(b)[row]),
            labels,
            kt));
  }

  private static HillsCheck check(
      BiasHistory history,
      List<Block> blocks,
      IntBinaryOperator count,
      List<String> labels,
      double kt) {
    return HillsCheck.of(history, blocks, count, labels, kt, HillsCheck.PROBES);
  }

  /**
   * The timeline frozen in the last blocks, as far back as the input lays no hills in them and none
   * lie on them. A restart reads the whole file, whatever its times.
   */
  private static Timeline asDeclared(
      Timeline timeline, Table table, @Nullable HillsAction action, boolean alone) {
    Map<Integer, Integer> frozen = new HashMap<>();
    for (int b = table.blocks().size() - 1; b >= 0 && action != null; b--) {
      Block block = table.blocks().get(b);
      double agreement = timeline.agreement(new Table(table.file(), List.of(block), true));
      if (!action.isFrozen(block.time()[0], block.rows())
          || agreement > Timeline.LAID_HERE
          || (Double.isNaN(agreement) && !frozen.isEmpty())) {
        break;
      }
      frozen.put(b, timeline.history().size());
    }
    if (!alone || frozen.size() < table.blocks().size()) {
      return timeline.frozenAt(frozen);
    }
    BiasHistory history = withDeclaredFactor(timeline.history(), action);
    frozen.replaceAll((block, count) -> history.size());
    return timeline.in(history).frozenAt(frozen);
  }
}
