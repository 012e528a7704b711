package org.optbias.internal.reweight;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.format.plumed.HillsAction;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.hills.Hills;
import org.optbias.internal.hills.Kernels;
import org.optbias.internal.hills.Timeline;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/** Whether hills are the bias that a trajectory felt, and if they are not, why. */
final class HillsDoubts {
  /** What the trajectory says about the hills. */
  enum Finding {
    /** They give its printed bias. */
    REPRODUCED,
    /** They give it up to a part that does not change. */
    LACKS_START,
    /** They differ from it, and the user has been told why. */
    DIFFERENT,
    /** It prints nothing to compare them with. */
    UNTESTED
  }

  /** Enough rows to compare the two halves of a run at equal positions. */
  private static final int CAUSE_PROBES = 800;

  /** A cause is named if it accounts for all but this share of the difference. */
  private static final double UNEXPLAINED = 0.1;

  /** PLUMED itself warns of a grid whose spacing is above this share of a hill's width. */
  private static final double COARSE = 0.5;

  private static final double KJ_PER_KCAL = 4.184;

  private final Table table;
  private final GrowingBias bias;
  private final Timeline timeline;
  private final BiasHistory history;
  private final @Nullable HillsAction action;
  private final double kt;
  private final Notes notes;

  HillsDoubts(RunData run, Table table, GrowingBias bias, Timeline timeline) {
    this.table = table;
    this.bias = bias;
    this.timeline = timeline;
    history = timeline.history();
    action = bias.action();
    kt = run.kt();
    notes = run.notes();
  }

  /**
   * Compares the hills with the trajectory, and tells the user what is amiss.
   *
   * @param rebuilt whether the weights rest on the rebuilt bias, and not on the printed one
   */
  Finding check(boolean rebuilt) {
    double error = compare(HillsCheck.PROBES).error();
    sayIfFrozen();
    if (Double.isNaN(error)) {
      checkTimes(rebuilt);
      return Finding.UNTESTED;
    }
    // Walkers read each other's files late, so that their hills run a little ahead of the bias.
    if (error <= (history.isFileShared() ? 10 : 1) * HillsCheck.MISMATCH * kt) {
      return Finding.REPRODUCED;
    }
    HillsCheck check = compare(CAUSE_PROBES);
    String mismatch =
        "The hills in "
            + Words.list(history.files())
            + " do not reproduce "
            + bias.labels().get(0)
            + ".bias in "
            + table.file()
            + ": they differ by "
            + Words.number(error / kt, 2)
            + " kT on average. ";
    Optional<String> cause = lostHills().or(() -> otherScale(check));
    if (cause.isEmpty() && isExcessStatic(check)) {

      notes.doubt(
          mismatch
              + "The rest does not change during the run, so it is the bias that the run started"
              + " from. "
              + (rebuilt ? "" : "The printed bias holds it, and is used. ")
              + (action != null && !action.startNames().isEmpty()
                  ? "Put "
                      + Words.list(action.startNames())
                      + ", as the run read it, beside the input."
                  : "Add the HILLS files of the earlier parts, or the input with its GRID_RFILE and"
                      + " that grid."));
      return Finding.LACKS_START;
    }
    notes.doubt(mismatch + cause.orElseGet(this::guess));
    return Finding.DIFFERENT;
  }

  private HillsCheck compare(int probes) {
    return HillsCheck.of(history, table.blocks(), bias::count, bias.labels(), kt, probes);
  }

  private boolean isEverFrozen() {
    return IntStream.range(0, table.blocks().size()).anyMatch(timeline::isFrozen);
  }

  private void sayIfFrozen() {
    if (timeline.isFrozen(table) && timeline.agreement(table) > Timeline.LAID_HERE) {
      notes.warn(
          table.file()
              + " prints the final bias along the trajectory that laid "
              + timeline.file()
              + ", as a rerun does, so that bias is taken as static. The original COLVAR, or the"
              + " HILLS file alone, gives weights with c(t).");
    } else if (isEverFrozen()) {
      notes.remark(
          "The hills in "
              + timeline.file()
              + " act on "
              + (timeline.isFrozen(table) ? "" : "a part of ")
              + table.file()
              + " as a frozen bias, whose c(t) is constant.");
    }
  }

  private boolean isOffTrajectory() {
    return !isEverFrozen() && timeline.agreement(table) <= Timeline.LAID_HERE;
  }

