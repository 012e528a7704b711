package org.optbias.internal.reweight;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.HillsAction;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.hills.Hills;
import org.optbias.internal.hills.Replay;
import org.optbias.internal.hills.Timeline;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/** Removes metadynamics biases: V(z, t) - c(t), from printed columns or rebuilt from hills. */
final class GrowingBiases {
  /** One block of one trajectory that waits for its history's replay. */
  private record Pending(
      LogWeights weights, int block, int[] counts, double[] bias, Replay.@Nullable Query query) {}

  /** A history, with what its trajectories say about it and need from it. */
  private record Shared(
      BiasHistory history,
      @Nullable HillsAction action,
      List<HillsDoubts.Finding> findings,
      List<Pending> pending) {}

  private final RunData run;
  private final Notes notes;
  private final Reweighting.Purpose purpose;
  private final Map<Path, Shared> histories = new LinkedHashMap<>();

  GrowingBiases(RunData run, Reweighting.Purpose purpose) {
    this.run = run;
    this.purpose = purpose;
    notes = run.notes();
  }

  /** Removes one bias from one trajectory, or notes what {@link #finish} must rebuild for it. */
  void remove(Walker walker, GrowingBias bias, List<Axis> columns, LogWeights weights) {
    Timeline timeline = bias.timeline();
    if (timeline == null) {
      new BiasWithoutHills(run, walker, bias, weights).remove(columns, purpose.fromHills());
      return;
    }
    Table table = walker.table();
    BiasHistory history = timeline.history();
    if (addsNoBias(history, table, bias)) {
      notes.remark(history.hills().file() + " is from BIASFACTOR=1, which adds no bias.");
      return;
    }
    Shared shared =
        histories.computeIfAbsent(
            history.hills().file(),
            file -> new Shared(history, bias.action(), new ArrayList<>(), new ArrayList<>()));
    boolean rebuild = purpose.fromHills() && !(history.isFileShared() && !bias.labels().isEmpty());
    if (purpose.fromHills() && !rebuild) {
      notes.warn(
          "The printed bias is used in place of the hills: walkers read each other's files at"
              + " moments that nothing records, so the bias that each felt cannot be rebuilt"
              + " exactly.");
    }
    boolean faulty = !rebuild && PrintedOffset.isFaulty(run, walker, bias);
    if (faulty) {
      notes.warn(PrintedOffset.FAULT + ", so it is rebuilt from the hills.");
    }
    boolean rebuilt = false;
    for (int b = 0; b < table.blocks().size(); b++) {
      Block block = table.blocks().get(b);
      Optional<String> label =
          bias.labels().stream()
              .filter(own -> !rebuild && (block.has(own + ".bias") || block.has(own + ".rbias")))
              .findFirst();
      if (label.isPresent() && !faulty && PrintedOffset.isIn(block, label.get())) {
        PrintedOffset.remove(block, b, label.get(), weights);
        continue;
      }
      boolean printed = label.isPresent() && block.has(label.get() + ".bias");
      double[] values = printed ? block.column(label.get() + ".bias") : new double[block.rows()];
      int[] counts = bias.counts().get(b);
      Replay.Query query = printed ? null : query(walker, block, history, counts, values);
      shared.pending().add(new Pending(weights, b, counts, values, query));
      rebuilt |= !printed;
    }
    shared.findings().add(new HillsDoubts(run, table, bias, timeline).check(rebuilt));
  }

  private Replay.Query query(
      Walker walker, Block block, BiasHistory history, int[] counts, double[] values) {
    if (!block.columns().keySet().containsAll(history.names())) {
      throw new InputException(
          walker.file()
              + ", line "
              + block.line()
              + ": the bias cannot be rebuilt, because the hills are on "
              + Words.list(history.names())
              + " and not all of these are printed; give the HILLS file alone"
              + walker.ifNotPrinted());
    }
    if (history.isFileShared()) {
      notes.warn(
          "The walkers' hills are put in the order of their clocks, so the rebuilt bias is"
              + " approximate. A COLVAR with the rbias column is exact.");
    }
    return new Replay.Query(block.columns(history.names()), counts, values);
  }

  /**
   * A stored bias factor of 1 means no tempering before PLUMED 2.4 and in PBMETAD, but else no
   * bias.
   */
  private static boolean addsNoBias(BiasHistory history, Table table, GrowingBias bias) {
    Hills hills = history.hills();
    HillsAction action = bias.action();
    if (hills.biasFactor()[0] != 1 || history.isParallel()) {
      return false;
    }
    String column = bias.labels().isEmpty() ? "" : bias.labels().get(0) + ".bias";
    if (table.hasAll(List.of(column))) {
      return table.blocks().stream().allMatch(block -> Fields.max(block.column(column)) == 0);
    }
    if (action != null || Fields.min(hills.height()) == Fields.max(hills.height())) {
      return action != null && action.biasFactor() == 1;
    }
    throw new InputException(
        hills.file()
            + ": has biasf 1 with falling heights, which is either METAD with BIASFACTOR=1 (no"
            + " bias) or one file of a PBMETAD; add plumed.dat, a COLVAR with the bias, or the"
            + " other HILLS files");
  }

  /** Replays each history once for all its trajectories. */
  void finish() {
    for (Shared shared : histories.values()) {
      HillsDoubts.Finding finding = Collections.min(shared.findings());
      new HeightsCheck(run, shared.history(), shared.action()).check(finding);
      if (!shared.pending().isEmpty()) {
        replay(shared, finding == HillsDoubts.Finding.LACKS_START);
      }
    }
  }

  /**
   * The sums over a grid take the hills for the whole bias. Trajectory reweighting does not, since
   * a static rest of the bias shifts its c(t) only by a constant.
   */
  private void replay(Shared shared, boolean lacksStart) {
    BiasHistory history = shared.history();
    HillsAction action = shared.action();
    Replay replay = new Replay(history, run.kt(), purpose.detailed(), run.settings().progress());
    List<Replay.Query> queries = new ArrayList<>();
    shared.pending().forEach(block -> Optional.ofNullable(block.query()).ifPresent(queries::add));
    boolean onGrid = replay.hasGridOffset() && !lacksStart;
    double[] offsets =
        onGrid
            ? replay.run(queries, action == null ? null : action.grid(history.axes()))
            : replay.runIteratively(queries);
    notes.remark(
        (queries.isEmpty() ? "c(t) is" : "The bias and c(t) are")
            + " rebuilt from "
            + Words.list(history.files())
            + (history.hills().deposition().start() == null
                ? ""
                : " and the grid that the run started from")
            + (onGrid ? "." : "; c(t) comes from iterative trajectory reweighting (ITRE)."));
    for (Pending block : shared.pending()) {
      block
          .weights()
          .remove(block.block(), row -> block.bias()[row], row -> offsets[block.counts()[row]]);
    }
  }
}
