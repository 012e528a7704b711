package org.optbias.internal.format.csv;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.optbias.InputException;
import org.optbias.internal.files.Lines;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.BlockBuilder;
import org.optbias.internal.table.ColumnNames;
import org.optbias.internal.table.RowParser;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableFormat;
import org.optbias.internal.table.TableRequest;

/**
 * A {@code .colvars.traj} file. Its rows start with the MD step, a vector stands in parentheses,
 * and the header comes again now and then, with other columns if the configuration has changed.
 */
public final class ColvarsFormat implements TableFormat {
  private static final Pattern HEADER = Pattern.compile("#\\s*step\\s+(\\S.*)");

  /** Other programs also count steps, but without this padding, these prefixes or 14 decimals. */
  private static final Pattern SIGN =
      Pattern.compile("^# step {7}|^#.*\\s(E|fa|ft|x0)_\\S|^\\s*\\d+\\s[\\s(-]*\\d\\.\\d{14}e");

  private static final Pattern CELL = Pattern.compile("\\(([^)]*)\\)?|[^\\s(]+");

  @Override
  public boolean recognises(List<String> head) {
    return head.stream().anyMatch(line -> HEADER.matcher(line).matches())
        && head.stream().anyMatch(line -> SIGN.matcher(line).find());
  }

  @Override
  public Table read(Path file, TableRequest request) {
    BlockBuilder builder = request.builder();
    boolean timed = request.hints().timestep() == null && request.mdStep() > 0;
    List<String> titles = List.of();
    double[] scales = new double[0];
    try (Lines lines = new Lines(file, request.notes(), request.progress())) {
      while (lines.next()) {
        String line = lines.text().strip();
        Matcher header = HEADER.matcher(line);
        if (!lines.terminated()) {
          request.notes().warn(lines.place() + RowParser.CUT_ROW);
        } else if (header.matches()) {
          List<String> next = List.of(header.group(1).split("\\s+"));
          scales = next.equals(titles) ? scales : new double[0];
          titles = next;
        } else if (!line.isEmpty() && !line.startsWith("#")) {
          if (scales.length == 0) {
            List<String> names = names(titles, line, timed, lines);
            scales = names.stream().mapToDouble(name -> scale(name, request)).toArray();
            builder.header(
                names.stream().map(name -> ColumnNames.safe(name, file, request.notes())).toList(),
                Map.of());
          }
          builder.row(values(line, scales, timed, lines), lines.number());
        }
      }
    } catch (IOException e) {
      throw Lines.unreadable(file, e);
    }
    return builder.table(file);
  }

  private static double scale(String name, TableRequest request) {
    if (request.hints().degrees().contains(name)) {
      request.applied().accept(Setting.DEGREES);
      return Math.PI / 180;
    }
    return name.equals(Block.TIME) ? request.mdStep() : 1;
  }

  /** The columns under a header. The elements of a vector are numbered from 1, as in PLUMED. */
  private static List<String> names(List<String> titles, String row, boolean timed, Lines lines) {
    List<String> names = new ArrayList<>(timed ? List.of(Block.TIME) : List.of());
    List<String> cells = CELL.matcher(row).results().skip(1).map(cell -> cell.group()).toList();
    for (int c = 0; c < Math.min(cells.size(), titles.size()); c++) {
      int elements = cells.get(c).split(",", -1).length;
      for (int e = 1; e <= elements; e++) {
        names.add(titles.get(c) + (cells.get(c).startsWith("(") ? "." + e : ""));
      }
    }
    if (titles.isEmpty()
        || cells.size() != titles.size()
        || new HashSet<>(names).size() < names.size()) {
      throw new InputException(
          lines.place()
              + ": the '# step' line above does not name each value of this row once; repair it");
    }
    return names;
  }

  private static double[] values(String row, double[] scales, boolean timed, Lines lines) {
    String[] words = row.split("[\\s(),]+", 0);
    int first = timed ? 0 : 1;
    if (words.length != first + scales.length) {
      throw new InputException(
          lines.place()
              + ": has "
              + Words.count(words.length, "value")
              + " where the header names "
              + (first + scales.length)
              + "; repair or remove the line");
    }
    double[] values = new double[scales.length];
    for (int c = 0; c < values.length; c++) {
      Double value = RowParser.number(words[first + c]);
      if (value == null) {
        throw new InputException(
            lines.place()
                + ": "
                + Words.quote(words[first + c])
                + " is not a number; repair or remove the line");
      }
      values[c] = scales[c] * value;
    }
    return values;
  }
}
