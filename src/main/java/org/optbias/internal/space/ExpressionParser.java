package org.optbias.internal.space;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.text.Limits;
import org.optbias.internal.text.Words;

/**
 * A recursive-descent parser for the target language. From the loosest binding to the tightest:
 * {@code or}, {@code and}, {@code not}, comparisons and intervals, sums, products, signs, powers.
 */
final class ExpressionParser {
  /** A parsed part: its value, whether that is a truth value, and its axis if it is a bare CV. */
  private record Term(Expression value, boolean condition, @Nullable Axis axis) {}

  private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");

  private final String text;
  private final List<Axis> axes;
  private final List<Lexer.Token> tokens;
  private int next;
  private int depth;

  ExpressionParser(String text, List<Axis> axes) {
    this.text = text;
    this.axes = axes;
    if (text.length() > Limits.EXPRESSION_LENGTH) {
      throw new InputException(
          "the expression "
              + Words.quote(text)
              + " is longer than the limit of "
              + Limits.EXPRESSION_LENGTH
              + " characters; shorten it");
    }
    tokens = Lexer.tokens(text, Axis.names(axes));
  }

  /** The whole text as a number. */
  Expression number() {
    return whole().value();
  }

  /** The whole text as a condition. */
  Expression condition() {
    return truth(whole());
  }

  private Term whole() {
    Term term = disjunction();
    if (peek().kind() != Lexer.Kind.END) {
      throw error("unexpected " + Words.quote(peek().text()));
    }
    return term;
  }

  private Term disjunction() {
    Term term = conjunction();
    while (accept("or", "OR", "||", "|")) {
      Expression left = truth(term);
      Expression right = truth(conjunction());
      term = test(z -> left.at(z) != 0 || right.at(z) != 0 ? 1 : 0);
    }
    return term;
  }

  private Term conjunction() {
    Term term = negation();
    while (accept("and", "AND", "&&", "&")) {
      term = both(truth(term), truth(negation()));
    }
    return term;
  }

  private Term negation() {
    if (accept("not", "NOT", "!")) {
      Expression inner = truth(nested(this::negation));
      return test(z -> 1 - inner.at(z));
    }
    return comparison();
  }

  /** A chain such as {@code 0<x<1} holds if each link does. */
  private Term comparison() {
    Term left = sum();
    if (accept("=")) {
      return interval(left);
    }
    Term chain = null;
    while (peek().kind() == Lexer.Kind.SYMBOL && COMPARISONS.contains(peek().text())) {
      String operator = tokens.get(next++).text();
      Term right = sum();
      Term link = compare(operator, left.value(), right.value());
      chain = chain == null ? link : both(chain.value(), link.value());
      left = right;
    }
    return chain == null ? left : chain;
  }

  private static Term compare(String operator, Expression left, Expression right) {
    return test(
        switch (operator) {
          case "<" -> z -> left.at(z) < right.at(z) ? 1 : 0;
          case "<=" -> z -> left.at(z) <= right.at(z) ? 1 : 0;
          case ">" -> z -> left.at(z) > right.at(z) ? 1 : 0;
          case ">=" -> z -> left.at(z) >= right.at(z) ? 1 : 0;
          case "==" -> z -> left.at(z) == right.at(z) ? 1 : 0;
          default -> z -> left.at(z) != right.at(z) ? 1 : 0;
        });
  }

  private Term interval(Term subject) {
    Expression low = sum().value();
    expect(":", "an interval is written name=low:high");
    Expression high = sum().value();
    Expression value = subject.value();
    Axis axis = subject.axis();
    if (axis == null || !axis.periodic()) {
      return both(compare("<=", low, value).value(), compare("<=", value, high).value());
    }
    double period = axis.length();
    return test(
        z -> {
          double width = high.at(z) - low.at(z);
          double offset = value.at(z) - low.at(z);
          width -= width < 0 ? period * Math.floor(width / period) : 0;
          return offset - period * Math.floor(offset / period) <= width ? 1 : 0;
        });
  }

  private Term sum() {
    Term term = product();
    while (true) {
      Expression left = term.value();
      if (accept("+")) {
        Expression right = product().value();
        term = value(z -> left.at(z) + right.at(z));
      } else if (accept("-", "\u2212")) {
        Expression right = product().value();
        term = value(z -> left.at(z) - right.at(z));
      } else {
        return term;
      }
    }
  }

