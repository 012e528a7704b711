package org.optbias.internal.passage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Region;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/**
 * One real trajectory, up to its first row in the target.
 *
 * @param file where it was read
 * @param start its first frame
 * @param time the time from there to the arrival, or to its last row
 * @param censored whether it ended without arriving
 * @param rows its rows up to then
 */
public record RealPassage(Path file, double[] start, double time, boolean censored, int rows) {
  private static final int MOST_DECIMALS = 8;

  /**
   * The trajectories in a table. A restart continues one, and a return to the first time starts
   * another.
   */
  static List<RealPassage> in(Table table, List<String> cvs, Region target) {
    List<RealPassage> passages = new ArrayList<>();
    List<Block> blocks = table.blocks();
    for (int first = 0, next = 1; first < blocks.size(); next++) {
      if (next == blocks.size() || blocks.get(next).time()[0] <= blocks.get(first).time()[0]) {
        passages.add(of(table.file(), blocks.subList(first, next), cvs, target));
        first = next;
      }
    }
    return passages;
  }

  private static RealPassage of(Path file, List<Block> blocks, List<String> cvs, Region target) {
    double[] start = row(blocks.get(0).columns(cvs), 0);
    double origin = blocks.get(0).time()[0];
    int rows = 0;
    for (Block block : blocks) {
      double[][] columns = block.columns(cvs);
      for (int row = 0; row < block.rows(); row++, rows++) {
        double[] point = row(columns, row);
        if (Double.isFinite(Fields.sum(point)) && target.contains(point)) {
          return new RealPassage(file, start, block.time()[row] - origin, false, rows + 1);
        }
      }
    }
    Block last = blocks.get(blocks.size() - 1);
    return new RealPassage(
        file,
        start,
        last.time()[last.rows() - 1] - origin,
        !endsOnTheEdge(last.columns(cvs), target),
        rows);
  }

  private static double[] row(double[][] columns, int row) {
    return Fields.of(columns.length, d -> columns[d][row]);
  }

  /**
   * Whether the last row is in the target but for rounding, as when COMMITTOR stopped just inside.
   */
  private static boolean endsOnTheEdge(double[][] columns, Region target) {
    double[] point = row(columns, columns[0].length - 1);
    double[] slack = Fields.of(point.length, d -> rounding(columns[d]));
    return Double.isFinite(Fields.sum(point))
        && IntStream.range(0, 1 << point.length)
            .anyMatch(
                corner ->
                    target.contains(
                        Fields.of(
                            point.length,
                            d -> point[d] + (((corner >> d) & 1) == 0 ? -slack[d] : slack[d]))));
  }

  /** Half of the last printed digit, of three decimals or more. */
  private static double rounding(double[] column) {
    for (int decimals = 3; decimals <= MOST_DECIMALS; decimals++) {
      double scale = Math.pow(10, decimals);
      if (Arrays.stream(column).noneMatch(x -> Math.abs(x * scale - Math.rint(x * scale)) > 1e-4)) {
        return 0.5 / scale;
      }
    }
    return 0;
  }
}
