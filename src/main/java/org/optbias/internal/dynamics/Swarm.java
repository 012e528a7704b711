package org.optbias.internal.dynamics;

import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Grid;

/**
 * Trajectories that one thread moves in turn. Each step waits for the last one of its own
 * trajectory, so taking several in turn keeps the processor busy. Each has a stream of its own, so
 * its path does not depend on its companions.
 */
final class Swarm {
  /** The most trajectories in a swarm. */
  static final int LANES = 8;

  /** Enough to hide the cost of a call, and few enough for the compiler to see many calls. */
  private static final int STEPS_PER_CALL = 64;

  /** A cell is 2^32 units of position. Whole numbers give the cell and the place in it quickly. */
  private static final int CELL_BITS = 32;

  private static final float CELL = 1L << CELL_BITS;

  private final Langevin dynamics;
  private final StepTable table;
  private final Grid grid;
  private final boolean absorbing;
  private final boolean[] open;
  private final int dimension;
  private final Lane[] lanes = new Lane[LANES];
  private final double[] from;
  private final double[] to;
  private final double[][] hits;
  private int count;
  private int arrived;

  /** One trajectory. Plain fields and a chain spare each step the checks of array bounds. */
  private static final class Lane {
    private final UniformRandomProvider stream;
    private long first;
    private long second;
    private long third;

    /** The slot of the cell that it is in. */
    private int slot;

    private int number;
    private @Nullable Lane next;

    Lane(UniformRandomProvider stream) {
      this.stream = stream;
    }

    double inCells(int d) {
      return (double) (d == 0 ? first : d == 1 ? second : third) / CELL;
    }
  }

  /** An empty swarm, given the dynamics's open cells for the same choice of absorbing. */
  Swarm(Langevin dynamics, boolean absorbing, boolean[] open) {
    this.dynamics = dynamics;
    this.absorbing = absorbing;
    this.open = open;
    table = dynamics.table();
    grid = table.grid();
    dimension = grid.dimension();
    from = new double[dimension];
    to = new double[dimension];
    hits = new double[LANES][dimension];
  }

  int lanes() {
    return count;
  }

  /** Starts a trajectory in a new last lane. The point is in CV units. */
  void add(double[] point, UniformRandomProvider stream) {
    for (int d = 0; d < dimension; d++) {
      to[d] = Math.min(grid.position(d, point[d]), grid.bins(d) - 1e-9);
    }
    lanes[count] = new Lane(stream);
    place(lanes[count++], to);
    chain();
  }

  /** Ends a trajectory. The last one takes its lane. */
  void remove(int lane) {
    lanes[lane] = lanes[--count];
    chain();
  }

  private void chain() {
    for (int lane = 0; lane < count; lane++) {
      lanes[lane].number = lane;
      lanes[lane].next = lane + 1 < count ? lanes[lane + 1] : null;
    }
  }

  /** Whether the lane reached the target in the last step. */
  boolean hasArrived(int lane) {
    return ((arrived >> lane) & 1) == 1;
  }

  /** Stores a lane's place in CV units; after an arrival, a place in the target. */
  void locate(int lane, double[] point) {
    for (int d = 0; d < dimension; d++) {
      point[d] =
          hasArrived(lane)
              ? hits[lane][d]
              : grid.axis(d).min() + lanes[lane].inCells(d) * grid.spacing(d);
    }
  }

  /** Moves all lanes by that many steps, or until one arrives, and returns the steps taken. */
  int advance(int most) {
    arrived = 0;
    int steps = 0;
    while (steps < most && arrived == 0 && count > 0) {
      if (dimension == 2) {
        steps += stepOnPlane(Math.min(STEPS_PER_CALL, most - steps));
      } else if (dimension == 1) {
        stepOnLine();
        steps++;
      } else {
        stepAnywhere();
        steps++;
      }
    }
    return steps;
  }

  /** The plain loop, which the other two must follow. */
  void stepAnywhere() {
    for (int lane = 0; lane < count; lane++) {
      recall(lanes[lane]);
      table.step(from, lanes[lane].stream.nextLong(), to);
      settle(lanes[lane]);
    }
  }

