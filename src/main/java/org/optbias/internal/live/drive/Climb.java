package org.optbias.internal.live.drive;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.live.protocol.Phase;
import org.optbias.internal.live.protocol.Plan;
import org.optbias.internal.live.state.LadderSettings;
import org.optbias.internal.live.state.Passage;
import org.optbias.internal.rate.RateEstimate;
import org.optbias.internal.rate.RateResult;
import org.optbias.internal.rate.RescaledRun;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.support.Notes;

/**
 * How far walkers have come on a flooding ladder, and the rate so far. It follows from the journal
 * alone, so a server that was killed goes on where it was.
 *
 * @param rungs the rungs that were begun, the strongest first
 * @param rate the rate from those with enough arrivals; null while there is none
 * @param due the rung that the walkers belong on; null if that is a new one, or if it is finished
 * @param rest the least rest on that rung
 * @param finished whether the rate has settled
 */
public record Climb(
    List<DrivenRung> rungs,
    @Nullable RateResult rate,
    @Nullable DrivenRung due,
    double rest,
    boolean finished) {
  /** A ladder on which nothing has happened. */
  public static final Climb NONE = new Climb(List.of(), null, null, 0, false);

  /**
   * A rung is begun again if its passages take this many times longer than its rest. The mean of
   * {@link LadderSettings#FEWEST_PASSAGES} is rarely off by so much.
   */
  private static final double SHORT_REST = 2;

  /**
   * When a rung ends, each walker's passage is cut short, and the long ones are likelier to be cut.
   * This many arrivals for each walker keep those a minority.
   */
  private static final int ARRIVALS_EACH = 4;

  /** Two rungs agree within this many standard errors, as 19 of 20 do whose times are the same. */
  private static final double AGREEMENT = 2;

  /** Chance puts a rung this many standard errors below a gentler one once in 700 times. */
  private static final double TOO_QUICK = 3;

  /**
   * Two rungs can agree and still leave room for a steep fall beyond them. A usual interval spans a
   * factor of 2, so one that spans more than this is worth another rung.
   */
  private static final double WIDEST_INTERVAL = 4;

  /**
   * Judges the passages.
   *
   * @param plans all plans, in the order by which passages name them
   * @param key the settings whose rungs count
   * @param walkers how many walkers are at work
   */
  public static Climb of(
      List<Plan> plans,
      List<Passage> passages,
      String key,
      int walkers,
      LadderSettings settings,
      Conditions conditions) {
    List<DrivenRung> rungs =
        rungs(plans, passages, key, Math.max(settings.passages(), ARRIVALS_EACH * walkers));
    double least = settings.leastRest(conditions.units());
    Notes notes = new Notes();
    List<DrivenRung> used = usable(rungs, notes);
    RateResult rate =
        used.isEmpty()
            ? null
            : RateResult.of(
                used.stream().map(DrivenRung::ensemble).toList(),
                conditions,
                rungs.get(0).plan().legs().get(0).region().text(),
                notes);
    for (DrivenRung rung : rungs) {
      boolean hasty =
          rung.arrivals() >= LadderSettings.FEWEST_PASSAGES
              && rung.meanTime() > SHORT_REST * rung.plan().rest();
      double rest = Math.max(least, hasty ? rung.meanTime() : rung.plan().rest());
      if (rung.missing() > 0 || rest > rung.plan().rest()) {
        return new Climb(rungs, rate, rung, rest, false);
      }
    }
    return new Climb(rungs, rate, null, least, rate != null && hasSettled(used, rate.estimate()));
  }

  private static List<DrivenRung> rungs(
      List<Plan> plans, List<Passage> passages, String key, int needed) {
    Map<Integer, Plan> latest = new TreeMap<>();
    for (Plan plan : plans) {
      if (plan.rung() > 0 && plan.settingsKey().equals(key)) {
        latest.put(plan.rung(), plan);
      }
    }
    List<DrivenRung> rungs = new ArrayList<>();
    for (Plan rung : latest.values()) {
      List<RescaledRun> runs =
          passages.stream()
              .filter(one -> one.phase() == Phase.TOWARD && plans.get(one.plan()).repeats(rung))
              .map(
                  one ->
                      new RescaledRun(
                          "walker " + one.walker(), one.duration(), one.rescaled(), one.censored()))
              .toList();
      rungs.add(new DrivenRung(rung, runs, needed));
    }
    return List.copyOf(rungs);
  }

  /**
   * Flooding can only lengthen a rescaled time. So where a rung is quicker than a gentler one, its
   * walkers set out before some hidden motion had come back, and so did those of all before it.
   */
  private static List<DrivenRung> usable(List<DrivenRung> rungs, Notes notes) {
    List<DrivenRung> all =
        rungs.stream().filter(rung -> rung.arrivals() >= LadderSettings.FEWEST_PASSAGES).toList();
    for (int k = all.size() - 2; k >= 0; k--) {
      DrivenRung rung = all.get(k);
      List<DrivenRung> gentler = all.subList(k + 1, all.size());
      if (gentler.stream().anyMatch(other -> other.excessOver(rung) > TOO_QUICK)) {
        notes.warn(
            "The rate leaves out the rungs up to "
                + rung.name()
                + ", whose rescaled time is shorter than a gentler one's. Some slow motion had not"
                + " settled in their shorter rests.");
        return gentler;
      }
    }
    return all;
  }

  private static boolean hasSettled(List<DrivenRung> used, RateEstimate estimate) {
    DrivenRung top = used.get(used.size() - 1);
    return top.isUnbiased()
        || (used.size() > 1
            && estimate.next() == null
            && estimate.high() < WIDEST_INTERVAL * estimate.low()
            && Math.abs(used.get(used.size() - 2).excessOver(top)) < AGREEMENT);
  }

  /** The gentlest rung so far. */
  public Optional<DrivenRung> top() {
    return rungs.stream().reduce((first, second) -> second);
  }
}
