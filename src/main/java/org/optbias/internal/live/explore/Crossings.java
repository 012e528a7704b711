package org.optbias.internal.live.explore;

import java.util.Arrays;
import java.util.function.Predicate;
import org.optbias.internal.live.state.ExploringSamples;
import org.optbias.internal.live.state.ServerState;

/**
 * The exploring walkers' trips between a home and the target.
 *
 * @param count how many there were
 * @param regularPlan the plan under which there first were enough to be regular, or else the latest
 * @param since the samples from the plan under which the first one ended
 * @param quiet the samples after the plan under which the last one ended
 * @param walkers the walkers that have some of those samples
 */
record Crossings(int count, int regularPlan, long since, long quiet, int walkers) {
  static Crossings of(ServerState.Snapshot state, Predicate<double[]> home) {
    double[] point = new double[state.setup().grid().dimension()];
    long[] perPlan = new long[state.plans().size()];
    int[] ended = new int[perPlan.length];
    int first = perPlan.length - 1;
    int last = 0;
    for (ExploringSamples.View rows : state.exploring()) {
      int side = 0;
      for (int row = 0; row < rows.size(); row++) {
        int plan = rows.plans()[row];
        int now =
            state.setup().target().contains(rows.point(row, point))
                ? 1
                : home.test(point) ? -1 : side;
        if (now * side < 0) {
          ended[plan]++;
          first = Math.min(first, plan);
          last = Math.max(last, plan);
        }
        side = now;
        perPlan[plan]++;
      }
    }
    int from = first;
    int walkers =
        (int)
            state.exploring().stream()
                .filter(rows -> rows.size() > 0 && rows.plans()[rows.size() - 1] >= from)
                .count();
    Arrays.parallelPrefix(ended, Integer::sum);
    int regular = first;
    while (regular < ended.length - 1 && ended[regular] < fewest(walkers)) {
      regular++;
    }
    return new Crossings(
        ended[ended.length - 1],
        regular,
        Arrays.stream(perPlan).skip(first).sum(),
        Arrays.stream(perPlan).skip(last + 1L).sum(),
        walkers);
  }

  private static int fewest(int walkers) {
    return 6 + Math.min(walkers, 64);
  }

  /** Whether walkers have gone both ways a few times, and have not got stuck since. */
  boolean areRegular() {
    return count >= fewest(walkers) && quiet < since / 3;
  }
}
