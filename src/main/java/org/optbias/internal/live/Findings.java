package org.optbias.internal.live;

import org.jspecify.annotations.Nullable;

/**
 * What the analysis has found so far.
 *
 * @param fitted the latest fit, if the samples allow one
 * @param calibration the passages against it
 * @param awaiting what exploring still waits for; empty once that is over
 */
record Findings(@Nullable Fitted fitted, Calibration calibration, String awaiting) {
  static final Findings NONE = new Findings(null, Calibration.NONE, "the first samples");
}
