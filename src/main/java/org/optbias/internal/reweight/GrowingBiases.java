package org.optbias.internal.reweight;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Units;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.hills.Hills;
import org.optbias.internal.hills.Replay;
import org.optbias.internal.hills.Tempering;
import org.optbias.internal.hills.Timeline;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/** Removes metadynamics biases: V(z, t) - c(t), from printed columns or rebuilt from hills. */
final class GrowingBiases {
  /** Beyond this many kT between the printed and the rebuilt bias, the user is told. */
  private static final double MISMATCH = 0.1;

  private static final double TEMPERATURE_TOLERANCE = 0.02;

  /** One block of one trajectory that waits for its history's replay. */
  private record Pending(
      LogWeights ledger, int block, int[] counts, double[] bias, Replay.@Nullable Query query) {}

  private final RunData run;
  private final Notes notes;
  private final Reweighting.Purpose purpose;
  private final Map<Path, BiasHistory> histories = new LinkedHashMap<>();
  private final Map<Path, List<Pending>> pending = new HashMap<>();
  private final Map<Path, Action> actions = new HashMap<>();

  GrowingBiases(RunData run, Reweighting.Purpose purpose) {
    this.run = run;
    this.purpose = purpose;
    notes = run.notes();
  }

  /** Removes one bias from one trajectory, or notes what {@link #finish} must rebuild for it. */
  void remove(Walker walker, BiasColumns.Growing bias, List<Axis> axes, LogWeights ledger) {
    Timeline timeline = bias.timeline();
    if (timeline == null) {
      withoutHills(walker, bias.labels().get(0), axes, ledger);
      return;
    }
    Table table = walker.table();
    Path key = timeline.history().hills().file();
    Optional<Action> action =
        walker.declaredBiases().stream()
            .filter(own -> BiasColumns.laysHills(own, timeline.history()))
            .findFirst();
    action.ifPresent(own -> actions.put(key, own));
    BiasHistory history = checked(histories.getOrDefault(key, timeline.history()), table, bias);
    histories.put(key, history);
    if (addsNoBias(history, action.orElse(null), table, bias)) {
      notes.remark(key + " is from BIASFACTOR=1, which adds no bias.");
      return;
    }
    boolean rebuild = purpose.fromHills() && !(history.isFileShared() && !bias.labels().isEmpty());
    if (purpose.fromHills() && !rebuild) {
      notes.warn(
          "The printed bias is used in place of the hills: walkers read each other's files at"
              + " moments that nothing records, so the bias that each felt cannot be rebuilt"
              + " exactly.");
    }
    for (int b = 0; b < table.blocks().size(); b++) {
      Block block = table.blocks().get(b);
      Optional<String> label =
          bias.labels().stream()
              .filter(own -> block.has(own + ".bias") || block.has(own + ".rbias"))
              .findFirst();
      if (!rebuild
          && label.isPresent()
          && trustsOffset(walker, action.orElse(null), history)
          && removePrinted(block, b, label.get(), ledger)) {
        continue;
      }
      boolean printed = !rebuild && label.isPresent() && block.has(label.get() + ".bias");
      double[] values = printed ? block.column(label.get() + ".bias") : new double[block.rows()];
      Replay.Query query =
          printed ? null : query(table, block, timeline, bias.counts().get(b), values);
      pending
          .computeIfAbsent(key, file -> new ArrayList<>())
          .add(new Pending(ledger, b, bias.counts().get(b), values, query));
    }
  }

  private Replay.Query query(
      Table table, Block block, Timeline timeline, int[] counts, double[] values) {
    BiasHistory history = timeline.history();
    if (!block.columns().keySet().containsAll(history.names())) {
      throw new InputException(
          table.file()
              + ", line "
              + block.line()
              + ": the bias cannot be rebuilt, because the hills are on "
              + Words.list(history.names())
              + " and not all of these are printed; give the HILLS file alone");
    }
    if (history.isFileShared()) {
      notes.warn(
          "The walkers' hills are put in the order of their clocks, so the rebuilt bias is"
              + " approximate. A COLVAR with the rbias column is exact.");
    }
    if (table.endTime() > timeline.end() + 0.02 * Math.abs(timeline.end())) {
      notes.warn(
          table.file()
              + " runs to time "
              + Words.number(table.endTime(), 6)
              + ", but the hills end at "
              + Words.number(timeline.end(), 6)
              + ". Unless the bias was frozen then, the later weights are wrong.");
    }
    return new Replay.Query(block.columns(history.names()), counts, values);
  }

