package org.optbias.internal.plot;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Words;

/** Round values for an axis, and their texts. */
final class Ticks {
  static final String RAISED = "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079\u207b";
  static final String LOWERED = "0123456789\u2212";
  private static final double SLACK = 1e-6;

  private Ticks() {}

  /** The least round step that cuts a span into no more than so many parts. */
  static double step(double span, int parts) {
    double power = Math.pow(10, Math.floor(Math.log10(span / parts)));
    double least = span / parts / power * (1 - SLACK);
    return power * (least <= 1 ? 1 : least <= 2 ? 2 : least <= 5 ? 5 : 10);
  }

  /** The same for degrees, where a wide span is cut into parts of a turn. */
  static double stepInDegrees(double span, int parts) {
    return DoubleStream.of(30, 45, 90, 180)
        .filter(step -> span / parts > 20 && span / parts <= step * (1 + SLACK))
        .findFirst()
        .orElse(step(span, parts));
  }

  /** The multiples of a step from one value to another. */
  static double[] multiples(double low, double high, double step) {
    double first = Math.ceil(low / step - 1e-3);
    int count = (int) Math.max(0, Math.floor(high / step + 1e-3) - first + 1);
    return Fields.of(count, k -> (first + k) * step + 0.0);
  }

  /** The given digits times each power of ten, from one positive value to another. */
  static double[] decades(double low, double high, int... digits) {
    return IntStream.rangeClosed(
            (int) Math.floor(Math.log10(low)), (int) Math.ceil(Math.log10(high)))
        .boxed()
        .flatMapToDouble(
            power -> Arrays.stream(digits).mapToDouble(digit -> digit * Math.pow(10, power)))
        .filter(value -> value >= low * (1 - SLACK) && value <= high * (1 + SLACK))
        .toArray();
  }

  /** From three to about so many round values for a logarithmic axis. */
  static double[] logarithmic(double low, double high, int most) {
    double[] powers = decades(low, high, 1);
    if (powers.length >= 3) {
      int every = (powers.length + most - 1) / most;
      return Arrays.stream(powers)
          .filter(value -> Math.round(Math.log10(value)) % every == 0)
          .toArray();
    }
    double[] finer = decades(low, high, 1, 2, 5);
    return finer.length > most
        ? decades(low, high, 1, 3)
        : finer.length >= 3 ? finer : multiples(low, high, step(high - low, most - 1));
  }

  /**
   * A number as it is printed: with a true minus sign, and a raised power of ten if it needs one.
   */
  static String text(double value, int digits) {
    String plain = Words.number(value, digits);
    return plain.contains("e") || Math.abs(value) >= 1e6
        ? withPower(value, digits)
        : plain.replace('-', '\u2212');
  }

  /** Texts of numbers with zeros added, so that all have as many decimals as the longest. */
  static List<String> aligned(List<String> texts) {
    ToIntFunction<String> decimals =
        text -> text.contains(".") ? text.length() - 1 - text.indexOf('.') : 0;
    int most = texts.stream().mapToInt(decimals).max().orElse(0);
    return texts.stream()
        .map(
            text ->
                text
                    + (most == 0 || text.contains(".") ? "" : ".")
                    + "0".repeat(most - decimals.applyAsInt(text)))
        .toList();
  }

  /** A number with a raised power of ten. */
  static String withPower(double value, int digits) {
    if (value == 0) {
      return "0";
    }
    int power = (int) Math.floor(Math.log10(Math.abs(value)) + 1e-9);
    String factor = text(value / Math.pow(10, power), digits);
    StringBuilder text = new StringBuilder(factor.equals("1") ? "10" : factor + "\u00d710");
    for (char digit : Integer.toString(power).replace('-', '\u2212').toCharArray()) {
      text.append(RAISED.charAt(LOWERED.indexOf(digit)));
    }
    return text.toString();
  }
}
