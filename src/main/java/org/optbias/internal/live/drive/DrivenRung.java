package org.optbias.internal.live.drive;

import java.util.List;
import org.optbias.internal.live.protocol.Plan;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.rate.BiasType;
import org.optbias.internal.rate.RatePoint;
import org.optbias.internal.rate.RescaledEnsemble;
import org.optbias.internal.rate.RescaledRun;

/**
 * One rung of a live ladder, with the passages that walkers have made on it.
 *
 * @param plan its latest plan
 * @param runs the passages after a rest as long as that plan's, those under way included
 * @param needed the arrivals that complete it
 */
public record DrivenRung(Plan plan, List<RescaledRun> runs, int needed) {
  /** Two rungs may differ by this share for the spacing of the samples alone. */
  private static final double READING_ERROR = 0.05;

  public String name() {
    return "rung " + plan.rung();
  }

  public int arrivals() {
    return (int) runs.stream().filter(run -> !run.censored()).count();
  }

  /** The arrivals that it still lacks. */
  public int missing() {
    return Math.max(0, needed - arrivals());
  }

  /** The time under its bias for each arrival; NaN before the first. */
  public double meanTime() {
    return arrivals() == 0
        ? Double.NaN
        : runs.stream().mapToDouble(RescaledRun::time).sum() / arrivals();
  }

  /** Whether it is the top of the ladder, which has no bias. */
  boolean isUnbiased() {
    return Fields.max(plan.legs().get(0).bias()) == 0;
  }

  /** Its runs, of which there must be some. */
  RescaledEnsemble ensemble() {
    return new RescaledEnsemble(
        name(), isUnbiased() ? BiasType.NONE : BiasType.FLOODING, runs, Double.NaN);
  }

  /** By how many standard errors its rescaled time exceeds another's. Both need an arrival. */
  double excessOver(DrivenRung other) {
    RatePoint own = ensemble().points().get(0);
    RatePoint theirs = other.ensemble().points().get(0);
    return Math.log(own.time() / theirs.time())
        / Math.hypot(READING_ERROR, Math.hypot(own.relativeError(), theirs.relativeError()));
  }
}