  /** Compares the hills with the printed bias, and takes the profile that reproduces it. */
  private BiasHistory checked(BiasHistory history, Table table, BiasColumns.Growing bias) {
    if (bias.labels().isEmpty()) {
      return history;
    }
    double kt = run.kt();
    String column = bias.labels().get(0) + ".bias";
    HillsCheck check = HillsCheck.of(history, table, bias.counts(), column, kt);
    BiasHistory best = history;
    if (check.error() > 1e-3 * kt && !history.isFileShared()) {
      BiasHistory other = history.withStretch(history.isParallel());
      HillsCheck second = HillsCheck.of(other, table, bias.counts(), column, kt);
      if (second.error() < 0.2 * check.error()) {
        best = other;
        check = second;
      }
    }
    boolean unbiased = check.printedSize() == 0 && history.hills().biasFactor()[0] == 1;
    if (!unbiased && check.error() > (history.isFileShared() ? 10 : 1) * MISMATCH * kt) {
      notes.warn(
          "The hills in "
              + Words.list(history.files())
              + " do not reproduce "
              + column
              + " in "
              + table.file()
              + ": they differ by "
              + Words.number(check.error() / kt, 2)
              + " kT on average. Hills may be"
              + " missing, or from another run, or the run's grid was too coarse.");
    }
    return best;
  }

  /**
   * A stored bias factor of 1 means no tempering before PLUMED 2.4 and in PBMETAD, but else no
   * bias.
   */
  private boolean addsNoBias(
      BiasHistory history, @Nullable Action action, Table table, BiasColumns.Growing bias) {
    Hills hills = history.hills();
    if (hills.biasFactor()[0] != 1 || history.isParallel()) {
      return false;
    }
    String column = bias.labels().isEmpty() ? "" : bias.labels().get(0) + ".bias";
    if (table.hasAll(List.of(column))) {
      return table.blocks().stream().allMatch(block -> Fields.max(block.column(column)) == 0);
    }
    if (action != null || Fields.min(hills.height()) == Fields.max(hills.height())) {
      return action != null && action.number("BIASFACTOR") == 1;
    }
    throw new InputException(
        hills.file()
            + ": has biasf 1 with falling heights, which is either METAD with BIASFACTOR=1 (no"
            + " bias) or one file of a PBMETAD; add plumed.dat, a COLVAR with the bias, or the"
            + " other HILLS files");
  }

  /** PLUMED's own c(t) is wrong on a sparse grid, and without tempering in some early releases. */
  private boolean trustsOffset(
      Walker walker, @Nullable Action action, @Nullable BiasHistory history) {
    boolean tempered =
        history != null
            ? history.hills().biasFactor()[0] > 1
            : action == null || action.value("BIASFACTOR") != null;
    boolean faulty =
        (action != null && action.hasFlag("GRID_SPARSE") && action.hasFlag("CALC_RCT"))
            || (!tempered
                && run.descriptions().logs(walker.file()).stream()
                    .anyMatch(log -> log.version().matches("2\\.(5\\.[0-5]|6\\.[01])")));
    if (faulty) {
      notes.warn(
          "PLUMED computes c(t) wrongly with GRID_SPARSE, and without tempering before 2.5.6 and"
              + " 2.6.2, so "
              + (history == null
                  ? "the printed rbias is unreliable; add the HILLS file."
                  : "it is rebuilt from the hills."));
    }
    return !faulty;
  }

