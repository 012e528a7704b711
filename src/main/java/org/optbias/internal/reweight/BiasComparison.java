package org.optbias.internal.reweight;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.table.Block;

/**
 * Compares a printed bias between two sets of rows at equal positions in CV space, by pairing each
 * row with its nearest neighbour in the other set. This tells a bias that grows from a static one,
 * and one window's bias from another's, when no input describes them.
 */
final class BiasComparison {
  private static final int POINTS = 400;
  private static final int PERIODS = 10;

  private final List<Axis> axes;
  private final String column;

  BiasComparison(List<Axis> axes, String column) {
    this.axes = axes;
    this.column = column;
  }

  /** Evenly spaced rows from a share of the blocks, each as its CVs followed by its bias. */
  private List<double[]> points(List<Block> blocks, double from, double to) {
    long total = blocks.stream().mapToLong(Block::rows).sum();
    List<String> names = new ArrayList<>(Axis.names(axes));
    names.add(column);
    List<double[]> points = new ArrayList<>();
    double step = Math.max(1, (to - from) * total / POINTS);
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

  /** For each of the first points, its bias less that of its nearest neighbour among the second. */
  private double[] differences(List<double[]> first, List<double[]> second) {
    int n = axes.size();
    double[] scales = new double[n];
    for (int d = 0; d < n; d++) {
      int cv = d;
      double[] values =
          Stream.concat(first.stream(), second.stream()).mapToDouble(point -> point[cv]).toArray();
      double range = Fields.max(values) - Fields.min(values);
      scales[d] = range > 0 ? 1 / range : 0;
    }
    double[] differences = new double[Math.max(1, first.size())];
    for (int i = 0; i < first.size(); i++) {
      double[] point = first.get(i);
      double nearest = Double.POSITIVE_INFINITY;
      for (double[] other : second) {
        double distance = 0;
        for (int d = 0; d < n; d++) {
          double gap = axes.get(d).difference(point[d], other[d]) * scales[d];
          distance += gap * gap;
        }
        if (distance < nearest) {
          nearest = distance;
          differences[i] = point[n] - other[n];
        }
      }
    }
    return differences;
  }

  /**
   * How far the bias lies below its final value in each tenth of the run; empty if it does not move
   * beyond the noise of the comparison.
   */
  double[] drift(List<Block> blocks, double kt) {
    List<double[]> last = points(blocks, 1 - 1.0 / PERIODS, 1);
    double[] drift = new double[PERIODS];
    boolean moves = false;
    for (int k = 0; k < PERIODS - 1; k++) {
      double[] gaps = differences(points(blocks, (double) k / PERIODS, (k + 1.0) / PERIODS), last);
      drift[k] = Fields.quantile(gaps, 0.5);
      double spread = Fields.quantile(gaps, 0.75) - Fields.quantile(gaps, 0.25);
      moves |= Math.abs(drift[k]) > 0.25 * kt + spread;
    }
    // Rows far from all late ones differ for that reason alone; growth shows from both sides.
    double[] back = differences(last, points(blocks, 0, 1.0 / PERIODS));
    return moves && Fields.quantile(back, 0.5) > 0.25 * kt ? drift : new double[0];
  }

  /** Whether the column is the same function of the CVs in both sets of blocks. */
  boolean agree(List<Block> first, List<Block> second, double kt) {
    List<double[]> a = points(first, 0, 1);
    List<double[]> b = points(second, 0, 1);
    double across = Math.min(typical(differences(a, b)), typical(differences(b, a)));
    return across <= 0.1 * kt + 4 * Math.max(noise(a), noise(b));
  }

  private double noise(List<double[]> points) {
    List<double[]> even =
        IntStream.range(0, points.size() / 2).mapToObj(i -> points.get(2 * i)).toList();
    List<double[]> odd =
        IntStream.range(0, points.size() / 2).mapToObj(i -> points.get(2 * i + 1)).toList();
    return typical(differences(even, odd));
  }

  private static double typical(double[] differences) {
    return Fields.quantile(Fields.of(differences.length, i -> Math.abs(differences[i])), 0.8);
  }
}
