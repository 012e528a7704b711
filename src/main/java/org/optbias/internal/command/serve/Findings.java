package org.optbias.internal.command.serve;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.live.drive.Calibration;
import org.optbias.internal.live.drive.Climb;
import org.optbias.internal.live.drive.LiveFit;

/**
 * What the analysis has found so far.
 *
 * @param fit the latest fit, if the samples allow one
 * @param calibration the passages against it
 * @param climb the flooding ladder, if one is climbed
 * @param doubts what is wrong with the driven walkers' inputs
 * @param awaiting what exploring still waits for; empty once that is over
 */
record Findings(
    @Nullable LiveFit fit,
    Calibration calibration,
    Climb climb,
    List<String> doubts,
    String awaiting) {
  static final Findings NONE =
      new Findings(null, Calibration.NONE, Climb.NONE, List.of(), "the first samples");

  Findings with(@Nullable LiveFit newFit, String nowAwaiting) {
    return new Findings(newFit, calibration, climb, doubts, nowAwaiting);
  }

  Findings with(Calibration newCalibration, Climb newClimb) {
    return new Findings(fit, newCalibration, newClimb, doubts, awaiting);
  }

  Findings doubting(List<String> newDoubts) {
    return new Findings(fit, calibration, climb, newDoubts, awaiting);
  }
}
