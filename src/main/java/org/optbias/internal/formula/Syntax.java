package org.optbias.internal.formula;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * A parsed expression, as a tree that can be evaluated or written in another language.
 *
 * @param operator a symbol such as {@code +} or {@code <=}, a word such as {@code and}, the name of
 *     a function, or one of this class's constants
 * @param operands its operands
 * @param value its value at a point; 1 or 0 for a condition
 * @param condition whether it is a truth value
 * @param cvs the axes that it depends on
 */
public record Syntax(
    String operator, List<Syntax> operands, Expression value, boolean condition, BitSet cvs) {
  /** The operator of a number. */
  public static final String NUMBER = "number";

  /** The operator of a bare CV. */
  public static final String CV = "cv";

  /** The operator of a minus sign. */
  public static final String NEGATION = "negation";

  /** The operator of a periodic interval, on the CV, the two ends and the period. */
  public static final String WITHIN = "within";

  static Syntax number(double number) {
    return of(NUMBER, false, z -> number);
  }

  static Syntax cv(int d) {
    Syntax cv = of(CV, false, z -> z[d]);
    cv.cvs.set(d);
    return cv;
  }

  static Syntax arithmetic(String operator, Syntax first, Syntax second) {
    Expression a = first.value;
    Expression b = second.value;
    Expression value =
        switch (operator) {
          case "+" -> z -> a.at(z) + b.at(z);
          case "-" -> z -> a.at(z) - b.at(z);
          case "*" -> z -> a.at(z) * b.at(z);
          case "/" -> z -> a.at(z) / b.at(z);
          default -> z -> Math.pow(a.at(z), b.at(z));
        };
    return of(operator, false, value, first, second);
  }

  static Syntax call(String name, DoubleUnaryOperator function, Syntax argument) {
    Expression a = argument.value;
    return of(name, false, z -> function.applyAsDouble(a.at(z)), argument);
  }

  static Syntax call(String name, DoubleBinaryOperator function, Syntax first, Syntax second) {
    Expression a = first.value;
    Expression b = second.value;
    return of(name, false, z -> function.applyAsDouble(a.at(z), b.at(z)), first, second);
  }

  static Syntax compare(String operator, Syntax first, Syntax second) {
    Expression a = first.value;
    Expression b = second.value;
    Expression value =
        switch (operator) {
          case "<" -> z -> a.at(z) < b.at(z) ? 1 : 0;
          case "<=" -> z -> a.at(z) <= b.at(z) ? 1 : 0;
          case ">" -> z -> a.at(z) > b.at(z) ? 1 : 0;
          case ">=" -> z -> a.at(z) >= b.at(z) ? 1 : 0;
          case "==" -> z -> a.at(z) == b.at(z) ? 1 : 0;
          default -> z -> a.at(z) != b.at(z) ? 1 : 0;
        };
    return of(operator, true, value, first, second);
  }

  /** The interval from one end upward to the other, on a periodic CV. */
  static Syntax within(Syntax cv, Syntax low, Syntax high, double period) {
    Expression value =
        z -> {
          double width = high.value.at(z) - low.value.at(z);
          double offset = cv.value.at(z) - low.value.at(z);
          width -= width < 0 ? period * Math.floor(width / period) : 0;
          return offset - period * Math.floor(offset / period) <= width ? 1 : 0;
        };
    return of(WITHIN, true, value, cv, low, high, number(period));
  }

  static Syntax and(Syntax first, Syntax second) {
    return of(
        "and", true, z -> first.value.at(z) != 0 && second.value.at(z) != 0 ? 1 : 0, first, second);
  }

  static Syntax or(Syntax first, Syntax second) {
    return of(
        "or", true, z -> first.value.at(z) != 0 || second.value.at(z) != 0 ? 1 : 0, first, second);
  }

  static Syntax not(Syntax inner) {
    return of("not", true, z -> 1 - inner.value.at(z), inner);
  }

  private static Syntax of(
      String operator, boolean condition, Expression value, Syntax... operands) {
    BitSet cvs = new BitSet();
    Arrays.stream(operands).forEach(operand -> cvs.or(operand.cvs));
    return new Syntax(operator, List.of(operands), value, condition, cvs);
  }
}
