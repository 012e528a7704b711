package org.optbias.internal.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The shape of a network whose nodes have lattice coordinates, ordered for elimination by nested
 * dissection. One ordering serves every set of conductances.
 */
public final class Network {
  /** Splitting a smaller set saves less than its bookkeeping costs. */
  private static final int LEAF_NODES = 12;

  /**
   * A solution reads each stored entry twice from memory, which takes as long as this many
   * products.
   */
  private static final double PRODUCTS_PER_ENTRY = 12;

  private final int[] from;
  private final int[] to;
  private final int[][] coordinates;
  private final int[] firstEdge;
  private final int[] incident;
  private final int[] rank;
  private final int[] mark;
  private final List<Front> fronts = new ArrayList<>();
  private int ranked;
  private int stamp;

  /** A network with edges between from[e] and to[e], and one array of coordinates per axis. */
  public Network(int[] from, int[] to, int[][] coordinates) {
    this.from = from;
    this.to = to;
    this.coordinates = coordinates;
    int size = coordinates[0].length;
    firstEdge = new int[size + 1];
    for (int e = 0; e < from.length; e++) {
      firstEdge[from[e] + 1]++;
      firstEdge[to[e] + 1]++;
    }
    for (int node = 0; node < size; node++) {
      firstEdge[node + 1] += firstEdge[node];
    }
    incident = new int[2 * from.length];
    int[] next = firstEdge.clone();
    for (int e = 0; e < from.length; e++) {
      incident[next[from[e]]++] = e;
      incident[next[to[e]]++] = e;
    }
    rank = new int[size];
    mark = new int[size];
    dissect(IntStream.range(0, size).toArray());
    int[] byRank = new int[size];
    for (int node = 0; node < size; node++) {
      byRank[rank[node]] = node;
    }
    int[] index = new int[size];
    fronts.forEach(front -> lay(front, byRank, index));
  }

  public int size() {
    return rank.length;
  }

  /** How many solutions take as long as one elimination: some 60 in three CVs, and a few in two. */
  public int solutionsPerElimination() {
    double products = 0;
    double stored = 0;
    for (Front front : fronts) {
      double all = front.nodes.length;
      double rest = front.remaining();
      products += (all * all * all - rest * rest * rest) / 6;
      stored += (all * all - rest * rest) / 2;
    }
    return (int) (products / (PRODUCTS_PER_ENTRY * stored));
  }

  /** What flows out of each node at these potentials. */
  double[] outflow(double[] conductance, double[] leak, double[] x) {
    double[] flow = Fields.product(leak, x);
    for (int e = 0; e < from.length; e++) {
      double along = conductance[e] * (x[from[e]] - x[to[e]]);
      flow[from[e]] += along;
      flow[to[e]] -= along;
    }
    return flow;
  }

  /** The most indices that a front has. */
  int widest() {
    return fronts.stream().mapToInt(front -> front.nodes.length).max().orElse(0);
  }

  /** The fronts in the order of elimination; the last is the root. */
  List<Front> fronts() {
    return fronts;
  }

  private int across(int edge, int node) {
    return from[edge] == node ? to[edge] : from[edge];
  }

  private Front dissect(int[] set) {
    int[][] best = null;
    for (int d = 0; d < coordinates.length && set.length > LEAF_NODES; d++) {
      int[][] parts = split(set, coordinates[d]);
      if (parts[2].length > 0 && (best == null || parts[1].length < best[1].length)) {
        best = parts;
      }
    }
    Front front =
        best == null
            ? new Front(set, List.of())
            : new Front(best[1], List.of(dissect(best[0]), dissect(best[2])));
    for (int node : front.own) {
      rank[node] = ranked++;
    }
    front.id = fronts.size();
    fronts.add(front);
    return front;
  }

  /** The nodes up to the median coordinate, those of them that touch the rest, and the rest. */
  private int[][] split(int[] set, int[] coordinate) {
    int[] values = new int[set.length];
    for (int i = 0; i < set.length; i++) {
      values[i] = coordinate[set[i]];
    }
    Arrays.sort(values);
    int median = Math.min(values[set.length / 2], values[set.length - 1] - 1);
    if (median < values[0]) {
      return new int[3][0];
    }
    stamp++;
    for (int node : set) {
      mark[node] = coordinate[node] > median ? stamp : 0;
    }
    int[][] parts = new int[3][set.length];
    int[] counts = new int[3];
    for (int node : set) {
      int side = mark[node] == stamp ? 2 : 0;
      for (int k = firstEdge[node]; side == 0 && k < firstEdge[node + 1]; k++) {
        side = mark[across(incident[k], node)] == stamp ? 1 : 0;
      }
      parts[side][counts[side]++] = node;
    }
    Arrays.setAll(parts, side -> Arrays.copyOf(parts[side], counts[side]));
    return parts;
  }

  /** Lists a front's nodes by falling rank, so that a child's order is kept in its parent. */
  private void lay(Front front, int[] byRank, int[] index) {
    stamp++;
    IntStream.Builder ranks = IntStream.builder();
    IntConsumer include =
        node -> {
          if (mark[node] != stamp) {
            mark[node] = stamp;
            ranks.add(rank[node]);
          }
        };
    IntStream.Builder edges = IntStream.builder();
    for (int node : front.own) {
      include.accept(node);
      for (int k = firstEdge[node]; k < firstEdge[node + 1]; k++) {
        int other = across(incident[k], node);
        if (rank[other] > rank[node]) {
          include.accept(other);
          edges.add(incident[k]).add(node).add(other);
        }
      }
    }
    for (Front child : front.children) {
      for (int i = 1; i < child.remaining(); i++) {
        include.accept(child.nodes[i]);
      }
    }
    int[] sorted = ranks.build().toArray();
    Arrays.sort(sorted);
    front.nodes = new int[sorted.length + 1];
    front.nodes[0] = -1;
    for (int i = 1; i <= sorted.length; i++) {
      front.nodes[i] = byRank[sorted[sorted.length - i]];
      index[front.nodes[i]] = i;
    }
    front.edges = edges.build().toArray();
    for (int k = 0; k < front.edges.length; k += 3) {
      front.edges[k + 1] = index[front.edges[k + 1]];
      front.edges[k + 2] = index[front.edges[k + 2]];
    }
    for (Front child : front.children) {
      child.inParent = new int[child.remaining()];
      for (int i = 1; i < child.inParent.length; i++) {
        child.inParent[i] = index[child.nodes[i]];
      }
    }
  }
}
