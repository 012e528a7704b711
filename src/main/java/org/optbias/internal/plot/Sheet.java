package org.optbias.internal.plot;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.TableWriter;

/** A table whose cells are numbers or text. */
public final class Sheet {
  private final List<String> columns;
  private final List<List<Object>> rows = new ArrayList<>();

  /** An empty table with these columns. */
  public Sheet(String... columns) {
    this.columns = List.of(columns);
  }

  /** Adds a row. */
  public void add(Object... cells) {
    rows.add(List.of(cells));
  }

  /** One table for each value of a column, in order of appearance. */
  public Map<String, Sheet> split(String column) {
    Map<String, Sheet> parts = new LinkedHashMap<>();
    for (List<Object> row : rows) {
      Object value = row.get(columns.indexOf(column));
      String name =
          value instanceof Number number
              ? column + " " + Words.number(number.doubleValue())
              : value.toString();
      parts.computeIfAbsent(name, key -> new Sheet(columns.toArray(String[]::new))).rows.add(row);
    }
    return parts;
  }

  /** A column of numbers. */
  public double[] numbers(String column) {
    return rows.stream()
        .mapToDouble(row -> ((Number) row.get(columns.indexOf(column))).doubleValue())
        .toArray();
  }

  /** The table as CSV. A number that is not finite is an empty cell. */
  public String csv() {
    StringBuilder text =
        new StringBuilder(CSVFormat.DEFAULT.format(columns.toArray())).append('\n');
    for (List<Object> row : rows) {
      Object[] cells =
          row.stream()
              .map(
                  cell ->
                      cell instanceof Double x
                          ? (Double.isFinite(x) ? Words.number(x, 8) : "")
                          : TableWriter.asText(cell.toString()))
              .toArray();
      text.append(CSVFormat.DEFAULT.format(cells)).append('\n');
    }
    return text.toString();
  }

  public List<String> columns() {
    return columns;
  }

  public List<List<Object>> rows() {
    return Collections.unmodifiableList(rows);
  }
}
