package org.optbias.internal.live.state;

import org.optbias.internal.live.protocol.Phase;

/**
 * A driven walker's way to the target, or back.
 *
 * @param walker the walker's number
 * @param plan the number of the plan that drove it
 * @param phase toward the target, or back
 * @param start when it began
 * @param duration how long it lasted
 * @param rescaled on the way up a rung, the integral of exp(V / kT) dt over it; else its duration
 * @param censored whether it was cut short, or is still under way
 * @param point where it began
 */
public record Passage(
    int walker,
    int plan,
    Phase phase,
    double start,
    double duration,
    double rescaled,
    boolean censored,
    double[] point) {
  /** The passage up to a later sample, which stands for the time since the one before. */
  Passage until(double time, double acceleration, boolean arrived) {
    double longer = time - start;
    return new Passage(
        walker,
        plan,
        phase,
        start,
        longer,
        rescaled + acceleration * (longer - duration),
        !arrived,
        point);
  }
}
