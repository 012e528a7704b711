package org.optbias.internal.read;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.optbias.internal.files.Lines;
import org.optbias.internal.format.csv.ColvarsFormat;
import org.optbias.internal.format.csv.CsvFormat;
import org.optbias.internal.format.gromacs.XvgFormat;
import org.optbias.internal.format.plumed.PlumedFormat;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableFormat;
import org.optbias.internal.table.TableRequest;

/** Every format of table that is read. */
public final class TableFormats {
  /** The first that recognises a file reads it, so the most particular come first. */
  private static final List<TableFormat> ALL =
      List.of(new PlumedFormat(), new XvgFormat(), new ColvarsFormat(), new CsvFormat());

  private TableFormats() {}

  /** The format of a file that opens with these lines. */
  static Optional<TableFormat> of(List<String> head) {
    return ALL.stream().filter(format -> format.recognises(head)).findFirst();
  }

  /** Reads a table in any format. What none recognises is taken as plain rows of numbers. */
  public static Table read(Path file, TableRequest request) {
    return of(Lines.head(file, Lines.HEAD)).orElseGet(CsvFormat::new).read(file, request);
  }
}