  /** Whether rows follow the last hill by more than a lost buffer, while hills were still due. */
  private boolean endsEarly() {
    double until = action == null ? Double.NaN : action.action().number("UPDATE_UNTIL");
    double last = timeline.end() + 0.02 * Math.abs(timeline.end());
    Block block = table.blocks().get(table.blocks().size() - 1);
    return table.endTime() > last
        && !(until <= last)
        && !timeline.isFrozen(table.blocks().size() - 1)
        && !(action != null && action.isFrozen(block.time()[0], block.rows()))
        && !(action != null && action.action().hasFlag("FREQUENCY_ADAPTIVE"));
  }

  private void checkTimes(boolean rebuilt) {
    if (isOffTrajectory()) {
      notes.doubt(
          "The hills in "
              + timeline.file()
              + " do not lie on the trajectory in "
              + table.file()
              + ". Give the files of one run; if the bias was frozen, add the input that says so,"
              + " or print the bias.");
    } else if (rebuilt && endsEarly()) {
      notes.doubt(
          table.file()
              + " runs to time "
              + Words.number(table.endTime(), 6)
              + ", but the hills end at "
              + Words.number(timeline.lastTime(), 6)
              + ". Add the later hills; if the bias was frozen then, add the input that says so.");
    }
    if (rebuilt) {
      missingWalkers().ifPresent(cause -> notes.doubt(table.file() + ": " + cause));
    }
  }

  private Optional<String> missingWalkers() {
    double walkers = action == null ? 0 : action.action().number("WALKERS_N");
    return walkers > history.members().size()
        ? Optional.of(
            "The input has "
                + Words.number(walkers)
                + " walkers, but the hills of only "
                + history.members().size()
                + " are here; add the other HILLS files.")
        : Optional.empty();
  }

  private Optional<String> lostHills() {
    if (isOffTrajectory()) {
      return Optional.of(
          "They do not lie on that trajectory either, so they are from another run; give the files"
              + " of one run.");
    }
    if (missingWalkers().isPresent()) {
      return missingWalkers();
    }
    double[] gap = timeline.firstGap(table.startTime());
    if (gap.length > 0 && (action == null || action.action().value("UPDATE_FROM") == null)) {
      return Optional.of(
          "There are none between the times "
              + Words.number(gap[0], 6)
              + " and "
              + Words.number(gap[1], 6)
              + "; add the missing hills.");
    }
    return endsEarly()
        ? Optional.of(
            "They end at time "
                + Words.number(timeline.lastTime(), 6)
                + ", before the run does; add the later hills.")
        : Optional.empty();
  }

  private Optional<String> otherScale(HillsCheck check) {
    if (!(check.shareLeftByRatio() < UNEXPLAINED)) {
      return Optional.empty();
    }
    double ratio = check.ratio();
    boolean units = Math.abs(Math.abs(Math.log(ratio)) - Math.log(KJ_PER_KCAL)) < 0.01;
    return Optional.of(
        "The printed bias is "
            + Words.number(ratio)
            + " times their sum, so "
            + (units
                ? "one file is in kJ/mol and the other in kcal/mol; give both in one unit."
                : ratio > 1.5
                    ? "the hills of other walkers are missing, or the heights were rescaled; give"
                        + " every HILLS file as the run wrote it."
                    : "the heights or the bias factor were changed; give the files as the run wrote"
                        + " them."));
  }

  /** Whether the printed less the rebuilt bias is one function of the CVs early and late. */
  private boolean isExcessStatic(HillsCheck check) {
    int rows = check.printed().length;
    String column = " excess";
    return rows > HillsCheck.PROBES
        && Fields.min(Fields.difference(check.printed(), check.rebuilt()))
            > -HillsCheck.MISMATCH * kt
        && new BiasComparison(history.axes(), column)
            .agree(
                List.of(check.excess(history.names(), column, 0, rows / 3)),
                List.of(check.excess(history.names(), column, rows - rows / 3, rows)),
                kt);
  }

  private boolean isGridCoarse() {
    for (Kernels part : history.parts()) {
      Hills hills = part.hills();
      Grid grid = action == null ? null : action.grid(hills.axes());
      for (int d = 0; action != null && grid != null && d < grid.dimension(); d++) {
        if (grid.spacing(d) > COARSE * hills.spread(0, d)
            || action.action().hasFlag("GRID_NOSPLINE")) {
          return true;
        }
      }
    }
    return false;
  }

  private String guess() {
    if (isGridCoarse()) {
      return "The run's grid was too coarse for its hills, or had no spline, so only the printed"
          + " bias is what it felt. Give the COLVAR without the hills, or run with a finer grid.";
    }
    if (history.hills().adaptive()
        && action == null
        && history.hills().deposition().clipping() == null) {
      return "PLUMED clips adaptive hills to boxes of grid nodes, so add the input that states the"
          + " run's grid.";
    }
    return "Hills of other walkers or parts may be missing, or the files were edited; give every"
        + " HILLS file as the run wrote it.";
  }
}
