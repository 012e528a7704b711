package org.optbias.internal.kinetics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Spline;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;
import org.optbias.internal.support.Threads;

/**
 * Minimum free-energy paths: curves along which D grad F has no part across the curve. The mean D
 * is the metric, so a path does not depend on the units of the CVs.
 *
 * <p>A path starts as a cheap way along the grid, and is relaxed by the string method with its ends
 * held. Tangents point uphill, which keeps the string free of kinks.
 */
final class FreeEnergyPaths {
  /** The first way's cost per step spans this many powers of e, which sums still resolve. */
  private static final double COST_RANGE = 25;

  /** Enough to show a bend even between neighbouring basins. */
  private static final int FEWEST_POINTS = 12;

  /** Enough for a smooth profile; more would relax slowly and follow the noise. */
  private static final int MOST_POINTS = 60;

  /** A bound on the time, for a path in a flat valley that never comes to rest. */
  private static final int MOST_SWEEPS = 300;

  /** A point moves at most this many cells in a sweep, and the string rests below the second. */
  private static final double LONGEST_MOVE = 0.3;

  /** A move this small changes no digit that is shown. */
  private static final double AT_REST = 0.002;

  private final Landscape landscape;
  private final Grid grid;
  private final Spline spline;
  private final double[][] mobility;
  private final double[][] metric;

  FreeEnergyPaths(Model model) {
    landscape = model.landscape();
    grid = model.grid();
    spline = new Spline(grid, landscape.energy());
    double[] mass = landscape.probabilities();
    int n = grid.dimension();
    mobility = Matrices.of(n, (i, j) -> Fields.dot(model.diffusion().entries()[i][j], mass));
    double[][] inverse = new double[n][];
    Arrays.setAll(inverse, i -> Matrices.solve(mobility, Fields.of(n, j -> i == j ? 1 : 0)));
    metric = inverse;
  }

  /**
   * The nodes of a low way between two nodes, over ground that passes a test and that joins them.
   */
  int[] way(int from, int to, IntPredicate ground, double top) {
    double[] energy = landscape.energy();
    double steepness = COST_RANGE / Math.max(1, top);
    double[] cost = new double[energy.length];
    int[] before = new int[energy.length];
    Arrays.fill(before, -1);
    before[to] = to;
    // A step costs what its last node does, so the first way to a node is the cheapest.
    PriorityQueue<Integer> shore =
        new PriorityQueue<>(Comparator.comparingDouble(node -> cost[node]));
    shore.add(to);
    while (before[from] < 0) {
      int node = shore.remove();
      for (int k = 0; k < 2 * grid.dimension(); k++) {
        int next = grid.step(node, k / 2, 2 * (k % 2) - 1);
        if (next >= 0
            && before[next] < 0
            && landscape.sampled()[next]
            && energy[next] <= top
            && ground.test(next)) {
          before[next] = node;
          cost[next] = cost[node] + Math.exp(steepness * energy[next]);
          shore.add(next);
        }
      }
    }
    return IntStream.concat(
            IntStream.iterate(from, node -> node != to, node -> before[node]), IntStream.of(to))
        .toArray();
  }

  /**
   * The path from one point over a saddle to another, given a way along the grid that holds the
   * saddle's node. Its points do not jump at periodic ends.
   */
  List<double[]> relaxed(int[] way, double[] start, Saddle saddle, double[] end) {
    int middle =
        IntStream.range(0, way.length)
            .filter(k -> way[k] == saddle.node())
            .findFirst()
            .orElseThrow();
    List<double[]> up = relaxed(start, Arrays.copyOf(way, middle + 1), saddle.position());
    List<double[]> down =
        relaxed(up.get(up.size() - 1), Arrays.copyOfRange(way, middle, way.length), end);
    return Stream.concat(up.stream(), down.stream().skip(1)).toList();
  }

