package org.optbias.internal.table;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.optbias.InputException;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** Makes a table of columns that are in memory. */
public final class Columns {
  /** What stands for the file in messages. */
  public static final Path NAME = Path.of("the given columns");

  private Columns() {}

  /** A copy of the columns, which must be equally long, in an order that no map changes. */
  public static Map<String, double[]> copy(Map<String, double[]> columns) {
    Map<String, double[]> copy =
        columns instanceof LinkedHashMap ? new LinkedHashMap<>() : new TreeMap<>();
    columns.forEach((name, values) -> copy.put(name, values.clone()));
    List<Integer> lengths = copy.values().stream().map(values -> values.length).distinct().toList();
    if (lengths.size() != 1 || lengths.get(0) == 0) {
      throw new InputException(
          "give one or more columns of the same length, not of the lengths " + lengths);
    }
    return copy;
  }

  /** A short text that changes with any name or value. */
  public static String fingerprint(Map<String, double[]> columns) {
    return columns.entrySet().stream()
        .map(column -> column.getKey() + ":" + Arrays.hashCode(column.getValue()))
        .toList()
        .toString();
  }

  /** The table of the wanted columns, split wherever time goes back. */
  public static Table read(
      Map<String, double[]> columns,
      Predicate<String> wanted,
      TableHints hints,
      Units units,
      Notes notes) {
    List<String> names =
        columns.keySet().stream().map(name -> ColumnNames.safe(name, NAME, notes)).toList();
    if (!names.containsAll(hints.degrees()) || Set.copyOf(names).size() < names.size()) {
      throw new InputException(
          "the columns "
              + Words.list(names)
              + " must differ in their names, and include those of "
              + Setting.DEGREES);
    }
    double[][] values = columns.values().toArray(double[][]::new);
    double[] scales =
        Fields.of(values.length, c -> hints.degrees().contains(names.get(c)) ? Math.PI / 180 : 1);
    BlockBuilder builder = new BlockBuilder(wanted, hints.timestepIn(units));
    builder.header(names, Map.of());
    double[] row = new double[values.length];
    for (int r = 0; r < values[0].length; r++) {
      for (int c = 0; c < row.length; c++) {
        row[c] = scales[c] * values[c][r];
      }
      builder.row(row, r + 1);
    }
    return builder.table(NAME);
  }
}
