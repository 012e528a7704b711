package org.optbias.internal.format.gromacs;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.optbias.InputException;
import org.optbias.internal.format.csv.DelimitedTable;
import org.optbias.internal.format.csv.DelimitedTable.Angles;
import org.optbias.internal.format.csv.Dialect;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableFormat;
import org.optbias.internal.table.TableRequest;

/** The .xvg files of GROMACS's tools, whose {@code @} lines give the names and the units. */
public final class XvgFormat implements TableFormat {
  @Override
  public boolean recognises(List<String> head) {
    if (head.stream().noneMatch(line -> line.startsWith("@"))) {
      return false;
    }
    Dialect dialect = Dialect.detect(head);
    return dialect != null && dialect.fits(head);
  }

  @Override
  public Table read(Path file, TableRequest request) {
    DelimitedTable table = new DelimitedTable(file, request);
    XvgHeader header = XvgHeader.parse(table.head());
    table.name(
        header.names(table.dialect().sample().size()),
        header.xLabel(),
        header.torsions() ? Angles.TORSIONS : header.degrees() ? Angles.DEGREES : Angles.NONE);
    String chosen = request.hints().residue();
    Set<String> residues = new LinkedHashSet<>();
    table.load(
        cells -> {
          // A Ramachandran file interleaves its residues, which it names in the last column.
          String last = cells.get(cells.size() - 1);
          if (!header.ramachandran() || Dialect.isNumber(last)) {
            return true;
          }
          residues.add(last);
          return chosen == null || last.equals(chosen);
        });
    if (chosen == null ? residues.size() > 1 : !residues.isEmpty() && !residues.contains(chosen)) {
      throw new InputException(
          file
              + ": holds the residues "
              + Words.list(residues)
              + "; choose one with "
              + Setting.RESIDUE);
    }
    if (!residues.isEmpty()) {
      request.applied().accept(Setting.RESIDUE);
    }
    return table.table();
  }
}
