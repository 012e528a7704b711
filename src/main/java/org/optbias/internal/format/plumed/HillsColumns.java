package org.optbias.internal.format.plumed;

import java.util.ArrayList;
import java.util.List;
import org.optbias.internal.table.Block;

/** The names of the columns in a HILLS or KERNELS file. */
public final class HillsColumns {
  private HillsColumns() {}

  /**
   * The CVs of a header; empty if it is not one of hills. They are the leading columns whose widths
   * follow them, which also holds for a CV whose own name starts with {@code sigma_}.
   */
  public static List<String> cvs(List<String> fields) {
    int first = fields.indexOf(Block.TIME) + 1;
    for (int count = (fields.size() - first) / 2; count > 0; count--) {
      List<String> cvs = fields.subList(first, first + count);
      List<String> rest = fields.subList(first + count, fields.size());
      if (rest.contains("sigma_" + cvs.get(0))
          || rest.contains("sigma_" + cvs.get(0) + "_" + cvs.get(0))) {
        if (rest.containsAll(widths(cvs)) || rest.containsAll(choleskyWidths(cvs))) {
          return List.copyOf(cvs);
        }
      }
    }
    return List.of();
  }

  /** Whether these are the columns of hills. */
  public static boolean match(List<String> fields) {
    return fields.contains("height") && !cvs(fields).isEmpty();
  }

  /** The columns with the standard deviations of diagonal hills. */
  public static List<String> widths(List<String> cvs) {
    return cvs.stream().map(cv -> "sigma_" + cv).toList();
  }

  /** The columns with the lower Cholesky factor of adaptive hills, row by row. */
  public static List<String> choleskyWidths(List<String> cvs) {
    List<String> names = new ArrayList<>();
    for (int row = 0; row < cvs.size(); row++) {
      for (int column = 0; column <= row; column++) {
        names.add("sigma_" + cvs.get(row) + "_" + cvs.get(column));
      }
    }
    return names;
  }
}
