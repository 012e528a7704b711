package org.optbias.internal.format.csv;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.optbias.InputException;
import org.optbias.internal.files.Lines;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.BlockBuilder;
import org.optbias.internal.table.ColumnNames;
import org.optbias.internal.table.RowParser;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableHints;

/** Reads CV samples from GROMACS .xvg files and from CSV, TSV or blank-separated tables. */
public final class ForeignTableReader {
  private static final Pattern TIME =
      Pattern.compile(
          "(?i)(?:time[\\s_]*|t[\\s_]+|t(?=[(\\[])|t$)(?:[(\\[/]?\\s*([fpnum]?s)\\s*[)\\]]?)?");

  private final Path file;
  private final Dialect dialect;
  private final XvgHeader xvg;
  private final TableHints hints;
  private final Notes notes;
  private final List<String> names = new ArrayList<>();
  private final List<Integer> sources = new ArrayList<>();
  private final List<Double> scales = new ArrayList<>();
  private final Map<String, String> constants = new HashMap<>();
  private final Set<String> residues = new LinkedHashSet<>();

  private ForeignTableReader(
      Path file, List<String> head, TableHints hints, Units units, Notes notes) {
    this.file = file;
    this.hints = hints;
    this.notes = notes;
    Dialect detected = Dialect.detect(head);
    if (detected == null) {
      throw new InputException(file + ": has no rows of numbers; check that it is a table of CVs");
    }
    dialect = detected;
    xvg = XvgHeader.parse(head);
    List<String> header = header(head.stream().anyMatch(line -> line.startsWith("@")));
    for (int i = 0; i < header.size(); i++) {
      String cell = dialect.sample().get(i);
      if (!header.get(i).isEmpty() && Dialect.isNumber(cell)) {
        addColumn(header.get(i), i, units);
      }
    }
    if (new HashSet<>(names).size() < names.size()) {
      throw new InputException(
          file
              + ": two columns share a name ("
              + Words.list(names)
              + "); name them with "
              + Setting.COLUMNS);
    }
    for (String name : hints.degrees()) {
      if (!names.contains(name)) {
        throw new InputException(
            Setting.DEGREES
                + " names "
                + name
                + ", but "
                + file
                + " has the columns "
                + Words.list(names));
      }
    }
  }

  public static Table read(
      Path file,
      Predicate<String> wanted,
      TableHints hints,
      Units units,
      Notes notes,
      Progress progress) {
    List<String> head = Lines.head(file, Lines.HEAD);
    ForeignTableReader reader = new ForeignTableReader(file, head, hints, units, notes);
    BlockBuilder builder = new BlockBuilder(wanted, hints.timestepIn(units));
    builder.header(reader.names, reader.constants);
    try (Lines lines = new Lines(file, notes, progress)) {
      reader.rows(lines, builder);
    } catch (IOException e) {
      throw Lines.unreadable(file, e);
    }
    reader.checkResidues();
    return builder.table(file);
  }

  private List<String> header(boolean isXvg) {
    int width = dialect.sample().size();
    long numeric = dialect.sample().stream().filter(Dialect::isNumber).count();
    if (hints.columns().contains("height") && !HillsColumns.cvs(hints.columns()).isEmpty()) {
      throw new InputException(
          file
              + ": hills need their whole header, which gives their shape and periods; copy the"
              + " '#!' lines from another HILLS file of the run");
    }
    if (!hints.columns().isEmpty()) {
      if (hints.columns().size() < numeric || hints.columns().size() > width) {
        throw new InputException(
            file
                + ", line "
                + (dialect.firstRow() + 1)
                + ": has "
                + Words.count(numeric, "number")
                + ", but "
                + Setting.COLUMNS
                + " gives "
                + Words.count(hints.columns().size(), "name")
                + "; name every column");
      }
      return hints.columns();
    }
    if (isXvg) {
      return xvg.names(width);
    }
    if (dialect.header().isEmpty()) {
      throw ColumnNames.missing(file + ", line " + (dialect.firstRow() + 1));
    }
    return dialect.header();
  }

  private void addColumn(String title, int source, Units units) {
    Matcher time = TIME.matcher(title);
    boolean isTime = time.matches() && !names.contains(Block.TIME);
    String name = isTime ? Block.TIME : ColumnNames.safe(title, file, notes);
    double scale = 1;
    if (isTime) {
      Matcher label = TIME.matcher(xvg.xLabel());
      String unit = label.matches() && label.group(1) != null ? label.group(1) : time.group(1);
      scale = unit == null ? 1 : units.duration("1" + unit.toLowerCase(Locale.ROOT));
    } else if (xvg.degrees() || hints.degrees().contains(name)) {
      scale = Math.PI / 180;
      notes.remark(
          name + " is converted from degrees to radians, as PLUMED has it; so must be a target.");
      if (xvg.torsions()) {
        constants.put("min_" + name, "-pi");
        constants.put("max_" + name, "pi");
      }
    }
    names.add(name);
    sources.add(source);
    scales.add(scale);
  }

  private void rows(Lines lines, BlockBuilder builder) throws IOException {
    double[] values = new double[names.size()];
    int width = dialect.sample().size();
    int decimals = decimals(dialect.sample().get(width - 1));
    while (lines.next()) {
      String line = lines.text();
      if (lines.number() <= dialect.firstRow()
          || Dialect.isComment(line)
          || Dialect.isEmpty(line)) {
        continue;
      }
      List<String> cells = dialect.cells(line);
      String last = cells.get(cells.size() - 1);
      if (!lines.terminated() && (cells.size() < width || decimals(last) < decimals)) {
        notes.warn(lines.place() + ": the last row is cut short, as by a crash, and is left out.");
      } else if (cells.size() != width) {
        throw new InputException(
            lines.place()
                + ": has "
                + Words.count(cells.size(), "value")
                + " where the first row has "
                + width
                + "; repair or remove the line");
      } else if (!cells.equals(dialect.header()) && selected(last)) {
        decimals = decimals(last) == decimals ? decimals : 0;
        for (int c = 0; c < values.length; c++) {
          values[c] = scales.get(c) * number(cells.get(sources.get(c)), lines);
        }
        builder.row(values, lines.number());
      }
    }
  }

  private static int decimals(String cell) {
    int point = Math.max(cell.indexOf('.'), cell.indexOf(','));
    return point < 0 ? 0 : cell.length() - point;
  }

  private double number(String cell, Lines lines) {
    // Between commas, "1,234" in quotes could be a thousands mark as well as a decimal comma.
    boolean ambiguous = dialect.delimiter() == ',' && cell.matches("-?[1-9]\\d{0,2},\\d{3}");
    Double value = cell.isEmpty() ? Double.valueOf(Double.NaN) : RowParser.number(cell);
    if (value == null || ambiguous) {
      throw new InputException(
          lines.place()
              + ": "
              + Words.quote(cell)
              + " is not a plain number; write it with a"
              + " decimal point and nothing else, or remove the line");
    }
    return value;
  }

  /** A Ramachandran file interleaves its residues, which it names in the last column. */
  private boolean selected(String last) {
    if (!xvg.ramachandran() || Dialect.isNumber(last)) {
      return true;
    }
    residues.add(last);
    return hints.residue() == null || last.equals(hints.residue());
  }

  private void checkResidues() {
    if (hints.residue() == null ? residues.size() > 1 : !residues.contains(hints.residue())) {
      throw new InputException(
          file
              + ": holds the residues "
              + Words.list(residues)
              + "; choose one with "
              + Setting.RESIDUE);
    }
  }
}
