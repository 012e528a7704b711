package org.optbias.internal.reweight;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.HillsAction;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.hills.StartingBias;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Table;

/**
 * Removes a metadynamics bias whose hills are not at hand: by its printed c(t), by an estimate of
 * that from the printed bias, or by its grid if it is frozen.
 */
final class BiasWithoutHills {
  /** A sound estimate of c(t) dips by less than this many kT, through its noise. */
  private static final double MOST_FALL = 0.5;

  private final RunData run;
  private final Walker walker;
  private final Table table;
  private final Notes notes;
  private final GrowingBias bias;
  private final LogWeights weights;

  BiasWithoutHills(RunData run, Walker walker, GrowingBias bias, LogWeights weights) {
    this.run = run;
    this.walker = walker;
    this.bias = bias;
    this.weights = weights;
    table = walker.table();
    notes = run.notes();
  }

  /** The bias of a frozen METAD that reads it from a grid, if that grid and its CVs are at hand. */
  static Optional<StaticBias> frozenGrid(HillsAction action, Table table, Notes notes) {
    List<String> cvs = action.action().list("ARG");
    if (action.isParallel() || !isFrozen(action, table) || !table.hasAll(cvs)) {
      return Optional.empty();
    }
    return StartingBias.read(action, cvs, table.file(), notes).map(grid -> StaticBias.of(grid, 1));
  }

  private static boolean isFrozen(@Nullable HillsAction action, Table table) {
    return action != null && action.isFrozen(table.startTime(), table.rows());
  }

  /** Removes the bias; the columns are those that it may depend on. */
  void remove(List<Axis> columns, boolean fromHills) {
    HillsAction action = bias.action();
    if (bias.labels().isEmpty() && action != null) {
      StaticBias grid = frozenGrid(action, table, notes).orElseThrow();
      IntStream.range(0, table.blocks().size())
          .forEach(b -> weights.remove(b, grid.on(table.blocks().get(b)), row -> 0));
      notes.remark(action.title() + " is frozen, and its bias is read from its grid.");
      return;
    }
    String label = bias.labels().get(0);
    if (fromHills && !isFrozen(action, table)) {
      throw new InputException(
          table.file()
              + ": "
              + Setting.FROM_HILLS
              + " needs the HILLS file of "
              + label
              + "; add it, or drop the flag");
    }
    boolean faulty = PrintedOffset.isFaulty(run, walker, bias);
    boolean estimable = table.hasAll(List.of(label + ".bias"));
    if (!(faulty && estimable)
        && table.blocks().stream().allMatch(block -> PrintedOffset.isIn(block, label))) {
      IntStream.range(0, table.blocks().size())
          .forEach(b -> PrintedOffset.remove(table.blocks().get(b), b, label, weights));
      if (faulty) {
        notes.doubt(
            PrintedOffset.FAULT + ", so the printed rbias is unreliable; add the HILLS file.");
      }
    } else if (estimable) {
      removeEstimated(
          label,
          columns,
          faulty
              ? " has " + label + ".bias but no HILLS, and " + PrintedOffset.FAULT
              : " has " + label + ".bias but neither its rbias nor its HILLS");
    } else {
      throw new InputException(
          table.file()
              + ": the columns of "
              + label
              + " change within the file, so its c(t) is not known throughout; add the HILLS file");
    }
  }

  private void removeEstimated(String label, List<Axis> columns, String lack) {
    HillsAction action = bias.action();
    List<String> named = action == null ? List.of() : action.action().list("ARG");
    List<Axis> axes =
        !named.isEmpty() && table.hasAll(named) ? named.stream().map(run::axis).toList() : columns;
    BiasRise rise = BiasRise.of(table, axes, label + ".bias", run.kt());
    boolean frozen = isFrozen(action, table) && !rise.grows();
    if (frozen) {
      notes.remark(label + " is frozen, so its printed bias is removed as it is.");
    } else {
      notes.warn(
          table.file()
              + lack
              + ", so c(t) is only estimated, from the rise of the bias at revisited positions. Add"
              + " the HILLS file for exact weights.");
      check(rise, label);
    }
    DoubleUnaryOperator offset = frozen ? share -> 0 : rise.offset();
    double rows = (double) table.rows();
    long before = 0;
    for (int b = 0; b < table.blocks().size(); b++) {
      double[] printed = table.blocks().get(b).column(label + ".bias");
      double first = (double) before;
      weights.remove(b, row -> printed[row], row -> offset.applyAsDouble((first + row) / rows));
      before += printed.length;
    }
  }

  /** Doubts an estimate that fails after the part that is skipped in any case. */
  private void check(BiasRise rise, String label) {
    String text = run.settings().skip();
    Skip skip = text == null ? Skip.FIRST_FIFTH : Skip.parse(text, run.conditions().units());
    double skipped =
        IntStream.of(skip.firstRows(table)).asLongStream().sum() / (double) table.rows();
    double fall = rise.fall(skipped) / run.kt();
    if (table.rows() < BiasRise.FEWEST_ROWS) {
      notes.doubt(
          table.file()
              + " has too few rows to estimate the c(t) of "
              + label
              + "; add the HILLS file.");
    } else if (fall > MOST_FALL || !rise.isLinked(skipped)) {
      notes.doubt(
          "The estimated c(t) of "
              + label
              + " in "
              + table.file()
              + (fall > MOST_FALL
                  ? " falls by "
                      + Words.number(fall, 2)
                      + " kT, which a true one never does. The run entered a region that it had not"
                      + " filled, or lost its bias at a restart, or the bias is on CVs that are not"
                      + " printed."
                  : " has a gap: the run leaves for a new region and never returns, so nothing ties"
                      + " the bias there to the bias before.")
              + " Add the HILLS file, or raise "
              + Setting.SKIP
              + " to leave out that part.");
    }
  }
}