  private void stepOnLine() {
    float[] entries = table.entries();
    int bins = grid.bins(0);
    for (Lane lane = lanes[0]; lane != null; lane = lane.next) {
      long x = lane.first;
      int i = lane.slot;
      float kick = Noise.kick(lane.stream.nextLong(), 0);
      float left = entries[2 * i] + entries[2 * i + 1] * kick;
      float right = entries[2 * i + 2] + entries[2 * i + 3] * kick;
      x += (long) (CELL * (left + within(x) * (right - left)));
      i = cell(x);
      if (i >= 0 && i < bins && open[i]) {
        lane.first = x;
        lane.slot = i;
      } else {
        settle(lane, x, 0);
      }
    }
  }

  /** Takes that many steps, or fewer if a lane arrives, and returns their number. */
  private int stepOnPlane(int most) {
    float[] entries = table.entries();
    int width = grid.bins(0);
    int height = grid.bins(1);
    int stride = table.stride(1);
    int steps = 0;
    for (; steps < most && arrived == 0; steps++) {
      for (Lane lane = lanes[0]; lane != null; lane = lane.next) {
        long x = lane.first;
        long y = lane.second;
        long word = lane.stream.nextLong();
        float u = Noise.kick(word, 0);
        float v = Noise.kick(word, 1);
        // The weights carry the factor from cells to units of position.
        float a = CELL * within(x);
        float b = within(y);
        float w11 = a * b;
        float w10 = a - w11;
        float w01 = CELL * b - w11;
        float w00 = CELL - a - w01;
        int low = 5 * lane.slot;
        int high = low + 5 * stride;
        float up =
            mix(entries, low + 4, high + 4, w00, w10, w01, w11) * v
                + mix(entries, low + 1, high + 1, w00, w10, w01, w11)
                + mix(entries, low + 3, high + 3, w00, w10, w01, w11) * u;
        float along =
            mix(entries, low + 2, high + 2, w00, w10, w01, w11) * u
                + mix(entries, low, high, w00, w10, w01, w11);
        x += (long) along;
        y += (long) up;
        int i = cell(x);
        int j = cell(y);
        if (i >= 0 && i < width && j >= 0 && j < height && open[i + j * stride]) {
          lane.first = x;
          lane.second = y;
          lane.slot = i + j * stride;
        } else {
          settle(lane, x, y);
        }
      }
    }
    return steps;
  }

  private static float mix(
      float[] entries, int low, int high, float w00, float w10, float w01, float w11) {
    return (w00 * entries[low] + w10 * entries[low + 5])
        + (w01 * entries[high] + w11 * entries[high + 5]);
  }

  private static int cell(long position) {
    return (int) (position >> CELL_BITS);
  }

  /** The place within the cell, from 0 to 1. */
  private static float within(long position) {
    return (((int) position) >>> 1) * (2 / CELL);
  }

  /** Makes a lane's place the start of the step. */
  private void recall(Lane lane) {
    for (int d = 0; d < dimension; d++) {
      from[d] = lane.inCells(d);
    }
  }

  private void place(Lane lane, double[] cells) {
    lane.first = (long) (cells[0] * CELL);
    lane.second = dimension > 1 ? (long) (cells[1] * CELL) : 0;
    lane.third = dimension > 2 ? (long) (cells[2] * CELL) : 0;
    lane.slot = table.slot(cells);
  }

  private void settle(Lane lane, long x, long y) {
    recall(lane);
    for (int d = 0; d < dimension; d++) {
      to[d] = (double) (d == 0 ? x : y) / CELL;
    }
    settle(lane);
  }

  /** Completes a step that may have met an edge or the target. */
  private void settle(Lane lane) {
    dynamics.edges().confine(from, to);
    if (absorbing && dynamics.arrival().reached(from, to, lane.stream, hits[lane.number])) {
      arrived |= 1 << lane.number;
    }
    place(lane, to);
  }
}
