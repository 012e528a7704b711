package org.optbias.internal.grid;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.optbias.InputException;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * A regular grid in PLUMED's convention: the first axis runs fastest, a bounded axis has nodes on
 * both ends, and a periodic axis has none on its upper end. A field is one double per node.
 */
public final class Grid {
  private final List<Axis> axes;
  private final int[] nodes;
  private final int[] strides;
  private final double[] spacings;
  private final int size;

  /** A grid with the given number of nodes on each axis. */
  public Grid(List<Axis> axes, int... nodes) {
    this.axes = List.copyOf(axes);
    this.nodes = nodes.clone();
    strides = new int[nodes.length];
    spacings = new double[nodes.length];
    long total = 1;
    for (int d = 0; d < nodes.length; d++) {
      strides[d] = (int) total;
      total *= nodes[d];
      if (nodes[d] < 2 || nodes[d] > Limits.AXIS_NODES || total > Limits.GRID_NODES) {
        throw new InputException(
            "a grid of "
                + Arrays.toString(nodes)
                + " nodes is beyond the limits of 2 to "
                + Limits.AXIS_NODES
                + " per axis and "
                + Limits.GRID_NODES
                + " in all; choose other "
                + Setting.BINS);
      }
      spacings[d] = axes.get(d).length() / bins(d);
    }
    size = (int) total;
  }

  /** A grid with the given number of intervals on each axis, as PLUMED's GRID_BIN counts them. */
  public static Grid withBins(List<Axis> axes, int... bins) {
    int[] nodes = new int[bins.length];
    Arrays.setAll(nodes, d -> axes.get(d).periodic() ? bins[d] : Math.max(bins[d], bins[d] + 1));
    return new Grid(axes, nodes);
  }

  public List<Axis> axes() {
    return axes;
  }

  public Axis axis(int d) {
    return axes.get(d);
  }

  public int dimension() {
    return nodes.length;
  }

  public int size() {
    return size;
  }

  public int nodes(int d) {
    return nodes[d];
  }

  /** The number of intervals on an axis. */
  public int bins(int d) {
    return axes.get(d).periodic() ? nodes[d] : nodes[d] - 1;
  }

  public int stride(int d) {
    return strides[d];
  }

  public double spacing(int d) {
    return spacings[d];
  }

  /** The node's index along one axis. */
  public int index(int node, int d) {
    return node / strides[d] % nodes[d];
  }

  /** The CV's value at an index along its axis. */
  public double coordinate(int d, int index) {
    return axes.get(d).min() + index * spacings[d];
  }

  /** The position of a node. */
  public double[] point(int node) {
    double[] point = new double[nodes.length];
    for (int d = 0; d < point.length; d++) {
      point[d] = coordinate(d, index(node, d));
    }
    return point;
  }

  /** The position of x on an axis in units of the spacing, wrapped or clamped onto the grid. */
  public double position(int d, double x) {
    Axis axis = axes.get(d);
    double position = (axis.wrap(x) - axis.min()) / spacings[d];
    return position < 0 ? 0 : position > bins(d) ? bins(d) : position;
  }

  /** Whether the point lies within every bounded axis, up to rounding. */
  public boolean contains(double[] point) {
    for (int d = 0; d < nodes.length; d++) {
      Axis axis = axes.get(d);
      double slack = 1e-9 * spacings[d];
      if (!axis.periodic() && (point[d] < axis.min() - slack || point[d] > axis.max() + slack)) {
        return false;
      }
    }
    return true;
  }

  /** The node nearest to a point. */
  public int nearest(double[] point) {
    int node = 0;
    for (int d = 0; d < nodes.length; d++) {
      int index = (int) (position(d, point[d]) + 0.5);
      node += (index == nodes[d] ? 0 : index) * strides[d];
    }
    return node;
  }

  /** The node some steps along an axis, or -1 beyond a bounded end. */
  public int step(int node, int d, int steps) {
    int from = index(node, d);
    int to = from + steps;
    if (to < 0 || to >= nodes[d]) {
      if (!axes.get(d).periodic()) {
        return -1;
      }
      to = Math.floorMod(to, nodes[d]);
    }
    return node + (to - from) * strides[d];
  }

  /** The node at a multiple of a lattice offset, or -1 beyond a bounded end. */
  public int step(int node, int[] offset, int times) {
    int result = node;
    for (int d = 0; d < nodes.length && result >= 0; d++) {
      if (offset[d] != 0) {
        result = step(result, d, times * offset[d]);
      }
    }
    return result;
  }

  /** Each node's share of a full cell: 1, halved for each bounded end that the node lies on. */
  public double[] volumes() {
    double[] volumes = new double[size];
    Arrays.fill(volumes, 1);
    for (int d = 0; d < nodes.length; d++) {
      for (int node = 0; node < size && !axes.get(d).periodic(); node++) {
        int index = index(node, d);
        volumes[node] *= index == 0 || index == nodes[d] - 1 ? 0.5 : 1;
      }
    }
    return volumes;
  }

  /** The nodes that can be reached from one node by steps along the axes within a set. */
  public boolean[] component(boolean[] set, int start) {
    boolean[] reached = new boolean[size];
    int[] queue = new int[size];
    int count = 0;
    queue[count++] = start;
    reached[start] = true;
    for (int head = 0; head < count; head++) {
      for (int k = 0; k < 2 * nodes.length; k++) {
        int next = step(queue[head], k / 2, 2 * (k % 2) - 1);
        if (next >= 0 && set[next] && !reached[next]) {
          reached[next] = true;
          queue[count++] = next;
        }
      }
    }
    return reached;
  }

  /** A point with the CVs' names, for messages. */
  public String describe(double[] point) {
    return IntStream.range(0, nodes.length)
        .mapToObj(d -> axes.get(d).name() + " = " + Words.number(point[d]))
        .collect(Collectors.joining(", "));
  }
}
