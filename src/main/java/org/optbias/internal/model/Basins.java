package org.optbias.internal.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.numerics.Fields;

/** The wells of a landscape, found by flooding it from below. */
public final class Basins {
  /**
   * A well.
   *
   * @param node its lowest node
   * @param depth how many kT it must be filled to spill into a lower well; infinite for the lowest
   */
  public record Basin(int node, double depth) {}

  private Basins() {}

  /** The wells of at least that depth, the lowest first. */
  public static List<Basin> of(Landscape landscape, double leastDepth) {
    Grid grid = landscape.grid();
    double[] energy = landscape.energy();
    int[] order = Fields.sortedBy(Fields.members(landscape.sampled()), energy);
    int[] parent = new int[energy.length];
    Arrays.fill(parent, -1);
    double[] depth = new double[energy.length];
    for (int node : order) {
      parent[node] = node;
      depth[node] = Double.POSITIVE_INFINITY;
      for (int k = 0; k < 2 * grid.dimension(); k++) {
        int next = grid.step(node, k / 2, 2 * (k % 2) - 1);
        if (next >= 0 && parent[next] >= 0) {
          int a = root(parent, node);
          int b = root(parent, next);
          int higher = energy[a] >= energy[b] ? a : b;
          if (a != b) {
            depth[higher] = energy[node] - energy[higher];
            parent[higher] = a + b - higher;
          }
        }
      }
    }
    return Arrays.stream(order)
        .filter(node -> depth[node] >= leastDepth)
        .mapToObj(node -> new Basin(node, depth[node]))
        .toList();
  }

  /** The level to which an energy must be flooded to join a start with any node of a target. */
  public static double passLevel(
      Grid grid, double[] energy, boolean[] ground, int start, double[] target) {
    return energy[pass(grid, energy, ground, start, target)];
  }

  /** The highest node on the lowest way from a start to any node of a target. */
  public static int pass(Grid grid, double[] energy, boolean[] ground, int start, double[] target) {
    PriorityQueue<Integer> shore =
        new PriorityQueue<>(Comparator.comparingDouble(node -> energy[node]));
    boolean[] seen = new boolean[energy.length];
    shore.add(start);
    seen[start] = true;
    int highest = start;
    while (!shore.isEmpty()) {
      int node = shore.remove();
      highest = energy[node] > energy[highest] ? node : highest;
      for (int k = 0; k < 2 * grid.dimension(); k++) {
        int next = grid.step(node, k / 2, 2 * (k % 2) - 1);
        if (next >= 0 && ground[next] && !seen[next]) {
          seen[next] = true;
          shore.add(next);
        }
      }
      if (target[node] > 0) {
        break;
      }
    }
    return highest;
  }

  /** The nodes around a well's bottom that are less than a height above it, in kT. */
  public static boolean[] core(Landscape landscape, Basin well, double height) {
    double[] energy = landscape.energy();
    double level = energy[well.node()] + height;
    return landscape
        .grid()
        .component(
            Fields.where(energy.length, node -> landscape.sampled()[node] && energy[node] < level),
            well.node());
  }

  private static int root(int[] parent, int node) {
    int at = node;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** The minimum near a node, from a parabola along each axis. */
  public static double[] bottom(Landscape landscape, int node) {
    Grid grid = landscape.grid();
    double[] energy = landscape.energy();
    double[] point = grid.point(node);
    for (int d = 0; d < point.length; d++) {
      int below = grid.step(node, d, -1);
      int above = grid.step(node, d, 1);
      double curvature =
          below < 0 || above < 0 ? 0 : energy[below] - 2 * energy[node] + energy[above];
      if (curvature > 0) {
        double shift =
            Math.max(-0.5, Math.min(0.5, (energy[below] - energy[above]) / (2 * curvature)));
        point[d] = grid.axis(d).wrap(point[d] + shift * grid.spacing(d));
      }
    }
    return point;
  }

  /** F / kT at a well's {@link #bottom}. */
  public static double bottomEnergy(Landscape landscape, int node) {
    double[] energy = landscape.energy();
    double between = Stencil.cubic(landscape.grid()).at(bottom(landscape, node)).read(energy);
    return Math.max(energy[node] - overshoot(landscape, node), Math.min(energy[node], between));
  }

  /**
   * How far an extreme of F / kT may lie beyond a node's value. That of a parabola is within an
   * eighth of its curvature. This is twice that, for the least curvature around the node, so that a
   * step or a hard wall allows nothing.
   */
  public static double overshoot(Landscape landscape, int node) {
    Grid grid = landscape.grid();
    double[] energy = landscape.energy();
    double room = 0;
    for (int d = 0; d < grid.dimension(); d++) {
      double[] curvatures = new double[3];
      for (int k = 0; k < curvatures.length; k++) {
        int below = grid.step(node, d, k - 2);
        int above = grid.step(node, d, k);
        curvatures[k] =
            below < 0 || above < 0
                ? 0
                : energy[below] - 2 * energy[grid.step(node, d, k - 1)] + energy[above];
      }
      room += Math.max(0, Math.max(Fields.min(curvatures), -Fields.max(curvatures))) / 4;
    }
    return room;
  }
}
