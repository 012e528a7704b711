package org.optbias.internal.check;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What the user wants of a simulation. Times are as typed, and null where they are left to us.
 *
 * @param fit the folder of a fit
 * @param bias a grid in place of the fit's own
 * @param unbiased whether to run without any bias
 * @param trajectories the number of passages
 * @param start where they start; empty for the fit's start
 * @param horizon the time at which a trajectory is censored
 * @param step the time step
 * @param mostSteps the steps beyond which nothing is simulated
 * @param frames which trajectories are written
 * @param seed the seed of all streams
 */
public record SimulateSettings(
    Path fit,
    @Nullable Path bias,
    boolean unbiased,
    int trajectories,
    double[] start,
    @Nullable String horizon,
    @Nullable String step,
    double mostSteps,
    Frames frames,
    long seed) {

  /**
   * The trajectories to write as COLVAR.
   *
   * @param passages how many of the passages
   * @param duration the length of one trajectory that the target does not stop; null for none
   * @param interval the time between rows
   */
  public record Frames(int passages, @Nullable String duration, @Nullable String interval) {}
}