  private List<double[]> relaxed(double[] start, int[] way, double[] end) {
    List<double[]> points = new ArrayList<>(List.of(start));
    for (int k = 1; k < Math.max(2, way.length); k++) {
      double[] last = points.get(k - 1);
      double[] next = k >= way.length - 1 ? end : grid.point(way[k]);
      points.add(Fields.of(last.length, d -> last[d] + grid.axis(d).difference(last[d], next[d])));
    }
    int count = Math.max(FEWEST_POINTS, Math.min(MOST_POINTS, way.length));
    points = spaced(points, count);
    for (int sweep = 0; sweep < MOST_SWEEPS && grid.dimension() > 1; sweep++) {
      Threads.stopIfCancelled();
      List<double[]> moved = spaced(descended(points), count);
      double furthest = 0;
      for (int k = 0; k < count; k++) {
        furthest = Math.max(furthest, cells(Fields.difference(moved.get(k), points.get(k))));
      }
      points = moved;
      if (furthest < AT_REST) {
        break;
      }
    }
    return points;
  }

  /** Moves each inner point downhill across the string, but not off the sampled ground. */
  private List<double[]> descended(List<double[]> points) {
    double[][] gradients = new double[points.size()][grid.dimension()];
    double[] heights = Fields.of(points.size(), k -> spline.evaluate(points.get(k), gradients[k]));
    List<double[]> moved = new ArrayList<>(points);
    for (int k = 1; k < points.size() - 1; k++) {
      double[] here = points.get(k);
      boolean slope = (heights[k + 1] - heights[k]) * (heights[k] - heights[k - 1]) > 0;
      double[] tangent =
          slope
              ? Fields.difference(points.get(heights[k + 1] > heights[k] ? k + 1 : k - 1), here)
              : Fields.difference(points.get(k + 1), points.get(k - 1));
      double[] move = move(here, gradients[k], tangent);
      double[] next = Fields.of(here.length, d -> inBox(d, here[d] + move[d]));
      if (Double.isFinite(Fields.sum(next)) && landscape.sampled()[grid.nearest(next)]) {
        moved.set(k, next);
      }
    }
    return moved;
  }

  /** Half of the step that the curvature across the string and the drift along it would allow. */
  private double[] move(double[] here, double[] gradient, double[] tangent) {
    double along = Fields.dot(gradient, tangent) / square(tangent);
    double[] across =
        Fields.of(here.length, d -> along * tangent[d] - Fields.dot(mobility[d], gradient));
    double[] probe = Fields.scaled(across, LONGEST_MOVE / cells(across));
    if (!Double.isFinite(Fields.sum(probe))) {
      return new double[here.length];
    }
    double[] there = new double[here.length];
    spline.evaluate(Fields.of(here.length, d -> here[d] + probe[d]), there);
    double curvature =
        Math.abs(Fields.dot(Fields.difference(there, gradient), probe)) / square(probe);
    return Fields.scaled(
        across, Math.min(LONGEST_MOVE / cells(across), 0.5 / (curvature + Math.abs(along))));
  }

  private double inBox(int d, double value) {
    Axis axis = grid.axis(d);
    return axis.periodic() ? value : Math.max(axis.min(), Math.min(axis.max(), value));
  }

  /** That many points, evenly spaced along a line of points. */
  private List<double[]> spaced(List<double[]> points, int count) {
    double[] lengths = lengths(points);
    List<double[]> spaced = new ArrayList<>();
    int piece = 1;
    for (int k = 0; k < count; k++) {
      double wanted = lengths[lengths.length - 1] * k / (count - 1);
      while (piece < lengths.length - 1 && lengths[piece] < wanted) {
        piece++;
      }
      double span = lengths[piece] - lengths[piece - 1];
      double share = span > 0 ? (wanted - lengths[piece - 1]) / span : 0;
      double[] first = points.get(piece - 1);
      double[] second = points.get(piece);
      spaced.add(Fields.of(first.length, d -> first[d] + share * (second[d] - first[d])));
    }
    return spaced;
  }

  /** The length of a line of points up to each, in the metric. */
  double[] lengths(List<double[]> points) {
    double[] lengths = new double[points.size()];
    for (int k = 1; k < lengths.length; k++) {
      lengths[k] =
          lengths[k - 1] + Math.sqrt(square(Fields.difference(points.get(k), points.get(k - 1))));
    }
    return lengths;
  }

  private double square(double[] step) {
    double sum = 0;
    for (int d = 0; d < step.length; d++) {
      sum += step[d] * Fields.dot(metric[d], step);
    }
    return sum;
  }

  /** The most cells that a step spans along any axis. */
  private double cells(double[] step) {
    return Fields.max(Fields.of(step.length, d -> Math.abs(step[d]) / grid.spacing(d)));
  }
}
