package org.optbias.internal.dynamics;

import org.apache.commons.rng.UniformRandomProvider;
import org.optbias.internal.grid.Grid;

/**
 * Trajectories that one thread moves in turn. Each step waits for the last one of its own
 * trajectory, so taking several in turn keeps the processor busy. Each has a stream of its own, so
 * its path does not depend on its companions.
 */
final class Swarm {
  /** The most trajectories in a swarm. */
  static final int LANES = 8;

  private final Langevin dynamics;
  private final StepTable table;
  private final Grid grid;
  private final boolean absorbing;
  private final boolean[] open;
  private final int dimension;
  private final double[] positions;
  private final UniformRandomProvider[] streams = new UniformRandomProvider[LANES];
  private final double[] from;
  private final double[] to;
  private final double[][] hits;
  private int lanes;
  private int arrived;

  /** An empty swarm, given the dynamics's open cells for the same choice of absorbing. */
  Swarm(Langevin dynamics, boolean absorbing, boolean[] open) {
    this.dynamics = dynamics;
    this.absorbing = absorbing;
    this.open = open;
    table = dynamics.table();
    grid = table.grid();
    dimension = grid.dimension();
    positions = new double[LANES * dimension];
    from = new double[dimension];
    to = new double[dimension];
    hits = new double[LANES][dimension];
  }

  int lanes() {
    return lanes;
  }

  /** Starts a trajectory in a new last lane. The point is in CV units. */
  void add(double[] point, UniformRandomProvider stream) {
    for (int d = 0; d < dimension; d++) {
      positions[lanes * dimension + d] = Math.min(grid.position(d, point[d]), grid.bins(d) - 1e-9);
    }
    streams[lanes++] = stream;
  }

  /** Ends a trajectory. The last one takes its lane. */
  void remove(int lane) {
    lanes--;
    System.arraycopy(positions, lanes * dimension, positions, lane * dimension, dimension);
    streams[lane] = streams[lanes];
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
              : grid.axis(d).min() + positions[lane * dimension + d] * grid.spacing(d);
    }
  }

  /** Moves all lanes by that many steps, or until one arrives, and returns the steps taken. */
  int advance(int most) {
    arrived = 0;
    int steps = 0;
    while (steps < most && arrived == 0) {
      switch (dimension) {
        case 1 -> stepOnLine();
        case 2 -> stepOnPlane();
        default -> stepAnywhere();
      }
      steps++;
    }
    return steps;
  }

  /** The plain loop, which the other two must follow. */
  void stepAnywhere() {
    for (int lane = 0; lane < lanes; lane++) {
      System.arraycopy(positions, lane * dimension, from, 0, dimension);
      table.step(from, streams[lane].nextLong(), to);
      settle(lane);
    }
  }

  private void stepOnLine() {
    float[] entries = table.entries();
    int bins = grid.bins(0);
    for (int lane = 0; lane < lanes; lane++) {
      double x = positions[lane];
      int i = (int) x;
      float a = (float) (x - i);
      float kick = Noise.kick(streams[lane].nextLong(), 0);
      float left = entries[2 * i] + entries[2 * i + 1] * kick;
      float right = entries[2 * i + 2] + entries[2 * i + 3] * kick;
      x += left + a * (right - left);
      if (x >= 0 && x < bins && open[(int) x]) {
        positions[lane] = x;
      } else {
        to[0] = x;
        settle(lane);
      }
    }
  }

  private void stepOnPlane() {
    float[] entries = table.entries();
    double width = grid.bins(0);
    double height = grid.bins(1);
    int stride = table.stride(1);
    for (int lane = 0; lane < lanes; lane++) {
      double x = positions[2 * lane];
      double y = positions[2 * lane + 1];
      int i = (int) x;
      int j = (int) y;
      float a = (float) (x - i);
      float b = (float) (y - j);
      float w11 = a * b;
      float w10 = a - w11;
      float w01 = b - w11;
      float w00 = 1 - a - w01;
      int low = 5 * (i + j * stride);
      int high = low + 5 * stride;
      long word = streams[lane].nextLong();
      float u = Noise.kick(word, 0);
      float v = Noise.kick(word, 1);
      x +=
          mix(entries, low, high, w00, w10, w01, w11)
              + mix(entries, low + 2, high + 2, w00, w10, w01, w11) * u;
      y +=
          mix(entries, low + 1, high + 1, w00, w10, w01, w11)
              + mix(entries, low + 3, high + 3, w00, w10, w01, w11) * u
              + mix(entries, low + 4, high + 4, w00, w10, w01, w11) * v;
      if (x >= 0 && x < width && y >= 0 && y < height && open[(int) x + ((int) y) * stride]) {
        positions[2 * lane] = x;
        positions[2 * lane + 1] = y;
      } else {
        to[0] = x;
        to[1] = y;
        settle(lane);
      }
    }
  }

  private static float mix(
      float[] entries, int low, int high, float w00, float w10, float w01, float w11) {
    return (w00 * entries[low] + w10 * entries[low + 5])
        + (w01 * entries[high] + w11 * entries[high + 5]);
  }

  /** Completes a step that may have met an edge or the target. */
  private void settle(int lane) {
    for (int d = 0; d < dimension; d++) {
      from[d] = positions[lane * dimension + d];
    }
    dynamics.edges().confine(from, to);
    if (absorbing && dynamics.arrival().reached(from, to, streams[lane], hits[lane])) {
      arrived |= 1 << lane;
    }
    for (int d = 0; d < dimension; d++) {
      positions[lane * dimension + d] = to[d];
    }
  }
}
