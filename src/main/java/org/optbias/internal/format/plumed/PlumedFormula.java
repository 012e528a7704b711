package org.optbias.internal.format.plumed;

import java.util.List;
import java.util.Locale;
import org.optbias.InputException;
import org.optbias.internal.formula.Syntax;
import org.optbias.internal.support.Setting;

/** Writes an expression in the language of PLUMED's CUSTOM, which has no comparisons. */
final class PlumedFormula {
  /** The names of the first three arguments. */
  static final List<String> VARIABLES = List.of("x", "y", "z");

  private static final int LONGEST = 200_000;

  private PlumedFormula() {}

  /** The formula, which has no blanks and nothing that the user typed. */
  static String of(Syntax syntax) {
    if (syntax.cvs().isEmpty()) {
      double value = syntax.value().at(new double[0]);
      if (!Double.isFinite(value)) {
        throw new InputException(
            "the target has a constant that is not finite, which PLUMED cannot read; fit with a"
                + " plainer "
                + Setting.TARGET);
      }
      return "(" + Double.toString(value).replace('E', 'e') + ")";
    }
    Object[] operands = syntax.operands().stream().map(PlumedFormula::of).toArray();
    String formula = String.format(Locale.ROOT, template(syntax), operands);
    if (formula.length() > LONGEST) {
      throw new InputException(
          "the target nests too many comparisons to be written for PLUMED; fit with a plainer "
              + Setting.TARGET);
    }
    return formula;
  }

  /** PLUMED's step(0) is 1, its delta is 1 at 0 alone, and select(a, b, c) is b unless a is 0. */
  private static String template(Syntax syntax) {
    String operator = syntax.operator();
    return switch (operator) {
      case Syntax.CV -> VARIABLES.get(syntax.cvs().nextSetBit(0));
      case Syntax.NEGATION -> "(-%s)";
      case "+", "-", "*", "/", "^" -> "(%s" + operator + "%s)";
      case "<" -> "select(%2$s-%1$s,step(%2$s-%1$s),0)";
      case ">" -> "select(%1$s-%2$s,step(%1$s-%2$s),0)";
      case "<=" -> "step(%2$s-%1$s)";
      case ">=" -> "step(%s-%s)";
      case "==" -> "select(%s-%s,0,1)";
      case "!=" -> "select(%s-%s,1,0)";
      case "and" -> "(%s*%s)";
      case "or" -> "max(%s,%s)";
      case "not" -> "(1-%s)";
      case Syntax.WITHIN ->
          "step(%3$s-%4$s*min(0,floor((%3$s-%2$s)/%4$s))-%1$s+%4$s*floor((%1$s-%2$s)/%4$s))";
      case "ln" -> "log(%s)";
      case "log10" -> "(log(%s)/log(10))";
      case "sign" -> "(step(%1$s)-step(-%1$s))";
      case "hypot" -> "sqrt(%s^2+%s^2)";
      case "pow" -> "(%s^%s)";
      case "mod" -> "(%1$s-%2$s*floor(%1$s/%2$s))";
      default -> operator + (syntax.operands().size() == 1 ? "(%s)" : "(%s,%s)");
    };
  }
}
