package org.optbias.internal.table;

import java.nio.file.Path;
import java.util.List;

/** One way of writing a table into a file. An instance holds no state. */
public interface TableFormat {
  /** Whether a file that opens with these lines is in this format. */
  boolean recognises(List<String> head);

  /**
   * Reads time and the wanted columns.
   *
   * @throws org.optbias.InputException with the line, if the file is damaged
   */
  Table read(Path file, TableRequest request);
}
