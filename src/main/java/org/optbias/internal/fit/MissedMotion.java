package org.optbias.internal.fit;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** Says what it means if a run made far fewer or far more transits than its model predicts. */
public final class MissedMotion {
  /** Beyond this excess, passages under a written bias miss their wanted time as far: a doubt. */
  private static final double GRAVE = 2.5;

  /**
   * A model should never be slower than its run, so a smaller factor that way is already a doubt.
   */
  private static final double QUICKER = 2;

  private MissedMotion() {}

  /** Points to the other printed columns, if the check fails. */
  public static void check(
      TimeRange range, EstimatedProblem.@Nullable Evidence evidence, Notes notes) {
    Transits transits = range.transits();
    if (transits != null && transits.fallsBelow(1 / QUICKER)) {
      notes.doubt(
          "The run made "
              + Words.number(1 / transits.ratio(), 2)
              + " times as many transits as the model predicts, so D is too small at this lag, and"
              + " the model's times are too long. Give a shorter "
              + Setting.LAG
              + ", or print more often.");
    }
    if (evidence == null || transits == null || !transits.fails()) {
      return;
    }
    List<String> others = evidence.otherColumns();
    tell(
        transits,
        others.isEmpty()
            ? "Print other variables that may matter, and rank them with " + Setting.RANK_CVS + "."
            : "Use "
                + Setting.RANK_CVS
                + " to see whether a printed column ("
                + Words.list(others)
                + ") is the missing one.",
        notes);
  }

  /** Records a failed check, with what to do. */
  public static void tell(Transits transits, String remedy, Notes notes) {
    String text =
        "The model predicts "
            + Words.number(transits.ratio(), 2)
            + " times as many transits as the run made, so inertia or a motion outside the CVs"
            + " slows them, and real passages take longer than the model's. "
            + remedy;
    if (transits.exceeds(GRAVE)) {
      notes.doubt(text);
    } else {
      notes.remark(text);
    }
  }
}
