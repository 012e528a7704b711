package org.optbias.internal.reweight;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Limits;
import org.optbias.internal.table.Block;

/**
 * Compares a printed bias between two sets of rows at equal positions in CV space, by pairing each
 * row with its nearest neighbour in the other set. This tells a bias that grows from a static one,
 * and one window's bias from another's, when no input describes them.
 */
final class BiasComparison {

  /** The work grows with the square of these, and they give a median to a few percent. */
  private static final int POINTS = 400;

  /** A further CV counts if it cuts the noise of the comparison to this share. */
  private static final double TELLING = 0.8;

  /**
   * A row beside its nearest neighbour in another set.
   *
   * @param distance their distance, in units of the CVs' ranges
   * @param excess the row's bias less the neighbour's
   */
  record Neighbour(double distance, double excess) {}

  private final List<Axis> axes;
  private final String column;

  BiasComparison(List<Axis> axes, String column) {
    this.axes = axes;
    this.column = column;
  }

  /** A comparison on those of the CVs that the bias depends on; others would hide neighbours. */
  static BiasComparison onTellingAxes(List<Axis> candidates, String column, List<Block> blocks) {
    BiasComparison best = new BiasComparison(candidates, column);
    double noise = Double.POSITIVE_INFINITY;
    List<Axis> chosen = List.of();
    for (int size = 1; size <= Limits.MODEL_CVS && size < candidates.size(); size++) {
      double bar = TELLING * noise;
      for (Axis axis : candidates) {
        BiasComparison trial =
            new BiasComparison(
                Stream.concat(chosen.stream(), Stream.of(axis)).distinct().toList(), column);
        double own = trial.lateNoise(blocks);
        if (own < bar) {
          best = trial;
          noise = own;
          bar = own;
        }
      }
      chosen = best.axes;
    }
    BiasComparison all = new BiasComparison(candidates, column);
    return all.lateNoise(blocks) < TELLING * noise ? all : best;
  }

  /** The noise between distant rows of the last fifth, over which a bias grows least. */
  private double lateNoise(List<Block> blocks) {
    return typical(points(blocks, 0.8, 0.9, POINTS), points(blocks, 0.9, 1, POINTS));
  }

  /** Evenly spaced rows from a share of the blocks, each as its CVs followed by its bias. */
  List<double[]> points(List<Block> blocks, double from, double to, int most) {
    long total = blocks.stream().mapToLong(Block::rows).sum();
    List<String> names = new ArrayList<>(Axis.names(axes));
    names.add(column);
    List<double[]> points = new ArrayList<>();
    double step = Math.max(1, (to - from) * total / most);
    double next = from * total;
    long before = 0;
    for (Block block : blocks) {
      for (; next < Math.min((double) (before + block.rows()), to * total); next += step) {
        int row = (int) (next - (double) before);
        double[] point =
            names.stream()
                .mapToDouble(name -> block.has(name) ? block.column(name)[row] : Double.NaN)
                .toArray();
        if (Double.isFinite(Fields.sum(point))) {
          points.add(point);
        }
      }
      before += block.rows();
    }
    return points;
  }

  /** For each CV, one over its range among the points. */
  double[] scales(List<double[]> points) {
    return Fields.of(
        axes.size(),
        d -> {
          double[] values = points.stream().mapToDouble(point -> point[d]).toArray();
          double range = Fields.max(values) - Fields.min(values);
          return range > 0 ? 1 / range : 0;
        });
  }

  /** Each of the first points beside its nearest neighbour among the second, if there is one. */
  List<Neighbour> neighbours(List<double[]> first, List<double[]> second, double[] scales) {
    if (second.isEmpty() || axes.isEmpty()) {
      return List.of();
    }
    Axis axis = axes.get(0);
    List<double[]> sorted =
        second.stream().sorted(Comparator.comparingDouble(point -> axis.wrap(point[0]))).toList();
    double[] keys = sorted.stream().mapToDouble(point -> axis.wrap(point[0])).toArray();
    return first.stream()
        .map(
            point ->
                nearest(
                    point,
                    sorted,
                    Math.abs(Arrays.binarySearch(keys, axis.wrap(point[0])) + 1),
                    scales))
        .toList();
  }

  /** Searches both ways from a place among sorted points, until the first CV alone is too far. */
  private Neighbour nearest(double[] point, List<double[]> sorted, int place, double[] scales) {
    int n = axes.size();
    double nearest = Double.POSITIVE_INFINITY;
    double excess = 0;
    for (int way = -1; way <= 1; way += 2) {
      for (int step = 0; step < sorted.size(); step++) {
        double[] other =
            sorted.get(Math.floorMod(way < 0 ? place - 1 - step : place + step, sorted.size()));
        double gap = axes.get(0).difference(point[0], other[0]) * scales[0];
        double distance = gap * gap;
        if (distance >= nearest) {
          break;
        }
        for (int d = 1; d < n; d++) {
          gap = axes.get(d).difference(point[d], other[d]) * scales[d];
          distance += gap * gap;
        }
        if (distance < nearest) {
          nearest = distance;
          excess = point[n] - other[n];
        }
      }
    }
    return new Neighbour(Math.sqrt(nearest), excess);
  }

  /** Whether the column is the same function of the CVs in both sets of blocks. */
  boolean agree(List<Block> first, List<Block> second, double kt) {
    List<double[]> a = points(first, 0, 1, POINTS);
    List<double[]> b = points(second, 0, 1, POINTS);
    return Math.min(typical(a, b), typical(b, a)) <= 0.1 * kt + 4 * Math.max(noise(a), noise(b));
  }

  private double noise(List<double[]> points) {
    return typical(
        IntStream.range(0, points.size() / 2).mapToObj(i -> points.get(2 * i)).toList(),
        IntStream.range(0, points.size() / 2).mapToObj(i -> points.get(2 * i + 1)).toList());
  }

  /** The difference from the nearest neighbour that four in five of the first points stay under. */
  private double typical(List<double[]> first, List<double[]> second) {
    double[] scales = scales(Stream.concat(first.stream(), second.stream()).toList());
    double[] sizes =
        neighbours(first, second, scales).stream()
            .mapToDouble(pair -> Math.abs(pair.excess()))
            .toArray();
    return sizes.length == 0 ? 0 : Fields.quantile(sizes, 0.8);
  }
}
