package org.optbias.internal.formula;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The functions and constants that an expression may name. */
final class Functions {
  private Functions() {}

  /** The constant of that name, or NaN. The short names are those of PLUMED's own parser. */
  static double constant(String name) {
    return switch (name) {
      case "pi", "PI" -> Math.PI;
      case "e" -> Math.E;
      case "pi_2" -> Math.PI / 2;
      case "pi_4" -> Math.PI / 4;
      case "ln2" -> Math.log(2);
      case "ln10" -> Math.log(10);
      case "log2e" -> 1 / Math.log(2);
      case "log10e" -> 1 / Math.log(10);
      case "sqrt2" -> Math.sqrt(2);
      case "sqrt1_2" -> Math.sqrt(0.5);
      default -> Double.NaN;
    };
  }

  static @Nullable DoubleUnaryOperator unary(String name) {
    return switch (name) {
      case "abs" -> Math::abs;
      case "sqrt" -> Math::sqrt;
      case "exp" -> Math::exp;
      case "log", "ln" -> Math::log;
      case "log10" -> Math::log10;
      case "sin" -> Math::sin;
      case "cos" -> Math::cos;
      case "tan" -> Math::tan;
      case "sec" -> x -> 1 / Math.cos(x);
      case "asin" -> Math::asin;
      case "acos" -> Math::acos;
      case "atan" -> Math::atan;
      case "sinh" -> Math::sinh;
      case "cosh" -> Math::cosh;
      case "tanh" -> Math::tanh;
      case "floor" -> Math::floor;
      case "ceil" -> Math::ceil;
      case "sign" -> Math::signum;
      case "step" -> x -> x >= 0 ? 1 : 0;
      default -> null;
    };
  }

  static @Nullable DoubleBinaryOperator binary(String name) {
    return switch (name) {
      case "atan2" -> Math::atan2;
      case "hypot" -> Math::hypot;
      case "min" -> Math::min;
      case "max" -> Math::max;
      case "pow" -> Math::pow;
      case "mod" -> (x, y) -> x - y * Math.floor(x / y);
      default -> null;
    };
  }
}
