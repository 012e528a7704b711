package org.optbias.internal.command.simulate;

import org.jspecify.annotations.Nullable;

/**
 * The trajectories to write as COLVAR. Times are as typed.
 *
 * @param passages how many of the passages
 * @param duration the length of one trajectory that the target does not stop; null for none
 * @param interval the time between rows; null to have it chosen
 */
public record Frames(int passages, @Nullable String duration, @Nullable String interval) {}
