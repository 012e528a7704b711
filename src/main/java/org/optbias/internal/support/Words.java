package org.optbias.internal.support;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.stream.Collectors;

/** Numbers and lists as they appear in messages, the same in every locale. */
public final class Words {
  private static final int QUOTE_LENGTH = 60;
  private static final int LIST_LENGTH = 12;
  private static final double ROUNDING = 1e-9;

  private Words() {}

  /** The value to three significant digits. */
  public static String number(double value) {
    return number(value, 3);
  }

  /** The value to the given number of significant digits, without trailing zeros. */
  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < Math.max(digits, 6)
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }

  /** A value with its standard error, unless that is not known or no more than rounding. */
  public static String plusMinus(double value, double error) {
    return number(value)
        + (error > ROUNDING * Math.max(Math.abs(value), Double.MIN_NORMAL)
            ? " +- " + number(error, 2)
            : "");
  }

  /** A fraction as a percentage. */
  public static String percent(double fraction) {
    return number(100 * fraction, 2) + "%";
  }

  /** A count with its noun, such as "1 row" or "2 rows". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** A name with a number, padded so that all names up to the last number sort in order. */
  public static String numbered(String prefix, int number, int last) {
    String digits = Integer.toString(number);
    return prefix
        + "0".repeat(Math.max(3, Integer.toString(last).length()) - digits.length())
        + digits;
  }

  /** The items with commas between them; a long list is cut. */
  public static String list(Collection<?> items) {
    String head =
        items.stream().limit(LIST_LENGTH).map(Object::toString).collect(Collectors.joining(", "));
    return items.size() > LIST_LENGTH
        ? head + " and " + (items.size() - LIST_LENGTH) + " more"
        : head;
  }

  /** The user's text in quotes, shortened and free of control characters. */
  public static String quote(String text) {
    String head = text.length() > QUOTE_LENGTH ? text.substring(0, QUOTE_LENGTH) + "..." : text;
    return "'" + head.replaceAll("\\p{Cntrl}", "?") + "'";
  }

  /** The text as one word of the shell. */
  public static String forShell(String text) {
    return text.matches("[\\w./,:=+-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
