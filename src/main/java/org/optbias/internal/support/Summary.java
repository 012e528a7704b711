package org.optbias.internal.support;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.optbias.Measurement;

/** What a command reports: lines for a person and the same facts under JSON keys. */
public final class Summary {
  /** What stands for the command where none was recorded. */
  public static final String NO_COMMAND = "A Java program, through the library";

  private static final int LABEL_WIDTH = 24;
  private static final int COLUMN_WIDTH = 12;

  private final StringBuilder text = new StringBuilder();
  private final Map<String, @Nullable Object> facts = new LinkedHashMap<>();

  private String opening = "";
  private String closing = "";
  private String command = NO_COMMAND;

  /** Says what asked for this summary, for a report. */
  public void command(String line) {
    command = line;
  }

  public String command() {
    return command;
  }

  /** Adds a free line of text. */
  public Summary line(String line) {
    text.append(line).append('\n');
    return this;
  }

  /** Adds a line with a label in the left column. */
  public Summary row(String label, String value) {
    return line("  " + label + " ".repeat(Math.max(1, LABEL_WIDTH - label.length())) + value);
  }

  /** Adds columns of numbers under their names. */
  public Summary table(Map<String, double[]> columns) {
    int rows = columns.values().iterator().next().length;
    for (int row = -1; row < rows; row++) {
      for (Map.Entry<String, double[]> column : columns.entrySet()) {
        String cell = row < 0 ? column.getKey() : Words.number(column.getValue()[row], 4);
        int width = Math.max(COLUMN_WIDTH, column.getKey().length() + 2);
        text.append(" ".repeat(Math.max(1, width - cell.length()))).append(cell);
      }
      line("");
    }
    return this;
  }

  /** Adds rows of text in columns that line up. */
  public Summary columns(List<List<String>> rows) {
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int c = 0; c < row.size(); c++) {
        int column = c;
        int width = rows.stream().mapToInt(other -> other.get(column).length()).max().orElse(0);
        line.append("  ").append(row.get(c)).append(" ".repeat(1 + width - row.get(c).length()));
      }
      line(line.toString().stripTrailing());
    }
    return this;
  }

  /** Adds a JSON entry. */
  public Summary put(String key, @Nullable Object value) {
    facts.put(key, value);
    return this;
  }

  /** Adds a JSON entry, and its error under the same key with {@code _error} after it. */
  public Summary putWithError(String key, Measurement value) {
    return put(key, value.value()).put(key + "_error", value.error());
  }

  /** Opens the summary with the verdict and its reasons. */
  public Summary open(Caveats caveats) {
    opening = "Verdict: " + caveats.verdict() + "\n" + items(caveats.doubts()) + "\n";
    Map<String, @Nullable Object> rest = new LinkedHashMap<>(facts);
    facts.clear();
    put("verdict", caveats.verdict()).put("doubts", caveats.doubts());
    rest.forEach(facts::putIfAbsent);
    return this;
  }

  /** Closes the summary with the remarks and warnings. The text holds only the remarks. */
  public Summary close(Notes notes) {
    closing = notes.remarks().isEmpty() ? "" : "\nNotes\n" + items(notes.remarks());
    return put("notes", notes.remarks()).put("warnings", notes.warnings());
  }

  private static String items(List<String> items) {
    return items.stream().map(item -> "  - " + item + "\n").collect(Collectors.joining());
  }

  public String text() {
    return opening + text + closing;
  }

  /** The text without the verdict and the remarks. */
  public String body() {
    return text.toString();
  }

  public Map<String, @Nullable Object> facts() {
    return Collections.unmodifiableMap(facts);
  }
}
