package org.optbias.internal.dynamics;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Filter;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.numerics.Fields;

/**
 * Decides whether a step reached the target, also between its ends.
 *
 * <p>Looking only at the ends lengthens a passage by a term of order sqrt(dt). So the farthest
 * advance of the Brownian bridge along the target's normal is drawn from its exact distribution,
 * and that point is tested. For a flat boundary this is exact, and it needs no distance to the
 * target.
 */
final class Arrival {
  /** A step that ends this many standard deviations from the target has not touched it. */
  private static final double REACH = 3;

  private final Region target;
  private final StepTable table;
  private final Edges edges;
  private final Grid grid;
  private final double[] shares;
  private final boolean[] near;

  /** At each near node the inward normal n, scaled so that a step's variance along it is 1. */
  private final double[][] normals;

  /** The covariance of a step times that normal: the direction in which a bridge advances. */
  private final double[][] advances;

  /** The target of a problem. Without the bridge, only the end of a step counts. */
  Arrival(Problem problem, StepTable table, Edges edges, Drift drift, double dt, boolean bridge) {
    this.table = table;
    this.edges = edges;
    target = problem.target();
    grid = table.grid();
    shares = problem.shares();
    int n = grid.dimension();
    double[] lengths =
        Fields.of(
            n,
            d ->
                Math.sqrt(
                    2
                        * dt
                        * Fields.max(
                            Fields.of(
                                shares.length,
                                node ->
                                    shares[node] > 0 && problem.ground()[node]
                                        ? drift.diffusion()[d][d][node]
                                        : 0))));
    int[] reach =
        Arrays.stream(lengths)
            .mapToInt(length -> 1 + (int) (bridge ? REACH * length : 0))
            .toArray();
    double[] around = Filter.box(grid, reach).apply(shares);
    near = Fields.where(around.length, node -> around[node] > 0);
    normals = new double[bridge ? grid.size() : 0][];
    advances = new double[normals.length][];
    double[] blurred = Filter.blur(grid, Fields.of(n, d -> Math.max(1, lengths[d]))).apply(shares);
    double[][] slopes = Tabulated.withDifferences(grid, blurred).gradients();
    for (int node = 0; node < normals.length; node++) {
      int at = node;
      if (near[node]) {
        double[] normal = Fields.of(n, d -> slopes[d][at] * grid.spacing(d));
        double[][] tensor = drift.tensor(node);
        double[] advance = Fields.of(n, d -> 2 * dt * Fields.dot(tensor[d], normal));
        double variance = Fields.dot(normal, advance);
        double scale = variance > 0 ? 1 / Math.sqrt(variance) : 0;
        normals[node] = Fields.scaled(normal, scale);
        advances[node] = Fields.scaled(advance, scale);
      }
    }
  }

  /** Whether a step that ends at this node may have touched the target. */
  boolean isNear(int node) {
    return near[node];
  }

  /**
   * Whether a step reached the target. If so, the last argument holds a point of the path within
   * the target, in CV units.
   */
  boolean reached(double[] from, double[] to, UniformRandomProvider random, double[] point) {
    int node = table.nearest(to);
    if (!near[node]) {
      return false;
    }
    System.arraycopy(to, 0, point, 0, to.length);
    if (inside(point)) {
      return true;
    }
    if (normals.length == 0) {
      return false;
    }
    double along = 0;
    for (int d = 0; d < to.length; d++) {
      double move = to[d] - from[d];
      point[d] =
          grid.axis(d).periodic() ? move - grid.bins(d) * Math.rint(move / grid.bins(d)) : move;
      along += normals[node][d] * point[d];
    }
    double farthest =
        (along + Math.sqrt(along * along - 2 * Math.log(1 - random.nextDouble()))) / 2;
    for (int d = 0; d < to.length; d++) {
      point[d] = from[d] + point[d] / 2 + (farthest - along / 2) * advances[node][d];
    }
    return edges.wrap(point) && inside(point);
  }

  private boolean inside(double[] position) {
    if (shares[table.nearest(position)] == 0) {
      return false;
    }
    for (int d = 0; d < position.length; d++) {
      position[d] = grid.axis(d).min() + position[d] * grid.spacing(d);
    }
    return target.contains(position);
  }
}
