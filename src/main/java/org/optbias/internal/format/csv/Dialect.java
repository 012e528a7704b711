package org.optbias.internal.format.csv;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringTokenizer;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.RowParser;

/**
 * How a table from another program is laid out.
 *
 * @param delimiter a comma, a semicolon, a tab, or a blank for any run of white space
 * @param firstRow the index of the first line with numbers
 * @param header the cells of the line that names the columns; empty if there is none
 * @param sample a cell of each column, which is a number if the first rows have any there
 */
public record Dialect(char delimiter, int firstRow, List<String> header, List<String> sample) {
  private static final int SAMPLE_ROWS = 100;

  /** The layout of the table that these lines start, or null if they hold no rows of numbers. */
  public static @Nullable Dialect detect(List<String> lines) {
    List<Integer> content = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      if (!isComment(lines.get(i)) && !isEmpty(lines.get(i))) {
        content.add(i);
      }
    }
    if (content.isEmpty()) {
      return null;
    }
    char delimiter = delimiter(lines.get(content.get(content.size() / 2)));
    for (int i : content) {
      List<String> cells = cells(lines.get(i), delimiter);
      if (isRow(cells)) {
        List<List<String>> rows =
            content.stream()
                .filter(row -> row >= i)
                .limit(SAMPLE_ROWS)
                .map(row -> cells(lines.get(row), delimiter))
                .filter(row -> row.size() == cells.size())
                .toList();
        return new Dialect(
            delimiter, i, headerAbove(lines, i, delimiter, cells.size()), typical(rows));
      }
    }
    return null;
  }

  /** For each column, its first number; its first cell if it has none. */
  private static List<String> typical(List<List<String>> rows) {
    return IntStream.range(0, rows.get(0).size())
        .mapToObj(
            c ->
                rows.stream()
                    .map(row -> row.get(c))
                    .filter(Dialect::isNumber)
                    .findFirst()
                    .orElse(rows.get(0).get(c)))
        .toList();
  }

  private static char delimiter(String row) {
    if (row.contains(";")) {
      return ';';
    }
    if (row.strip().contains("\t")) {
      return row.contains(" ") && cells(row, ' ').stream().allMatch(Dialect::isNumber) ? ' ' : '\t';
    }
    // In "1,5 2,5" the commas are decimal; in "1.5, 2.5" and "1,2" they separate.
    return row.contains(",") && !row.matches("[^.]*\\d +-?\\d[^.]*") ? ',' : ' ';
  }

  private static List<String> headerAbove(List<String> lines, int row, char delimiter, int width) {
    List<String> header = List.of();
    for (int i = row - 1; i >= 0; i--) {
      String line = lines.get(i).strip();
      if (!isEmpty(line) && !line.startsWith("@") && !line.startsWith("#!")) {
        List<String> cells =
            cells(line.startsWith("#") ? line.substring(1) : lines.get(i), delimiter);
        if (delimiter == ' ' && cells.size() > width) {
          cells = withUnits(cells);
        }
        // A row of units may stand between the names and the numbers.
        if (cells.size() == width
            && !isRow(cells)
            && (header.isEmpty() || (!namesTime(header) && namesTime(cells)))) {
          header = cells;
        }
      }
    }
    return header;
  }

  /** Joins each unit in brackets to the name before it, as in "time (ns)". */
  private static List<String> withUnits(List<String> words) {
    return List.of(String.join(" ", words).split(" (?![(\\[])"));
  }

  private static boolean namesTime(List<String> cells) {
    return cells.stream().anyMatch(cell -> cell.equalsIgnoreCase(Block.TIME));
  }

  private static boolean isRow(List<String> cells) {
    long numbers = cells.stream().filter(Dialect::isNumber).count();
    return numbers > 0
        && 2 * numbers >= cells.stream().filter(cell -> !cell.isEmpty()).count()
        && (numbers > 1 || cells.size() == 1 || isNumber(cells.get(0)));
  }

  /**
   * Whether most lines from the first row on are rows like it, which prose with a number is not.
   */
  public boolean fits(List<String> lines) {
    List<String> rest =
        lines.stream().skip(firstRow).filter(line -> !isComment(line) && !isEmpty(line)).toList();
    return 2
            * rest.stream()
                .map(this::cells)
                .filter(cells -> cells.size() == sample.size() && isRow(cells))
                .count()
        > rest.size();
  }

  public static boolean isNumber(String cell) {
    return RowParser.number(cell) != null;
  }

  public static boolean isComment(String line) {
    String text = line.stripLeading();
    // A spreadsheet's error value, such as #N/A, starts a damaged row and not a comment.
    return (text.startsWith("#") && !text.matches("#[A-Z/0]+[!?]?[,;\\t].*\\d"))
        || text.startsWith("@")
        || text.startsWith("&");
  }

  public static boolean isEmpty(String line) {
    return line.chars().allMatch(c -> c <= ' ' || c == ',' || c == ';' || c == '"');
  }

  /** The cells of one line. */
  public List<String> cells(String line) {
    return cells(line, delimiter);
  }

  private static List<String> cells(String line, char delimiter) {
    if (delimiter == ' ' || line.indexOf('"') < 0) {
      return delimiter == ' ' ? blankSeparated(line) : plainCells(line, delimiter);
    }
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setTrim(true)
            .setIgnoreSurroundingSpaces(true)
            .setLenientEof(true)
            .setTrailingData(true)
            .get();
    try (CSVParser parser = CSVParser.parse(line, format)) {
      return parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> blankSeparated(String line) {
    List<String> cells = new ArrayList<>();
    for (StringTokenizer words = new StringTokenizer(line); words.hasMoreTokens(); ) {
      cells.add(words.nextToken());
    }
    return cells;
  }

  /** A line without quotes needs no parser, whose buffers would cost more than the line. */
  private static List<String> plainCells(String line, char delimiter) {
    String[] cells = line.split(String.valueOf(delimiter), -1);
    Arrays.setAll(cells, i -> cells[i].strip());
    return Arrays.asList(cells);
  }
}
