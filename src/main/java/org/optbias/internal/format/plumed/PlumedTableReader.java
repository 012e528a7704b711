package org.optbias.internal.format.plumed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.files.Lines;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.BlockBuilder;
import org.optbias.internal.table.ColumnNames;
import org.optbias.internal.table.RowParser;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableRequest;

/** Reads one file in the {@link PlumedFormat}. */
public final class PlumedTableReader {
  /** A header line, even with the quotes and separators that a spreadsheet adds. */
  private static final Pattern HEADER = Pattern.compile("#![\\s;,\"]*(FIELDS|SET)\\b(.*)");

  private final Lines lines;
  private final Path file;
  private final Notes notes;
  private final BlockBuilder builder;
  private RowParser parser = new RowParser(0, false);
  private List<String> fields = List.of();
  private Map<String, String> constants = new HashMap<>();
  private boolean commas;
  private int lastLength;
  private boolean toldOfFusion;

  /** The place of a short row. It is a cut row if a header or the file's end follows it. */
  private @Nullable String shortRow;

  private PlumedTableReader(Lines lines, Path file, BlockBuilder builder, Notes notes) {
    this.lines = lines;
    this.file = file;
    this.builder = builder;
    this.notes = notes;
  }

  /** Reads every column. */
  public static Table read(Path file, Notes notes) {
    return read(file, TableRequest.everything(notes));
  }

  static Table read(Path file, TableRequest request) {
    try (Lines lines = new Lines(file, request.notes(), request.progress())) {
      BlockBuilder builder = request.builder();
      PlumedTableReader reader = new PlumedTableReader(lines, file, builder, request.notes());
      if (!request.hints().columns().isEmpty()) {
        reader.begin(request.hints().columns());
      }
      while (lines.next()) {
        reader.line();
      }
      reader.settleShortRow();
      return builder.table(file);
    } catch (IOException e) {
      throw Lines.unreadable(file, e);
    }
  }

  /** The names on a FIELDS line; empty for any other line. */
  static List<String> fieldsOf(String line) {
    Matcher matcher = HEADER.matcher(line);
    return matcher.find() && matcher.group(1).equals("FIELDS")
        ? words(matcher.group(2), true)
        : List.of();
  }

  private static List<String> words(String text, boolean commas) {
    return Arrays.stream(text.split(commas ? "[\\s;,\"]+" : "[\\s;\"]+"))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  private void line() {
    int count = parser.parse(lines.bytes(), lines.start(), lines.end());
    boolean clean = count > 0 && count == fields.size() && parser.badToken() == null;
    if (clean && lines.terminated() && !parser.commented()) {
      accept();
      return;
    }
    String text = lines.text();
    Matcher header = HEADER.matcher(text);
    if (header.find() && text.indexOf('#') == header.start()) {
      header(header, text);
    } else if (count > 0) {
      irregular(text, count, clean);
    }
  }

  private void accept() {
    if (shortRow != null) {
      throw wrongCount(shortRow);
    }
    builder.row(parser.values(), lines.number());
    lastLength = parser.lastLength();
    if (parser.fused() && !toldOfFusion) {
      toldOfFusion = true;
      notes.warn(
          lines.place()
              + ": columns run into each other and were split at the minus signs."
              + " Give METAD an FMT that is wide enough.");
    }
  }

  private void header(Matcher header, String text) {
    if (!text.substring(0, header.start()).replaceAll("[\\x00\\s\"\ufeff]", "").isEmpty()) {
      notes.warn(
          lines.place() + ": a row that a crash cut short precedes the header and is left out.");
    }
    settleShortRow();
    if (!lines.terminated()) {
      return;
    }
    if (header.group(1).equals("FIELDS")) {
      commas = header.group(2).contains(",");
      begin(words(header.group(2), true));
      return;
    }
    List<String> entry = words(header.group(2), commas);
    if (entry.size() != 2) {
      throw new InputException(
          lines.place() + ": a SET line needs one key and one value; repair or remove the line");
    }
    String value = entry.get(1).replace(',', '.');
    if (entry.get(0).startsWith("min_") || entry.get(0).startsWith("max_")) {
      try {
        Expression.constant(value);
      } catch (InputException e) {
        throw new InputException(lines.place() + ": " + e.getMessage() + "; repair the line", e);
      }
    }
    constants.putIfAbsent(entry.get(0), value);
  }

  private void begin(List<String> names) {
    if (names.isEmpty() || new HashSet<>(names).size() < names.size()) {
      throw new InputException(
          lines.place() + ": the header must name each column once; rename or remove the repeats");
    }
    fields = names.stream().map(name -> ColumnNames.safe(name, file, notes)).toList();
    constants = new HashMap<>();
    parser = new RowParser(fields.size(), commas);
    builder.header(fields, constants);
  }

  private void irregular(String text, int count, boolean clean) {
    String bad = parser.badToken();
    if (text.replaceAll("[,\ufeff\u00a0\\s]", "").isEmpty()) {
      return;
    }
    if (fields.isEmpty()) {
      if (bad == null && count > 1) {
        throw ColumnNames.missing(lines.place());
      }
      notes.remark(lines.place() + ": text above the header is passed over.");
    } else if (clean && (lines.terminated() || parser.lastLength() >= lastLength)) {
      accept();
    } else if (!lines.terminated() && count <= fields.size()) {
      settleShortRow();
      shortRow = lines.place();
    } else if (bad != null) {
      throw new InputException(
          lines.place() + ": " + Words.quote(bad) + " is not a number; repair or remove the line");
    } else if (count < fields.size() && shortRow == null) {
      shortRow = lines.place();
    } else {
      throw wrongCount(shortRow == null ? lines.place() : shortRow);
    }
  }

  private void settleShortRow() {
    if (shortRow != null) {
      notes.warn(shortRow + ": the last row is cut short, as by a crash, and is left out.");
      shortRow = null;
    }
  }

  private InputException wrongCount(String place) {
    return new InputException(
        place
            + ": the row does not have the "
            + fields.size()
            + " values that the header names ("
            + Words.list(fields)
            + "); repair or remove the line");
  }
}