  private Term product() {
    Term term = signed();
    while (true) {
      Expression left = term.value();
      if (accept("*")) {
        Expression right = signed().value();
        term = value(z -> left.at(z) * right.at(z));
      } else if (accept("/")) {
        Expression right = signed().value();
        term = value(z -> left.at(z) / right.at(z));
      } else {
        return term;
      }
    }
  }

  private Term signed() {
    if (accept("-", "\u2212")) {
      Expression inner = nested(this::signed).value();
      return value(z -> -inner.at(z));
    }
    if (accept("+")) {
      return nested(this::signed);
    }
    Term base = atom();
    if (!accept("^", "**")) {
      return base;
    }
    Expression left = base.value();
    Expression exponent = nested(this::signed).value();
    return value(z -> Math.pow(left.at(z), exponent.at(z)));
  }

  private Term atom() {
    Lexer.Token token = peek();
    if (accept("(")) {
      Term inner = nested(this::disjunction);
      expect(")", "a bracket is not closed");
      return inner;
    }
    return switch (token.kind()) {
      case NUMBER -> {
        next++;
        double number = Double.parseDouble(token.text()) * (accept("pi", "PI") ? Math.PI : 1);
        yield value(z -> number);
      }
      case CV -> variable(token.text());
      case WORD ->
          tokens.get(next + 1).text().equals("(") ? call(token.text()) : word(token.text());
      case SYMBOL -> throw error("unexpected " + Words.quote(token.text()));
      case END -> throw error("a value is missing");
    };
  }

  private Term word(String name) {
    double constant = Functions.constant(name);
    if (Double.isNaN(constant)) {
      return variable(name);
    }
    next++;
    return value(z -> constant);
  }

  private Term variable(String name) {
    int d = Axis.names(axes).indexOf(name);
    if (d < 0) {
      throw error(
          axes.isEmpty()
              ? Words.quote(name) + " is not a number"
              : "unknown CV "
                  + Words.quote(name)
                  + "; the CVs are "
                  + Words.list(Axis.names(axes)));
    }
    next++;
    return new Term(z -> z[d], false, axes.get(d));
  }

  private Term call(String name) {
    DoubleUnaryOperator unary = Functions.unary(name);
    DoubleBinaryOperator binary = Functions.binary(name);
    if (unary != null) {
      next += 2;
      Expression argument = nested(this::disjunction).value();
      expect(")", name + " takes one argument");
      return value(z -> unary.applyAsDouble(argument.at(z)));
    }
    if (binary == null) {
      throw error("unknown function " + Words.quote(name));
    }
    next += 2;
    Expression first = nested(this::disjunction).value();
    expect(",", name + " takes two arguments");
    Expression second = nested(this::disjunction).value();
    expect(")", name + " takes two arguments");
    return value(z -> binary.applyAsDouble(first.at(z), second.at(z)));
  }

  private Term nested(Supplier<Term> rule) {
    if (++depth > Limits.EXPRESSION_DEPTH) {
      throw error("the nesting is deeper than the limit of " + Limits.EXPRESSION_DEPTH);
    }
    Term term = rule.get();
    depth--;
    return term;
  }

  private Expression truth(Term term) {
    if (!term.condition()) {
      throw error("a number stands where a condition is needed; compare it, as in abs(x-1)<0.3");
    }
    return term.value();
  }

  private static Term both(Expression left, Expression right) {
    return test(z -> left.at(z) != 0 && right.at(z) != 0 ? 1 : 0);
  }

  private static Term test(Expression expression) {
    return new Term(expression, true, null);
  }

  private static Term value(Expression expression) {
    return new Term(expression, false, null);
  }

  private Lexer.Token peek() {
    return tokens.get(next);
  }

  private boolean accept(String... spellings) {
    if (peek().kind() != Lexer.Kind.CV && Arrays.asList(spellings).contains(peek().text())) {
      next++;
      return true;
    }
    return false;
  }

  private void expect(String symbol, String hint) {
    if (!accept(symbol)) {
      throw error("expected '" + symbol + "' (" + hint + ")");
    }
  }

  private InputException error(String cause) {
    return new InputException(
        "in " + Words.quote(text) + " at character " + peek().column() + ": " + cause);
  }
}
