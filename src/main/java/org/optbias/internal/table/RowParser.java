package org.optbias.internal.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.numerics.Fields;

/** Splits a line of bytes into numbers. Plain decimals take a fast path that is still exact. */
public final class RowParser {
  /** What is said, after its place, of a row that was not written to its end. */
  public static final String CUT_ROW =
      ": the last row is cut short, by a crash or because the run is still going, and is left out.";

  private static final Pattern FORTRAN =
      Pattern.compile("[+-]?(?:\\d*\\.\\d*[dD][+-]?|\\d+[dD][+-])\\d+");

  /** So many digits fit a long. */
  private static final int EXACT_DIGITS = 18;

  /** Up to here a whole number is exact as a double, so one division rounds it correctly. */
  private static final long EXACT_MANTISSA = 1L << 53;

  private static final double[] POWERS = Fields.of(EXACT_DIGITS + 1, k -> Math.pow(10, k));

  private final boolean[] separator = new boolean[256];
  private final double[] values;
  private @Nullable String badToken;
  private boolean fused;
  private boolean commented;
  private int lastLength;

  /** A parser for rows of that many numbers, separated by blanks, semicolons or maybe commas. */
  public RowParser(int columns, boolean commaSeparates) {
    values = new double[columns];
    Arrays.fill(separator, 0, ' ' + 1, true);
    separator[';'] = true;
    separator['"'] = true;
    separator[','] = commaSeparates;
  }

  /** A new parser for the same rows. */
  RowParser another() {
    return new RowParser(values.length, separator[',']);
  }

  boolean isLike(RowParser other) {
    return values.length == other.values.length && separator[','] == other.separator[','];
  }

  /** Takes over a full row of numbers from a parser like this one, and returns their count. */
  int adopt(double[] numbers, int from, int lengthOfLast) {
    System.arraycopy(numbers, from, values, 0, values.length);
    badToken = null;
    commented = false;
    lastLength = values.length > 0 ? lengthOfLast : lastLength;
    return values.length;
  }

  /** A number as C, Fortran or a spreadsheet with decimal commas writes it; null for other text. */
  public static @Nullable Double number(String token) {
    String text = token.replace('\u2212', '-').replace('\u00a0', ' ').strip();
    if (text.indexOf('.') < 0 && text.indexOf(',') == text.lastIndexOf(',')) {
      text = text.replace(',', '.');
    }
    if ((text.indexOf('D') > 0 || text.indexOf('d') > 0) && FORTRAN.matcher(text).matches()) {
      text = text.replace('D', 'e').replace('d', 'e');
    }
    char last = text.isEmpty() ? ' ' : text.charAt(text.length() - 1);
    if ((last >= '0' && last <= '9') || last == '.') {
      try {
        return JavaDoubleParser.parseDouble(text);
      } catch (NumberFormatException e) {
        return null;
      }
    }
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "nan", "-nan", "+nan" -> Double.NaN;
      case "inf", "+inf", "infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> null;
    };
  }

  /** Parses up to the line's end or a '#', and returns the number of tokens. */
  public int parse(byte[] bytes, int from, int to) {
    badToken = null;
    int count = 0;
    int at = from;
    while (true) {
      while (at < to && separator[bytes[at] & 0xff]) {
        at++;
      }
      if (at == to || bytes[at] == '#') {
        commented = at < to;
        return count;
      }
      int start = at;
      boolean negative = bytes[at] == '-';
      at += negative ? 1 : 0;
      int first = at;
      int point = -1;
      long mantissa = 0;
      for (; at < to; at++) {
        int digit = bytes[at] - '0';
        if (digit >= 0 && digit <= 9) {
          mantissa = 10 * mantissa + digit;
        } else if (bytes[at] == '.' && point < 0) {
          point = at;
        } else {
          break;
        }
      }
      int digits = at - first - (point < 0 ? 0 : 1);
      double value;
      if (digits > 0
          && digits <= EXACT_DIGITS
          && mantissa <= EXACT_MANTISSA
          && (at == to || separator[bytes[at] & 0xff])) {
        value = (negative ? -mantissa : mantissa) / POWERS[point < 0 ? 0 : at - point - 1];
      } else {
        at = tokenEnd(bytes, at, to);
        value = slowly(bytes, start, at);
      }
      if (count < values.length) {
        values[count] = value;
      }
      count++;
      lastLength = at - (point < 0 ? first : point);
    }
  }

  /** METAD puts no blank between columns, so a minus sign after a digit starts a new number. */
  private int tokenEnd(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && !separator[bytes[at] & 0xff] && bytes[at] != '#') {
      if (bytes[at] == '-' && bytes[at - 1] >= '0' && bytes[at - 1] <= '9') {
        fused = true;
        break;
      }
      at++;
    }
    return at;
  }

  private double slowly(byte[] bytes, int from, int to) {
    boolean plain = bytes[to - 1] >= '0' && bytes[to - 1] <= '9';
    for (int at = from; at < to && plain; at++) {
      plain = bytes[at] > ',' && bytes[at] != 'D' && bytes[at] != 'd';
    }
    try {
      if (plain) {
        return JavaDoubleParser.parseDouble(bytes, from, to - from);
      }
    } catch (NumberFormatException e) {
      return reject(bytes, from, to);
    }
    Double value = number(new String(bytes, from, to - from, StandardCharsets.UTF_8));
    return value == null ? reject(bytes, from, to) : value;
  }

  private double reject(byte[] bytes, int from, int to) {
    if (badToken == null) {
      badToken = new String(bytes, from, to - from, StandardCharsets.UTF_8);
    }
    return Double.NaN;
  }

  /** The last row's numbers. */
  public double[] values() {
    return values;
  }

  /** The last row's first token that is not a number. */
  public @Nullable String badToken() {
    return badToken;
  }

  /** Whether the last row ended in a '#'. */
  public boolean commented() {
    return commented;
  }

  /** Whether any row so far had numbers with no blank between them. */
  public boolean fused() {
    return fused;
  }

  /** The length of the last token from its decimal point on; a cut row has a shorter one. */
  public int lastLength() {
    return lastLength;
  }

  /** The positive number in a text; NaN if it is absent or holds anything else. */
  public static double positive(@Nullable String text) {
    Double value = text == null ? null : number(text);
    return value != null && value > 0 ? value : Double.NaN;
  }
}
