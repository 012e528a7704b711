package org.optbias.internal.passage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Filter;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.model.Basins;
import org.optbias.internal.numerics.Fields;

/**
 * The basin of a problem's start, and a wall that holds unbiased dynamics in it.
 *
 * <p>The basin is the ground around the start from which the unbiased passage takes about as long
 * as from the start itself. So it holds any wells that mix long before a passage, and no others.
 * Outside, the wall fills every descent of F and adds a steady rise, so that all ways lead back.
 *
 * @param grid the model's grid
 * @param weights the equilibrium probability of each node, given that it is in the basin
 * @param wall the wall in kT, which is zero in the basin but for its rim
 * @param relaxationTime the time to diffuse across the basin's width
 */
public record StartBasin(Grid grid, double[] weights, double[] wall, double relaxationTime) {
  /**
   * The passage times in the basin are within this share of the start's, less than runs can tell.
   */
  private static final double SAME_TIME = 0.1;

  /** The wall rises by this many kT over the basin's width: a force like those in the well. */
  private static final double RISE = 2;

  /** The target lies at least this many kT above the start, so that no equilibration ends there. */
  private static final double TARGET_HEIGHT = 12;

  /** A wall is steepened only so often, since a start may lie right beside its target. */
  private static final int MOST_DOUBLINGS = 3;

  /** F is noisy on ridges, so the wall ignores what is this many kT above the pass. */
  private static final double ABOVE_PASS = 2;

  /**
   * The share of a bounded axis by which the written wall reaches beyond it, past any bias's grid.
   */
  private static final double PADDING = 0.25;

  /**
   * PLUMED's spline bulges where a table is near zero, so the written wall is lifted by this many
   * kT.
   */
  private static final double LIFT = 100;

  /** The basin of a problem's start. */
  public static StartBasin of(Problem problem) {
    Grid grid = problem.model().grid();
    double[] energy = problem.model().landscape().energy();
    int start = grid.nearest(problem.start());
    double[] times = problem.passageTimes().from(problem.start()).field();
    double[] shares = problem.shares();
    boolean[] inside =
        grid.component(
            Fields.where(
                grid.size(),
                node -> shares[node] == 0 && Math.abs(times[node] / times[start] - 1) < SAME_TIME),
            start);
    double[] volumes = grid.volumes();
    double[] density =
        Fields.of(
            grid.size(),
            node -> inside[node] ? volumes[node] * Math.exp(energy[start] - energy[node]) : 0);
    double[] weights = Fields.scaled(density, 1 / Fields.sum(density));
    double[] widths = Fields.of(grid.dimension(), d -> width(grid, weights, problem.start(), d));
    double ceiling = ABOVE_PASS + Basins.passLevel(grid, energy, problem.ground(), start, shares);
    double[] capped = Fields.of(grid.size(), node -> Math.min(energy[node], ceiling));
    double[] rises = Fields.of(widths.length, d -> RISE * grid.spacing(d) / widths[d]);
    double[] wall = wall(grid, inside, capped, rises);
    for (int k = 0;
        k < MOST_DOUBLINGS && lowest(shares, energy, wall) < energy[start] + TARGET_HEIGHT;
        k++) {
      rises = Fields.scaled(rises, 2);
      wall = wall(grid, inside, capped, rises);
    }
    double[] diffusion = problem.model().diffusion().meanDiagonal(weights);
    return new StartBasin(
        grid,
        weights,
        Filter.blur(grid, Fields.of(widths.length, d -> 1)).apply(wall),
        Fields.max(Fields.of(widths.length, d -> widths[d] * widths[d] / diffusion[d])));
  }

  /** The standard deviation along an axis, and at least two cells. */
  private static double width(Grid grid, double[] weights, double[] start, int d) {
    Axis axis = grid.axis(d);
    double[] offsets =
        Fields.of(
            weights.length,
            node -> {
              double offset = grid.coordinate(d, grid.index(node, d)) - start[d];
              return axis.periodic() ? Math.IEEEremainder(offset, axis.length()) : offset;
            });
    double variance =
        Fields.dot(weights, Fields.product(offsets, offsets))
            - Math.pow(Fields.dot(weights, offsets), 2);
    return Math.sqrt(Math.max(variance, Math.pow(2 * grid.spacing(d), 2)));
  }

  private static double lowest(double[] target, double[] energy, double[] wall) {
    return Fields.min(
        Fields.of(
            wall.length,
            node -> target[node] > 0 ? energy[node] + wall[node] : Double.POSITIVE_INFINITY));
  }

  /** The least sum of descents and rises on any way out of the basin, by Dijkstra's algorithm. */
  private static double[] wall(Grid grid, boolean[] inside, double[] energy, double[] rises) {
    record Reached(int node, double height) {}
    double[] wall = Fields.of(inside.length, node -> inside[node] ? 0 : Double.POSITIVE_INFINITY);
    PriorityQueue<Reached> queue = new PriorityQueue<>(Comparator.comparingDouble(Reached::height));
    Arrays.stream(Fields.members(inside)).forEach(node -> queue.add(new Reached(node, 0)));
    while (!queue.isEmpty()) {
      Reached from = queue.remove();
      for (int k = 0; k < 2 * rises.length && from.height == wall[from.node]; k++) {
        int next = grid.step(from.node, k / 2, 2 * (k % 2) - 1);
        if (next >= 0) {
          double height =
              from.height + rises[k / 2] + Math.max(0, energy[from.node] - energy[next]);
          if (height < wall[next]) {
            wall[next] = height;
            queue.add(new Reached(next, height));
          }
        }
      }
    }
    return wall;
  }

  /** The wall at a point, in kT. */
  public double wallAt(double[] point) {
    return wall[grid.nearest(point)];
  }

  /** At most how long dynamics takes to slide down the wall from a point. */
  public double slidingTime(double[] point) {
    return wallAt(point) * relaxationTime / (RISE * RISE);
  }

  /** The mean passage time from the basin's equilibrium. */
  public double meanOf(BiasedModel model) {
    Stencil hat = Stencil.linear(model.problem().model().grid());
    double[] times = model.passage().field();
    return Arrays.stream(Fields.members(Fields.where(weights.length, node -> weights[node] > 0)))
        .mapToDouble(node -> weights[node] * hat.at(grid.point(node)).read(times))
        .sum();
  }

  /** The wall as a table for PLUMED's EXTERNAL, in energy units. */
  public Tabulated table(double kt) {
    List<Axis> axes = new ArrayList<>();
    int[] bins = new int[grid.dimension()];
    for (int d = 0; d < bins.length; d++) {
      Axis axis = grid.axis(d);
      int extra = axis.periodic() ? 0 : (int) Math.ceil(PADDING * grid.bins(d));
      double margin = extra * grid.spacing(d);
      axes.add(
          axis.periodic()
              ? axis
              : Axis.bounded(axis.name(), axis.min() - margin, axis.max() + margin));
      bins[d] = grid.bins(d) + 2 * extra;
    }
    Grid wide = Grid.withBins(axes, bins);
    double lift = LIFT + Fields.max(wall);
    return Tabulated.withDifferences(
        wide, Fields.of(wide.size(), node -> kt * (lift + wallAt(wide.point(node)))));
  }
}
