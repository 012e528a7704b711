package org.optbias.internal.passage;

import org.jspecify.annotations.Nullable;

/**
 * What the user wants of a simulation. Times are as typed, and null where they are left to us.
 *
 * @param trajectories the number of passages
 * @param start where they start; empty for the fit's start
 * @param horizon the time at which a trajectory is censored
 * @param step the time step
 * @param mostSteps the steps beyond which nothing is simulated
 * @param seed the seed of all streams
 */
public record SimulateSettings(
    int trajectories,
    double[] start,
    @Nullable String horizon,
    @Nullable String step,
    double mostSteps,
    long seed) {}
