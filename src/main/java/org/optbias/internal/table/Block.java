package org.optbias.internal.table;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.optbias.internal.grid.Axis;

/**
 * Rows under one header in which time never goes back.
 *
 * @param line the line of the first row
 * @param fields the names of all columns, loaded or not
 * @param constants the header's SET entries
 * @param columns the loaded columns
 * @param rows the number of rows
 */
public record Block(
    long line,
    List<String> fields,
    Map<String, String> constants,
    Map<String, double[]> columns,
    int rows) {

  /** The name of the time column. */
  public static final String TIME = "time";

  public boolean has(String name) {
    return columns.containsKey(name);
  }

  /** A column that is known to be loaded. */
  public double[] column(String name) {
    return requireNonNull(columns.get(name), name);
  }

  /** The named columns, in order. */
  public double[][] columns(List<String> names) {
    return names.stream().map(this::column).toArray(double[][]::new);
  }

  public double[] time() {
    return column(TIME);
  }

  /**
   * The row at a time; -1 if there is none. Programs round times differently, and GROMACS keeps
   * them in single precision, so a time may be off by a small part of the spacing of the rows.
   */
  public int rowAt(double time) {
    double[] clock = time();
    int found = Arrays.binarySearch(clock, time);
    if (found >= 0 || rows < 2) {
      return Math.max(-1, found);
    }
    int above = Math.max(1, Math.min(rows - 1, -found - 1));
    int nearest = time - clock[above - 1] < clock[above] - time ? above - 1 : above;
    double spacing = clock[above] - clock[above - 1];
    double rounding = Math.min(0.25 * spacing, 0.01 * spacing + Math.ulp((float) time));
    return Math.abs(clock[nearest] - time) <= rounding ? nearest : -1;
  }

  /** The column's axis. The elements of a vector have their period under the vector's name. */
  public Axis axis(String name) {
    for (String key : List.of(name, name.replaceFirst("(\\.\\d+){1,2}$", ""))) {
      String min = constants.get("min_" + key);
      String max = constants.get("max_" + key);
      if (min != null && max != null) {
        return Axis.periodic(name, min, max);
      }
    }
    return Axis.open(name);
  }
}
