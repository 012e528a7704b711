package org.optbias.internal.reweight;

import java.util.ArrayList;
import java.util.List;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/**
 * How well hills reproduce a printed bias, on evenly spaced rows.
 *
 * @param error the root mean square difference; NaN if the table lacks the CVs or the column
 * @param size the root mean square of the rebuilt bias
 * @param printedSize the largest printed value in magnitude
 */
record HillsCheck(double error, double size, double printedSize) {
  private static final int PROBES = 50;

  static HillsCheck of(
      BiasHistory history, Table table, List<int[]> counts, String column, double kt) {
    long stride = 1 + table.rows() / PROBES;
    List<String> names = new ArrayList<>(history.names());
    names.add(column);
    double errors = 0;
    double squares = 0;
    double largest = 0;
    int probes = 0;
    long next = stride / 2;
    for (int b = 0; b < table.blocks().size(); b++) {
      Block block = table.blocks().get(b);
      for (; next < block.rows(); next += stride) {
        int row = (int) next;
        if (block.columns().keySet().containsAll(names)) {
          double[][] cvs = block.columns(history.names());
          double rebuilt =
              history
                  .exact(
                      Fields.of(cvs.length, d -> cvs[d][row]), new int[] {counts.get(b)[row]}, kt)[
                  0];
          double printed = block.column(column)[row];
          if (Double.isFinite(rebuilt + printed)) {
            errors += (rebuilt - printed) * (rebuilt - printed);
            squares += rebuilt * rebuilt;
            largest = Math.max(largest, Math.abs(printed));
            probes++;
          }
        }
      }
      next -= block.rows();
    }
    return new HillsCheck(Math.sqrt(errors / probes), Math.sqrt(squares / probes), largest);
  }

  /** Whether the column is this bias at all, however roughly. */
  boolean resembles() {
    return error < 0.25 * size;
  }
}
