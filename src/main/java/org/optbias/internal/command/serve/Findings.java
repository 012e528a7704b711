package org.optbias.internal.command.serve;

import org.jspecify.annotations.Nullable;
import org.optbias.internal.live.drive.Calibration;
import org.optbias.internal.live.drive.LiveFit;

/**
 * What the analysis has found so far.
 *
 * @param fit the latest fit, if the samples allow one
 * @param calibration the passages against it
 * @param awaiting what exploring still waits for; empty once that is over
 */
record Findings(@Nullable LiveFit fit, Calibration calibration, String awaiting) {
  static final Findings NONE = new Findings(null, Calibration.NONE, "the first samples");
}
