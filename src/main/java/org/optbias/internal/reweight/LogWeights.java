package org.optbias.internal.reweight;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.optbias.InputException;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/** The biases that are removed from one trajectory, summed row by row into log weights. */
final class LogWeights {
  private final Table table;
  private final double kt;
  private final List<double[]> logWeights = new ArrayList<>();
  private final List<double[]> biases = new ArrayList<>();

  /** Weights of zero; they also keep the total bias if asked. */
  LogWeights(Table table, double kt, boolean keepBias) {
    this.table = table;
    this.kt = kt;
    for (Block block : table.blocks()) {
      logWeights.add(new double[block.rows()]);
      biases.add(new double[keepBias ? block.rows() : 0]);
    }
  }

  /** Removes a bias from one block: the log weight gains (bias - offset) / kT. */
  void remove(int block, IntToDoubleFunction bias, IntToDoubleFunction offset) {
    double[] logWeight = logWeights.get(block);
    double[] total = biases.get(block);
    for (int row = 0; row < logWeight.length; row++) {
      double energy = bias.applyAsDouble(row);
      logWeight[row] += (energy - offset.applyAsDouble(row)) / kt;
      if (total.length > 0) {
        total[row] += energy;
      }
    }
  }

  /** Removes a printed column from every block that has it, and doubts those that do not. */
  void removeColumn(String column, Notes notes) {
    for (int b = 0; b < logWeights.size(); b++) {
      Block block = table.blocks().get(b);
      if (block.has(column)) {
        double[] printed = block.column(column);
        remove(b, row -> printed[row], row -> 0);
      } else {
        notes.doubt(
            table.place(block)
                + " has no column "
                + column
                + ", so that bias is taken as off there. If it was on, cut that part from the"
                + " file.");
      }
    }
  }

  /** Takes a column as the log weights. */
  void takeReadyMade(String column) {
    for (int b = 0; b < logWeights.size(); b++) {
      Block block = table.blocks().get(b);
      if (!block.has(column)) {
        throw new InputException(
            table.file()
                + ": has no column "
                + Words.quote(column)
                + " for "
                + Setting.LOG_WEIGHT
                + "; its columns are "
                + Words.list(block.fields()));
      }
      double[] given = block.column(column);
      Fields.add(logWeights.get(b), given);
      double[] total = biases.get(b);
      Arrays.setAll(total, row -> total[row] + (Double.isNaN(kt) ? 0 : kt * given[row]));
    }
  }

  /** The kept rows: those from a position on whose CVs and weight are finite. */
  List<Stretch> stretches(int walker, List<String> cvs, Skip skip, Notes notes) {
    List<Stretch> stretches = new ArrayList<>();
    int[] firstRows = skip.firstRows(table);
    long bad = 0;
    double firstBadTime = Double.NaN;
    for (int b = 0; b < firstRows.length; b++) {
      Block block = table.blocks().get(b);
      if (!block.columns().keySet().containsAll(cvs)) {
        notes.warn(table.place(block) + " lacks some of " + Words.list(cvs) + " and is left out.");
        continue;
      }
      double[][] columns = block.columns(cvs);
      double[] time = block.time();
      double[] logWeight = logWeights.get(b);
      int from = firstRows[b];
      for (int row = from; row <= block.rows(); row++) {
        double sum = row < block.rows() ? logWeight[row] + time[row] : Double.NaN;
        for (int d = 0; d < columns.length && row < block.rows(); d++) {
          sum += columns[d][row];
        }
        if (!Double.isFinite(sum)) {
          if (row > from) {
            stretches.add(new Stretch(walker, block, logWeight, biases.get(b), from, row));
          }
          from = row + 1;
          if (row < block.rows() && bad++ == 0) {
            firstBadTime = time[row];
          }
        }
      }
    }
    if (bad > 0) {
      notes.warn(
          table.file()
              + ": "
              + Words.count(bad, "row")
              + " with nan or inf left out, the first at time "
              + Words.number(firstBadTime, 9)
              + ".");
    }
    return stretches;
  }

  /** The log weights of a block as they are now. */
  double[] copy(int block) {
    return logWeights.get(block).clone();
  }
}
