package org.optbias.internal.passage;

import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Notes;

/** What to say of trajectories that ended before the target. */
public final class Censoring {
  private Censoring() {}

  /** Warns if there are any. The advice says how to have fewer. */
  public static void warn(Notes notes, FirstPassages passages, Units units, String advice) {
    int censored = passages.count() - passages.arrivals();
    if (passages.arrivals() == 0) {
      // No arrival in three mean times has a probability of 5%.
      notes.doubt(
          "No trajectory reached the target. If the times are exponential, their mean is above "
              + units.describeTime(passages.totalTime() / 3)
              + " with 95% confidence. "
              + advice);
    } else if (censored > 0) {
      notes.warn(
          censored
              + " of "
              + passages.count()
              + " trajectories are censored: they ended before the target. Their time counts, and"
              + " the mean takes what was left of it to be exponential."
              + (2 * censored > passages.count() ? " " + advice : ""));
    }
  }
}
