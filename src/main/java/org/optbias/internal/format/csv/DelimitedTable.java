package org.optbias.internal.format.csv;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.optbias.InputException;
import org.optbias.internal.files.Lines;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.BlockBuilder;
import org.optbias.internal.table.ColumnNames;
import org.optbias.internal.table.RowParser;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableHints;
import org.optbias.internal.table.TableRequest;

/**
 * A file with one row on each line and a delimiter between the cells. The formats of that kind name
 * its columns, load its rows and then take the table.
 */
public final class DelimitedTable {
  /** What a format knows about the columns other than time. */
  public enum Angles {
    NONE,
    DEGREES,
    /** In degrees, and periodic. */
    TORSIONS
  }

  private static final Pattern TIME =
      Pattern.compile(
          "(?i)(?:time[\\s_]*|t[\\s_]+|t(?=[(\\[])|t$)(?:[(\\[/]?\\s*([fpnum]?s)\\s*[)\\]]?)?");

  private final Path file;
  private final Dialect dialect;
  private final List<String> head;
  private final TableRequest request;
  private final BlockBuilder builder;
  private final TableHints hints;
  private final Notes notes;
  private final List<String> names = new ArrayList<>();
  private final List<Integer> sources = new ArrayList<>();
  private final List<Double> scales = new ArrayList<>();
  private final Map<String, String> constants = new HashMap<>();

  /** Finds the layout of a file. */
  public DelimitedTable(Path file, TableRequest request) {
    this.file = file;
    this.request = request;
    hints = request.hints();
    notes = request.notes();
    builder = request.builder();
    head = Lines.head(file, Lines.HEAD);
    Dialect detected = Dialect.detect(head);
    if (detected == null) {
      throw new InputException(file + ": has no rows of numbers; check that it is a table of CVs");
    }
    dialect = detected;
  }

  /** The file's first lines. */
  public List<String> head() {
    return head;
  }

  public Dialect dialect() {
    return dialect;
  }

  /**
   * Names the columns, unless the user has.
   *
   * @param titles the file's own names; empty if it has none
   * @param timeLabel a label that may give the unit of time, if the column's title does not
   */
  public void name(List<String> titles, String timeLabel, Angles angles) {
    List<String> header = header(titles);
    List<List<String>> rows =
        head.stream()
            .skip(dialect.firstRow())
            .filter(line -> !Dialect.isComment(line) && !Dialect.isEmpty(line))
            .map(dialect::cells)
            .toList();
    for (int i = 0; i < header.size(); i++) {
      if (header.get(i).isEmpty()) {
        continue;
      }
      if (Dialect.isNumber(dialect.sample().get(i)) || holdsNumbers(rows, i)) {
        addColumn(header.get(i), i, timeLabel, angles);
      } else if (angles == Angles.NONE) {
        notes.remark(
            file
                + ": the column "
                + Words.quote(header.get(i))
                + " holds no numbers and is left out.");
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
  }

  /** A column of numbers may open with gaps, and one of labels may hold a stray number. */
  private static boolean holdsNumbers(List<List<String>> rows, int column) {
    List<String> cells =
        rows.stream()
            .filter(row -> row.size() > column)
            .map(row -> row.get(column))
            .filter(cell -> !cell.isEmpty())
            .toList();
    return 10 * cells.stream().filter(Dialect::isNumber).count() > cells.size();
  }

  /** Reads the rows whose cells pass the test. */
  public void load(Predicate<List<String>> selected) {
    builder.header(names, constants);
    try (Lines lines = new Lines(file, notes, request.progress())) {
      rows(lines, selected);
    } catch (IOException e) {
      throw Lines.unreadable(file, e);
    }
  }

  /** The loaded rows. */
  public Table table() {
    return builder.table(file);
  }

  private List<String> header(List<String> titles) {
    int width = dialect.sample().size();
    long numeric = dialect.sample().stream().filter(Dialect::isNumber).count();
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
      request.applied().accept(Setting.COLUMNS);
      return hints.columns();
    }
    if (titles.isEmpty()) {
      throw ColumnNames.missing(file + ", line " + (dialect.firstRow() + 1));
    }
    List<String> known = ColumnNames.inCapitals(titles) ? request.spellings().get() : List.of();
    return ColumnNames.withReservedInLowerCase(
        titles.stream().map(title -> ColumnNames.respelled(title, known).orElse(title)).toList());
  }

  private void addColumn(String title, int source, String timeLabel, Angles angles) {
    Matcher time = TIME.matcher(title);
    boolean isTime = time.matches() && !names.contains(Block.TIME);
    String name = isTime ? Block.TIME : ColumnNames.safe(title, file, notes);
    double scale = 1;
    if (isTime) {
      Matcher label = TIME.matcher(timeLabel);
      String unit = label.matches() && label.group(1) != null ? label.group(1) : time.group(1);
      scale = unit == null ? 1 : request.units().duration("1" + unit.toLowerCase(Locale.ROOT));
    } else if (angles != Angles.NONE || hints.degrees().contains(name)) {
      scale = Math.PI / 180;
      if (hints.degrees().contains(name)) {
        request.applied().accept(Setting.DEGREES);
      }
      notes.remark(
          name + " is converted from degrees to radians, as PLUMED has it; so must be a target.");
      if (angles == Angles.TORSIONS) {
        constants.put("min_" + name, "-pi");
        constants.put("max_" + name, "pi");
      }
    }
    names.add(name);
    sources.add(source);
    scales.add(scale);
  }

  private void rows(Lines lines, Predicate<List<String>> selected) throws IOException {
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
        notes.warn(lines.place() + RowParser.CUT_ROW);
      } else if (cells.size() != width) {
        throw new InputException(
            lines.place()
                + ": has "
                + Words.count(cells.size(), "value")
                + " where the first row has "
                + width
                + "; repair or remove the line");
      } else if (!cells.equals(dialect.header()) && selected.test(cells)) {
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
}
