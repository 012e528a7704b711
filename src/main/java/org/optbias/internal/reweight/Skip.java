package org.optbias.internal.reweight;

import org.optbias.InputException;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/**
 * The opening part of each trajectory that is left out, while the bias is still far from settled.
 *
 * @param share a share of the rows, from 0 to below 1
 * @param time or a length of simulated time
 */
public record Skip(double share, double time) {
  /** The default for a bias that changes during the run. */
  static final Skip FIRST_FIFTH = new Skip(0.2, 0);

  static final Skip NOTHING = new Skip(0, 0);

  /** Parses {@code 20%}, {@code 2ns} or a bare time. */
  public static Skip parse(String text, Units units) {
    String value = text.strip();
    Skip skip =
        value.endsWith("%")
            ? new Skip(Expression.constant(value.substring(0, value.length() - 1)) / 100, 0)
            : new Skip(0, units.duration(value));
    if (!(skip.share >= 0 && skip.share < 1 && skip.time >= 0)) {
      throw new InputException(
          Setting.SKIP.with(text)
              + " is out of range; give 0% to below 100%, or a time that is not negative");
    }
    return skip;
  }

  /**
   * The first kept row of each block. Time is counted through restarts, wherever the clock starts.
   */
  int[] firstRows(Table table) {
    int[] first = new int[table.blocks().size()];
    long rowsLeft = (long) (share * table.rows());
    double timeLeft = time;
    for (int b = 0; b < first.length; b++) {
      Block block = table.blocks().get(b);
      double[] clock = block.time();
      int row = (int) Math.min(rowsLeft, block.rows());
      rowsLeft -= row;
      while (row < block.rows() && clock[row] - clock[0] < timeLeft * (1 - 1e-7)) {
        row++;
      }
      timeLeft -= clock[block.rows() - 1] - clock[0];
      first[b] = row;
    }
    return first;
  }

  String describe(Units units) {
    return time > 0 ? units.describeTime(time) : Words.percent(share);
  }
}
