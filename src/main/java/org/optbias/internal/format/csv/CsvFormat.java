package org.optbias.internal.format.csv;

import java.nio.file.Path;
import java.util.List;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableFormat;
import org.optbias.internal.table.TableRequest;

/** CSV, TSV and blank-separated tables, whose columns a header line or the user names. */
public final class CsvFormat implements TableFormat {
  @Override
  public boolean recognises(List<String> head) {
    Dialect dialect = Dialect.detect(head);
    return dialect != null && dialect.fits(head) && !dialect.header().isEmpty();
  }

  @Override
  public Table read(Path file, TableRequest request) {
    DelimitedTable table = new DelimitedTable(file, request);
    table.name(table.dialect().header(), "", DelimitedTable.Angles.NONE);
    table.load(cells -> true);
    return table.table();
  }
}
