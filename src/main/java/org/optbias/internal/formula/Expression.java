package org.optbias.internal.formula;

import java.util.Arrays;
import java.util.List;
import org.optbias.InputException;
import org.optbias.internal.support.Words;

/** Arithmetic on CVs, parsed from the user's text. A true condition is 1 and a false one 0. */
@FunctionalInterface
public interface Expression {
  /** The value at a point whose entries follow the axes that the text was parsed with. */
  double at(double[] point);

  /** Parses arithmetic on the given CVs. */
  static Expression parse(String text, List<? extends Variable> axes) {
    return new ExpressionParser(text, axes).number();
  }

  /** A finite number in PLUMED's syntax: {@code 0.5}, {@code -pi}, {@code 2pi}, {@code pi/2}. */
  static double constant(String text) {
    ExpressionParser parser = new ExpressionParser(text, List.of());
    double value = parser.constant();
    if (parser.hasDegrees()) {
      throw new InputException(Words.quote(text) + " is an angle, and none belongs here");
    }
    return value;
  }

  /** Numbers with commas between them. */
  static double[] constants(String text) {
    return Arrays.stream(text.split(",", -1)).mapToDouble(Expression::constant).toArray();
  }
}