  /** Removes the printed bias and offset, if the block has a usable pair. */
  private static boolean removePrinted(Block block, int index, String label, LogWeights ledger) {
    double[] bias = finite(block, label + ".bias");
    double[] rbias = finite(block, label + ".rbias");
    double[] rct = finite(block, label + ".rct");
    if (rbias.length > 0 && bias.length > 0) {
      ledger.remove(index, row -> bias[row], row -> bias[row] - rbias[row]);
      return true;
    }
    // A row's rct already holds the hill of that step, which its bias does not.
    IntToDoubleFunction offset = row -> rct.length == 0 ? 0 : rct[Math.max(0, row - 1)];
    if (rbias.length > 0) {
      ledger.remove(index, row -> rbias[row] + offset.applyAsDouble(row), offset);
    } else if (bias.length > 0 && rct.length > 0) {
      ledger.remove(index, row -> bias[row], offset);
    }
    return rbias.length > 0 || (bias.length > 0 && rct.length > 0);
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

  private void withoutHills(Walker walker, String label, List<Axis> axes, LogWeights ledger) {
    Table table = walker.table();
    if (purpose.fromHills()) {
      throw new InputException(
          table.file()
              + ": "
              + Setting.FROM_HILLS
              + " needs the HILLS file of "
              + label
              + "; add it, or drop the flag");
    }
    trustsOffset(walker, walker.action(label).orElse(null), null);
    int done = 0;
    while (done < table.blocks().size()
        && removePrinted(table.blocks().get(done), done, label, ledger)) {
      done++;
    }
    if (done == table.blocks().size()) {
      return;
    }
    if (done > 0 || !table.hasAll(List.of(label + ".bias"))) {
      throw new InputException(
          table.file()
              + ": the columns of "
              + label
              + " change within the file, so its c(t) is not known"
              + " throughout; add the HILLS file");
    }
    removeDrift(
        table,
        label,
        new BiasComparison(axes, label + ".bias").drift(table.blocks(), run.kt()),
        ledger);
  }

  /** Without hills or rct, c(t) is the rise of the bias at fixed positions. */
  private void removeDrift(Table table, String label, double[] drift, LogWeights ledger) {
    notes.warn(
        table.file()
            + " has "
            + label
            + ".bias but neither its rbias nor its HILLS, so "
            + (drift.length == 0
                ? "the bias, which does not grow, is taken as static."
                : "c(t) is only estimated, from the rise of the bias at revisited positions. Add"
                    + " the HILLS file for exact weights."));
    long before = 0;
    for (int b = 0; b < table.blocks().size(); b++) {
      double[] bias = table.blocks().get(b).column(label + ".bias");
      double first = (double) before;
      double perRow = (double) drift.length / table.rows();
      ledger.remove(
          b,
          row -> bias[row],
          row -> {
            double position = (first + row) * perRow - 0.5;
            int k = Math.max(0, Math.min((int) position, drift.length - 2));
            return drift.length == 0 ? 0 : drift[k] + (position - k) * (drift[k + 1] - drift[k]);
          });
      before += bias.length;
    }
  }

  /** Replays each history once for all its trajectories. */
  void finish() {
    histories.forEach(
        (key, history) -> {
          checkHeights(history);
          List<Pending> blocks = pending.getOrDefault(key, List.of());
          if (blocks.isEmpty()) {
            return;
          }
          Replay replay =
              new Replay(history, run.kt(), purpose.detailed(), run.settings().progress());
          List<Replay.Query> queries = new ArrayList<>();
          blocks.forEach(block -> Optional.ofNullable(block.query()).ifPresent(queries::add));
          double[] offsets = replay.run(queries, runGrid(actions.get(key), history));
          notes.remark(
              (queries.isEmpty() ? "c(t) is" : "The bias and c(t) are")
                  + " rebuilt from "
                  + Words.list(history.files())
                  + (replay.hasGridOffset()
                      ? "."
                      : "; without a grid, c(t) comes from iterative trajectory reweighting"
                          + " (ITRE)."));
          for (Pending block : blocks) {
            block
                .ledger()
                .remove(
                    block.block(), row -> block.bias()[row], row -> offsets[block.counts()[row]]);
          }
        });
  }

  private void checkHeights(BiasHistory history) {
    if (history.isParallel() || history.hills().biasFactor()[0] <= 1) {
      return;
    }
    Tempering tempering = Tempering.of(history);
    Units units = run.conditions().units();
    if (Math.abs(tempering.kt() / run.kt() - 1)
        > TEMPERATURE_TOLERANCE * (history.isFileShared() ? 5 : 1)) {
      notes.warn(
          "The hill heights in "
              + Words.list(history.files())
              + " imply "
              + units.describeKt(tempering.kt())
              + ", which contradicts the temperature in use, "
              + units.describeKt(run.kt())
              + ". Check the temperature and the energy unit, and that no walker's hills are"
              + " missing.");
    } else if (!tempering.lawful() && !history.isFileShared()) {
      notes.warn(
          "The hill heights in "
              + Words.list(history.files())
              + " do not follow from the earlier hills. If"
              + " the run had other walkers, earlier parts or parallel biases, add their files.");
    }
  }

  /** The grid of the METAD action, if its input states one. */
  private static @Nullable Grid runGrid(@Nullable Action action, BiasHistory history) {
    int n = history.axes().size();
    if (action == null || n > Limits.MODEL_CVS || !action.list("ARG").equals(history.names())) {
      return null;
    }
    double[] min = action.numbers("GRID_MIN");
    double[] max = action.numbers("GRID_MAX");
    double[] bins = action.numbers("GRID_BIN");
    double[] spacing = action.numbers("GRID_SPACING");
    if (min.length != n || max.length != n) {
      return null;
    }
    List<Axis> axes = new ArrayList<>();
    int[] counts = new int[n];
    double nodes = 1;
    for (int d = 0; d < n; d++) {
      Axis axis = history.axes().get(d);
      axes.add(axis.periodic() ? axis : Axis.bounded(axis.name(), min[d], max[d]));
      double step =
          spacing.length == n
              ? spacing[d]
              : bins.length == n ? Double.POSITIVE_INFINITY : history.hills().spread(0, d) / 5;
      counts[d] =
          (int) Math.max(bins.length == n ? bins[d] : 0, Math.ceil((max[d] - min[d]) / step));
      nodes *=
          counts[d] >= 2 && counts[d] < Limits.AXIS_NODES && max[d] > min[d]
              ? counts[d] + 1
              : Double.POSITIVE_INFINITY;
    }
    return nodes <= Limits.GRID_NODES ? Grid.withBins(axes, counts) : null;
  }
}
