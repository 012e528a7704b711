package org.optbias.internal.reweight;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.format.plumed.BiasKind;
import org.optbias.internal.format.plumed.HillsAction;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.grid.Units;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.hills.Hills;
import org.optbias.internal.hills.Histories;
import org.optbias.internal.hills.Tempering;
import org.optbias.internal.read.RunFiles;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** What the heights of hills and their input say about the temperature and about missing bias. */
public final class HeightsCheck {
  /** Wide enough for 298 K against 300 K, and for a bias that was read from a grid. */
  private static final double TEMPERATURE_TOLERANCE = 0.02;

  private static final String CLIPPED =
      "If the run had a grid, add its input: PLUMED clips adaptive hills to boxes of grid nodes.";

  private final BiasHistory history;
  private final @Nullable HillsAction action;
  private final Tempering tempering;
  private final double kt;
  private final Units units;
  private final Notes notes;
  private final String files;

  HeightsCheck(RunData run, BiasHistory history, @Nullable HillsAction action) {
    this.history = history;
    this.action = action;
    boolean tempered = !history.isParallel() && history.hills().biasFactor()[0] > 1;
    tempering = tempered ? Tempering.of(history) : new Tempering(Double.NaN, true, 0);
    kt = run.conditions().kt();
    units = run.conditions().units();
    notes = run.notes();
    files = Words.list(history.files());
  }

  /** Doubts the sum of these hills as a free energy, where they are not the run's whole bias. */
  public static void ofSum(RunData run, Hills hills) {
    PlumedInput input = run.descriptions().input(hills.file()).orElse(null);
    HillsAction own = HillsAction.behind(input, hills.file(), hills.names()).orElse(null);
    run.histories().stream()
        .filter(history -> history.files().contains(hills.file()))
        .forEach(
            history -> new HeightsCheck(run, history, own).check(HillsDoubts.Finding.UNTESTED));
    if (input == null || own == null) {
      return;
    }
    List<String> others =
        input.biases().stream()
            .filter(
                action -> !action.equals(own.action()) && BiasKind.of(action) != BiasKind.RESTRAINT)
            .map(action -> action.label().isEmpty() ? action.name() : action.label())
            .toList();
    if (!others.isEmpty()) {
      run.notes()
          .doubt(
              "The run was also biased by "
                  + Words.list(others)
                  + ", so the sum of "
                  + hills.file()
                  + " is not its free energy; use "
                  + Setting.WEIGHTS
                  + ".");
    }
  }

  /** Tells the user what the heights show and the printed bias has not settled. */
  void check(HillsDoubts.Finding finding) {
    boolean untested = finding == HillsDoubts.Finding.UNTESTED;
    Hills hills = history.hills();
    if (hills.deposition().clipping() != null) {
      notes.remark(
          "The adaptive hills in "
              + files
              + " are clipped as PLUMED does on a grid"
              + (action == null ? ", whose spacing is fitted to the run." : "."));
    }
    if (hills.deposition().rescaled()) {
      notes.warn(Histories.describeRescaling(history));
      if (untested
          && !(action != null && action.statesHeight(hills.height()[0] * hills.share(0)))) {
        notes.doubt(
            "The heights in "
                + files
                + " fit "
                + units.describeKt(kt)
                + " only if they lack PLUMED's factor gamma / (gamma - 1). If PLUMED wrote them,"
                + " the run was at "
                + units.describeKt(kt * hills.share(0))
                + "; check the temperature, or add a COLVAR with the bias.");
      }
    }
    if (action != null && action.hasOtherTempering()) {
      checkStart(untested);
    } else if (untested
        && isUnclipped()
        && (!tempering.lawful() || Math.abs(tempering.kt() / kt - 1) > TEMPERATURE_TOLERANCE)) {
      notes.doubt(
          "The heights in "
              + files
              + " do not follow from the earlier hills, summed whole, at the temperature in use. "
              + CLIPPED);
    } else if (Math.abs(tempering.kt() / kt - 1)
        > TEMPERATURE_TOLERANCE * (history.isFileShared() ? 5 : 1)) {
      if (untested ? !checkStart(true) : finding == HillsDoubts.Finding.REPRODUCED) {
        notes.doubt(
            "The hill heights in "
                + files
                + " imply "
                + units.describeKt(tempering.kt())
                + ", which contradicts the temperature in use, "
                + units.describeKt(kt)
                + ". Check the temperature and the energy unit"
                + (untested ? ", and that no walker's hills are missing." : "."));
      }
    } else if (untested && !Double.isFinite(tempering.kt()) && !checkStart(true)) {
      checkLaw();
    }
  }

  private boolean isUnclipped() {
    return history.hills().adaptive()
        && action == null
        && history.hills().deposition().clipping() == null;
  }

  /**
   * Doubts hills whose run started from a grid that is not here; false if there is no such grid.
   */
  private boolean checkStart(boolean untested) {
    if (!untested
        || action == null
        || action.startNames().isEmpty()
        || action
            .startFile(
                history.hills().names(),
                history.hills().file(),
                RunFiles.replica(history.hills().file()))
            .isPresent()) {
      return false;
    }
    notes.doubt(
        action.title()
            + " started from the bias in "
            + Words.list(action.startNames())
            + ", which is not here, so "
            + files
            + " may hold only a part of the bias. Put that grid beside the input, or add a COLVAR"
            + " with the bias.");
    return true;
  }

  private void checkLaw() {
    if (!tempering.lawful() && !history.isFileShared()) {
      notes.doubt(
          "The hill heights in "
              + files
              + " do not follow from the earlier hills. If the run had other walkers, earlier"
              + " parts, a starting grid or parallel biases, add their files and its input.");
    } else if (isUnclipped() && Double.isNaN(tempering.kt())) {
      notes.warn("The adaptive hills in " + files + " are summed whole. " + CLIPPED);
    }
  }
}
