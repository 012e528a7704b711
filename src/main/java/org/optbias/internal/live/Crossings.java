package org.optbias.internal.live;

import java.util.Arrays;
import java.util.function.Predicate;

/**
 * The exploring walkers' trips between a home and the target.
 *
 * @param count how many there were
 * @param firstPlan the plan under which the first one ended
 * @param since the samples from that plan on
 * @param quiet the samples after the plan under which the last one ended
 * @param walkers the walkers that have samples from the first plan on
 */
record Crossings(int count, int firstPlan, long since, long quiet, int walkers) {
  static Crossings of(Campaign.Snapshot state, Predicate<double[]> home) {
    double[] point = new double[state.setup().grid().dimension()];
    long[] perPlan = new long[state.plans().size()];
    int count = 0;
    int first = perPlan.length - 1;
    int last = 0;
    for (Trail.View trail : state.trails()) {
      int side = 0;
      for (int row = 0; row < trail.size(); row++) {
        int plan = trail.plans()[row];
        int now =
            state.setup().target().contains(trail.point(row, point))
                ? 1
                : home.test(point) ? -1 : side;
        if (now * side < 0) {
          count++;
          first = Math.min(first, plan);
          last = Math.max(last, plan);
        }
        side = now;
        perPlan[plan]++;
      }
    }
    int from = first;
    return new Crossings(
        count,
        first,
        Arrays.stream(perPlan).skip(first).sum(),
        Arrays.stream(perPlan).skip(last + 1L).sum(),
        (int)
            state.trails().stream()
                .filter(trail -> trail.size() > 0 && trail.plans()[trail.size() - 1] >= from)
                .count());
  }

  /** Whether walkers have gone both ways a few times, and have not got stuck since. */
  boolean areRegular() {
    return count >= 6 + Math.min(walkers, 64) && quiet < since / 3;
  }
}
