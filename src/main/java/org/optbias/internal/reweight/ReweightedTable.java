package org.optbias.internal.reweight;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.TableWriter;

/**
 * The table that {@code reweight} writes: time, the CVs, the total bias, c(t) and the log weight.
 */
public final class ReweightedTable {
  static final List<String> WEIGHT_COLUMNS = List.of("bias", "rct", "logweight");

  private ReweightedTable() {}

  /** Writes samples that kept their bias. In every row, logweight = (bias - rct) / kT. */
  public static void write(OutputStream out, boolean csv, Samples samples, double kt)
      throws IOException {
    List<String> names = Axis.names(samples.axes());
    List<String> fields = new ArrayList<>(List.of(Block.TIME));
    fields.addAll(names);
    fields.addAll(WEIGHT_COLUMNS);
    TableWriter writer = new TableWriter(out, csv, fields, TableWriter.periods(samples.axes()));
    double[] values = new double[fields.size()];
    int n = names.size();
    int walker = -1;
    for (Stretch stretch : samples.stretches()) {
      if (walker >= 0 && walker != stretch.walker()) {
        writer.repeatHeader();
      }
      walker = stretch.walker();
      double[][] cvs = stretch.block().columns(names);
      double[] time = stretch.block().time();
      for (int row = stretch.from(); row < stretch.to(); row++) {
        values[0] = time[row];
        for (int d = 0; d < n; d++) {
          values[1 + d] = cvs[d][row];
        }
        double bias = stretch.bias()[row];
        double offset = Double.isNaN(kt) ? 0 : bias - kt * stretch.logWeight()[row];
        values[n + 1] = bias;
        values[n + 2] = Math.abs(offset) < 1e-12 * Math.abs(bias) ? 0 : offset;
        values[n + 3] = stretch.logWeight()[row];
        writer.row(values);
      }
    }
    writer.finish();
  }
}
