package org.optbias.internal.reweight;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.hills.GridInference;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.table.Block;

/**
 * A printed bias beside the one that hills give, on evenly spaced rows. It has no rows if the table
 * lacks the CVs or the column.
 *
 * @param probes the rows, with their printed bias
 * @param rebuilt for each row, the sum of the hills
 */
record HillsCheck(List<GridInference.Probe> probes, double[] rebuilt) {
  /** Beyond this many kT between the printed and the rebuilt bias, weights differ by a tenth. */
  static final double MISMATCH = 0.1;

  /** Enough rows to tell whether the two agree. */
  static final int PROBES = 50;

  /**
   * Compares the two.
   *
   * @param count the number of terms that acted, from the indices of a block and a row
   * @param labels the labels under which the blocks may print the bias
   */
  static HillsCheck of(
      BiasHistory history,
      List<Block> blocks,
      IntBinaryOperator count,
      List<String> labels,
      double kt,
      int most) {
    long stride = 1 + blocks.stream().mapToLong(Block::rows).sum() / most;
    List<GridInference.Probe> probes = new ArrayList<>();
    DoubleStream.Builder sums = DoubleStream.builder();
    long next = stride / 2;
    for (int b = 0; b < blocks.size(); b++) {
      Block block = blocks.get(b);
      String column =
          labels.stream().map(label -> label + ".bias").filter(block::has).findFirst().orElse(null);
      for (; next < block.rows(); next += stride) {
        int row = (int) next;
        if (column != null && block.columns().keySet().containsAll(history.names())) {
          double[][] cvs = block.columns(history.names());
          double[] point = Fields.of(cvs.length, d -> cvs[d][row]);
          double rebuilt = history.exact(point, new int[] {count.applyAsInt(b, row)}, kt)[0];
          if (Double.isFinite(rebuilt + block.column(column)[row])) {
            probes.add(
                new GridInference.Probe(
                    point, count.applyAsInt(b, row), block.column(column)[row]));
            sums.add(rebuilt);
          }
        }
      }
      next -= block.rows();
    }
    return new HillsCheck(probes, sums.build().toArray());
  }

  double[] printed() {
    return probes.stream().mapToDouble(GridInference.Probe::value).toArray();
  }

  /** The root mean square difference; NaN without rows. */
  double error() {
    return rootMeanSquare(Fields.difference(printed(), rebuilt));
  }

  /** The error as a share of the rebuilt bias. */
  double relativeError() {
    return error() / rootMeanSquare(rebuilt);
  }

  /** The factor that brings the rebuilt bias closest to the printed one. */
  double ratio() {
    return Fields.dot(printed(), rebuilt) / Fields.dot(rebuilt, rebuilt);
  }

  /** The error that is left with that factor, as a share of the error without it. */
  double shareLeftByRatio() {
    return rootMeanSquare(Fields.difference(printed(), Fields.scaled(rebuilt, ratio()))) / error();
  }

  private static double rootMeanSquare(double[] values) {
    return Math.sqrt(Fields.dot(values, values) / values.length);
  }

  /** A range of the rows as a block, with the printed less the rebuilt bias in a column. */
  Block excess(List<String> names, String column, int from, int to) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    IntStream.range(0, names.size())
        .forEach(
            d ->
                columns.put(
                    names.get(d), Fields.of(to - from, i -> probes.get(from + i).point()[d])));
    columns.put(
        column, Fields.of(to - from, i -> probes.get(from + i).value() - rebuilt[from + i]));
    return new Block(0, List.copyOf(columns.keySet()), Map.of(), columns, to - from);
  }
}
