package org.optbias.internal.format.plumed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.files.Lines;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.BlockBuilder;
import org.optbias.internal.table.ColumnNames;
import org.optbias.internal.table.ParsedLines;
import org.optbias.internal.table.RowParser;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableRequest;

/** Reads one file in the {@link PlumedFormat}. */
public final class PlumedTableReader {
  /** A header line, even with the quotes and separators that a spreadsheet adds. */
  private static final Pattern HEADER = Pattern.compile("(?i)#![\\s;,\"]*(FIELDS|SET)\\b(.*)");

  private final ParsedLines lines;
  private final Path file;
  private final TableRequest request;
  private final Notes notes;
  private final BlockBuilder builder;
  private RowParser parser = new RowParser(0, false);
  private List<String> fields = List.of();
  private Map<String, String> constants = new HashMap<>();
  private boolean namedByUser;
  private boolean commas;
  private int lastLength;
  private boolean toldOfFusion;

  /** The place of a short row. It is a cut row if a header or the file's end follows it. */
  private @Nullable String shortRow;

  private PlumedTableReader(ParsedLines lines, Path file, TableRequest request) {
    this.lines = lines;
    this.file = file;
    this.request = request;
    builder = request.builder();
    notes = request.notes();
  }

  /** Reads every column. */
  public static Table read(Path file, Notes notes) {
    return read(file, TableRequest.everything(notes));
  }

  static Table read(Path file, TableRequest request) {
    try (Lines source = new Lines(file, request.notes(), request.progress())) {
      ParsedLines lines = new ParsedLines(source, file);
      PlumedTableReader reader = new PlumedTableReader(lines, file, request);
      if (!request.hints().columns().isEmpty()) {
        reader.begin(request.hints().columns());
        reader.namedByUser = true;
      }
      while (lines.next()) {
        reader.line();
      }
      reader.settleShortRow();
      return reader.builder.table(file);
    } catch (IOException e) {
      throw Lines.unreadable(file, e);
    }
  }

  /** The names on a FIELDS line; empty for any other line. */
  static List<String> fieldsOf(String line) {
    Matcher matcher = HEADER.matcher(plain(line));
    return matcher.find() && matcher.group(1).equalsIgnoreCase("FIELDS")
        ? words(matcher.group(2), true)
        : List.of();
  }

  /** PLUMED never writes TIME, so such a header was put into capitals afterwards. */
  static List<String> spelled(List<String> names, Supplier<List<String>> spellings) {
    if (!ColumnNames.inCapitals(names)) {
      return ColumnNames.withReservedInLowerCase(names);
    }
    List<String> known = spellings.get();
    return names.stream()
        .map(name -> ColumnNames.respelled(name, known).orElse(name.toLowerCase(Locale.ROOT)))
        .toList();
  }

  /** A SET key in the case of the column that it bounds, or else in lower case if it has none. */
  private String key(String written) {
    String lower = written.toLowerCase(Locale.ROOT);
    if (!lower.startsWith("min_") && !lower.startsWith("max_")) {
      return written.equals(written.toUpperCase(Locale.ROOT)) ? lower : written;
    }
    String name = written.substring(4);
    return lower.substring(0, 4)
        + (fields.contains(name) ? name : ColumnNames.respelled(name, fields).orElse(name));
  }

  /** A line that was pasted from a page or a terminal, as it was before. */
  private static String plain(String line) {
    return line.indexOf('\u00a0') < 0 && line.indexOf('\u001b') < 0
        ? line
        : line.replace('\u00a0', ' ').replaceAll("\\e\\[[\\d;]*[mK]", "");
  }

  private static List<String> words(String text, boolean commas) {
    return Arrays.stream(text.split(commas ? "[\\s;,\"]+" : "[\\s;\"]+"))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  private void line() {
    int count = lines.parseWith(parser);
    boolean clean = count > 0 && count == fields.size() && parser.badToken() == null;
    if (clean && lines.terminated() && !parser.commented()) {
      accept();
      return;
    }
    String text = plain(lines.text());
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
    if (namedByUser) {
      request.applied().accept(Setting.COLUMNS);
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
    if (header.group(1).equalsIgnoreCase("FIELDS")) {
      commas = header.group(2).contains(",");
      List<String> written = words(header.group(2), true);
      begin(spelled(written, request.spellings()));
      namedByUser = false;
      if (ColumnNames.inCapitals(written)) {
        notes.remark(file + ": the header in capitals is read as " + Words.list(fields) + ".");
      }
      return;
    }
    List<String> entry = words(header.group(2), commas);
    if (entry.size() != 2) {
      throw new InputException(
          lines.place() + ": a SET line needs one key and one value; repair or remove the line");
    }
    String key = key(entry.get(0));
    String value = entry.get(1).replace(',', '.');
    if (key.matches("(min_|max_|kerneltype|multivariate).*") && !entry.get(0).matches("[a-z].*")) {
      value = value.toLowerCase(Locale.ROOT);
    }
    if (key.startsWith("min_") || key.startsWith("max_")) {
      try {
        Expression.constant(value);
      } catch (InputException e) {
        throw new InputException(lines.place() + ": " + e.getMessage() + "; repair the line", e);
      }
    }
    constants.putIfAbsent(key, value);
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
      notes.warn(shortRow + RowParser.CUT_ROW);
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
