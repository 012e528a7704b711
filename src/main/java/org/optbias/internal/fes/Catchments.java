package org.optbias.internal.fes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.numerics.Fields;

/**
 * A landscape shared out among its wells, by filling them all at once.
 *
 * @param owners for each node, the index of the well that reaches it first; -1 if none does
 * @param saddles the lowest nodes at which wells meet, as few as join them all
 */
public record Catchments(int[] owners, List<Integer> saddles) {
  /** The catchments of the wells at these nodes. */
  static Catchments of(Landscape landscape, int[] bottoms) {
    Grid grid = landscape.grid();
    double[] energy = landscape.energy();
    int[] owners = new int[energy.length];
    Arrays.fill(owners, -1);
    boolean[] seen = new boolean[energy.length];
    int[] lakes = IntStream.range(0, bottoms.length).toArray();
    List<Integer> saddles = new ArrayList<>();
    PriorityQueue<Shore> shore = new PriorityQueue<>(Comparator.comparingDouble(Shore::energy));
    for (int well = 0; well < bottoms.length; well++) {
      shore.add(new Shore(bottoms[well], energy[bottoms[well]], well, bottoms[well]));
      seen[bottoms[well]] = true;
    }
    int[] tops = new int[energy.length];
    while (!shore.isEmpty()) {
      Shore here = shore.remove();
      owners[here.node()] = here.well();
      tops[here.node()] = here.top();
      for (int k = 0; k < 2 * grid.dimension(); k++) {
        int next = grid.step(here.node(), k / 2, 2 * (k % 2) - 1);
        if (next >= 0 && !seen[next] && landscape.sampled()[next]) {
          seen[next] = true;
          shore.add(
              new Shore(
                  next,
                  energy[next],
                  here.well(),
                  energy[next] > energy[here.top()] ? next : here.top()));
        } else if (next >= 0 && owners[next] >= 0 && lakes[owners[next]] != lakes[here.well()]) {
          saddles.add(energy[tops[next]] > energy[here.top()] ? tops[next] : here.top());
          int swallowed = lakes[owners[next]];
          int joined = lakes[here.well()];
          Arrays.setAll(lakes, well -> lakes[well] == swallowed ? joined : lakes[well]);
        }
      }
    }
    return new Catchments(owners, List.copyOf(saddles));
  }

  /** A node that a well is about to reach, and the highest node on its way there. */
  private record Shore(int node, double energy, int well, int top) {}

  /** 1 on the nodes of one well, and 0 elsewhere. */
  double[] shares(int well) {
    return Fields.of(owners.length, node -> owners[node] == well ? 1 : 0);
  }
}
