package org.optbias.internal.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.optbias.InputException;
import org.optbias.internal.numerics.Fields;

/** Gathers rows into blocks, in chunks so that a long file is never held twice. */
public final class BlockBuilder {
  private static final int LARGEST_CHUNK = 1 << 15;

  private final List<Block> blocks = new ArrayList<>();
  private final Predicate<String> wanted;
  private final double timestep;
  private final List<double[][]> full = new ArrayList<>();
  private List<String> fields = List.of();
  private Map<String, String> constants = Map.of();
  private int[] kept = new int[0];
  private double[][] chunk = new double[0][];
  private int capacity;
  private int filled;
  private int rows;
  private long earlierRows;
  private long firstLine;
  private int timeField = -1;
  private double lastTime;
  private boolean timed = true;

  /** A builder that keeps the wanted columns. A time step that is not NaN stands in for time. */
  public BlockBuilder(Predicate<String> wanted, double timestep) {
    this.wanted = wanted;
    this.timestep = timestep;
  }

  /** Starts a new header. The constants may still grow until the first row. */
  public void header(List<String> names, Map<String, String> setEntries) {
    flush();
    fields = List.copyOf(names);
    constants = setEntries;
    timeField = names.indexOf(Block.TIME);
    kept =
        Fields.members(
            Fields.where(names.size(), i -> i == timeField || wanted.test(names.get(i))));
  }

  /** Adds a row with one value per field. */
  public void row(double[] values, long line) {
    if (timeField >= 0) {
      if (values[timeField] < lastTime) {
        flush();
      }
      lastTime = values[timeField];
    }
    if (filled == capacity) {
      grow(line);
    }
    for (int c = 0; c < kept.length; c++) {
      chunk[c][filled] = values[kept[c]];
    }
    filled++;
    rows++;
  }

  private void grow(long line) {
    if (rows == 0) {
      firstLine = line;
    }
    capacity = Math.max(16, Math.min(rows, LARGEST_CHUNK));
    chunk = new double[kept.length][capacity];
    full.add(chunk);
    filled = 0;
  }

  private void flush() {
    if (rows > 0) {
      Map<String, double[]> columns = new LinkedHashMap<>();
      for (int c = 0; c < kept.length; c++) {
        double[] column = new double[rows];
        int at = 0;
        for (double[][] part : full) {
          int count = Math.min(part[c].length, rows - at);
          System.arraycopy(part[c], 0, column, at, count);
          at += count;
          part[c] = column;
        }
        columns.put(fields.get(kept[c]), column);
      }
      if (timeField < 0) {
        timed &= !Double.isNaN(timestep);
        double step = Double.isNaN(timestep) ? 1 : timestep;
        columns.put(Block.TIME, Fields.of(rows, i -> (earlierRows + i) * step));
      }
      blocks.add(new Block(firstLine, fields, Map.copyOf(constants), columns, rows));
    }
    earlierRows += rows;
    full.clear();
    rows = 0;
    filled = 0;
    capacity = 0;
  }

  /** The finished table. */
  public Table table(Path file) {
    flush();
    if (blocks.isEmpty()) {
      throw new InputException(
          file + ": has no complete row of numbers; check that the run wrote any");
    }
    return new Table(file, List.copyOf(blocks), timed);
  }
}
