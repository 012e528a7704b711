package org.optbias.internal.kinetics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Landscape;

/** The lowest ways from one node to all others, found by filling a landscape from there. */
final class Flood {
  /** For each node, the highest one on the lowest way to it; -1 if there is no way. */
  private final int[] tops;

  /** Fills the nodes that pass a test, until it reaches one that passes another. */
  Flood(Landscape landscape, int start, IntPredicate ground, IntPredicate last) {
    Grid grid = landscape.grid();
    double[] energy = landscape.energy();
    tops = new int[energy.length];
    Arrays.fill(tops, -1);
    tops[start] = start;
    PriorityQueue<Integer> shore =
        new PriorityQueue<>(Comparator.comparingDouble(node -> energy[node]));
    shore.add(start);
    while (!shore.isEmpty() && !last.test(shore.element())) {
      int node = shore.remove();
      for (int k = 0; k < 2 * grid.dimension(); k++) {
        int next = grid.step(node, k / 2, 2 * (k % 2) - 1);
        if (next >= 0 && tops[next] < 0 && landscape.sampled()[next] && ground.test(next)) {
          tops[next] = energy[next] > energy[tops[node]] ? next : tops[node];
          shore.add(next);
        }
      }
    }
  }

  /** The highest node on the lowest way to a node; -1 if the flood did not get there. */
  int top(int node) {
    return tops[node];
  }
}
