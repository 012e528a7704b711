package org.optbias.internal.live.state;

import org.optbias.internal.live.protocol.Phase;

/**
 * One leg of a driven walker.
 *
 * @param walker the walker's number
 * @param plan the number of the plan that drove it
 * @param phase toward the target, or back
 * @param start when it began
 * @param duration how long it lasted
 * @param censored whether it was cut short, or is still under way
 * @param point where it began
 */
public record Passage(
    int walker,
    int plan,
    Phase phase,
    double start,
    double duration,
    boolean censored,
    double[] point) {
  Passage until(double time, boolean arrived) {
    return new Passage(walker, plan, phase, start, time - start, !arrived, point);
  }
}
