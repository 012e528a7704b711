package org.optbias.internal.live.explore;

import java.util.ArrayList;
import java.util.List;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Spline;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.live.protocol.Phase;
import org.optbias.internal.live.state.ExploringSamples;
import org.optbias.internal.live.state.ServerState;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Skip;

/**
 * The exploring samples from one plan on, binned, with each plan as a window of WHAM. A sample at z
 * has the weight 1 / sum_k N_k exp(f_k - V_k(z) / kT), where f_k is the offset of plan k.
 */
final class WhamWindows {
  private static final int ITERATIONS = 2000;
  private static final double TOLERANCE = 1e-5;

  private final Grid grid;
  private final double[] counts;
  private final List<double[]> factors = new ArrayList<>();
  private final List<Integer> sizes = new ArrayList<>();
  private int walkers;

  WhamWindows(ServerState.Snapshot state, int firstPlan) {
    grid = state.setup().grid();
    counts = new double[grid.size()];
    int[] perPlan = new int[state.plans().size()];
    Stencil hat = Stencil.linear(grid);
    double[] point = new double[grid.dimension()];
    for (ExploringSamples.View rows : state.exploring()) {
      boolean any = false;
      for (int row = 0; row < rows.size(); row++) {
        if (rows.plans()[row] >= firstPlan && grid.contains(rows.point(row, point))) {
          hat.at(point).add(counts, 1);
          perPlan[rows.plans()[row]]++;
          any = true;
        }
      }
      walkers += any ? 1 : 0;
    }
    for (int k = firstPlan; k < perPlan.length; k++) {
      if (perPlan[k] > 0) {
        factors.add(
            Fields.exp(Fields.scaled(state.plans().get(k).leg(Phase.EXPLORING).bias(), -1)));
        sizes.add(perPlan[k]);
      }
    }
  }

  /** The first plan that is left once the opening part of the samples from a plan on is skipped. */
  static int firstAfter(ServerState.Snapshot state, int from, Skip skip) {
    long[] perPlan = new long[state.plans().size()];
    double left = 0;
    for (ExploringSamples.View rows : state.exploring()) {
      for (int row = 0; row < rows.size(); row++) {
        if (rows.plans()[row] >= from) {
          perPlan[rows.plans()[row]]++;
          left += skip.share() + (rows.time()[row] - rows.time()[0] < skip.time() ? 1 : 0);
        }
      }
    }
    int first = from;
    while (first < perPlan.length - 1 && left > perPlan[first] / 2.0) {
      left -= perPlan[first++];
    }
    return first;
  }

  /** The samples at each node. */
  double[] counts() {
    return counts;
  }

  /** How many walkers have samples here. */
  int walkers() {
    return walkers;
  }

  boolean isEmpty() {
    return sizes.isEmpty();
  }

  /** The samples that each node would have if these were the nodes' unbiased probabilities. */
  double[] expected(double[] mass) {
    return Fields.product(mass, exposure(mass));
  }

  /** The denominator of the weight at each node. */
  private double[] exposure(double[] mass) {
    double[] sum = new double[mass.length];
    for (int k = 0; k < sizes.size(); k++) {
      double[] factor = factors.get(k);
      double scale = sizes.get(k) / Fields.dot(mass, factor);
      for (int node = 0; node < sum.length; node++) {
        sum[node] += scale * factor[node];
      }
    }
    return sum;
  }

  /**
   * The log weight as a function of the CVs, at the self-consistent offsets, with a mean weight of
   * 1.
   */
  Spline logWeight() {
    double[] mass = counts.clone();
    double[] exposure = Fields.of(mass.length, node -> 1);
    double change = isEmpty() ? 0 : 1;
    for (int i = 0; i < ITERATIONS && change > TOLERANCE; i++) {
      exposure = exposure(mass);
      change = 0;
      for (int node = 0; node < mass.length; node++) {
        double next = counts[node] / exposure[node];
        change = counts[node] > 0 ? Math.max(change, Math.abs(next / mass[node] - 1)) : change;
        mass[node] = next;
      }
    }
    double[] settled = exposure;
    double mean = isEmpty() ? 1 : Fields.sum(mass) / Fields.sum(counts);
    return new Spline(grid, Fields.of(mass.length, node -> -Math.log(settled[node] * mean)));
  }
}
