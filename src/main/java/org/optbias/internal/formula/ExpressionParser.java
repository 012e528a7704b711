package org.optbias.internal.formula;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.optbias.InputException;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Words;

/**
 * A recursive-descent parser for the target language. From the loosest binding to the tightest:
 * {@code or}, {@code and}, {@code not}, comparisons and intervals, sums, products, signs, powers.
 */
public final class ExpressionParser {

  private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");

  private final String text;
  private final List<? extends Variable> axes;
  private final List<String> names;
  private final List<Lexer.Token> tokens;
  private final Angles angles;
  private int next;
  private int depth;

  public ExpressionParser(String text, List<? extends Variable> axes) {
    this.text = text;
    this.axes = axes;
    angles = new Angles(axes);
    names = axes.stream().map(Variable::name).toList();
    if (text.length() > Limits.EXPRESSION_LENGTH) {
      throw new InputException(
          "the expression "
              + Words.quote(text)
              + " is longer than the limit of "
              + Limits.EXPRESSION_LENGTH
              + " characters; shorten it");
    }
    tokens = Lexer.tokens(text, names);
  }

  /** The whole text as a number. */
  Expression number() {
    return whole().value();
  }

  /** The whole text as a finite number, for a parser that has no CVs. */
  double constant() {
    double value = number().at(new double[0]);
    if (!Double.isFinite(value)) {
      throw new InputException(Words.quote(text) + " is not a finite number");
    }
    return value;
  }

  /** Whether what was parsed has a number in degrees. */
  boolean hasDegrees() {
    return !angles.isEmpty();
  }

  /** The whole text as a condition. */
  public Syntax condition() {
    return checked(whole());
  }

  /**
   * The CVs that the whole text, as a condition, takes for angles by setting them against degrees.
   */
  public List<String> anglesOfCondition() {
    condition();
    return angles.named();
  }

  private Syntax whole() {
    Syntax term = disjunction();
    if (peek().kind() != Lexer.Kind.END) {
      throw error("unexpected " + Words.quote(peek().text()));
    }
    try {
      angles.check(term);
    } catch (InputException e) {
      throw new InputException("in " + Words.quote(text) + ": " + e.getMessage(), e);
    }
    return term;
  }

  private Syntax disjunction() {
    Syntax term = conjunction();
    while (accept("or", "OR", "||", "|")) {
      term = Syntax.or(checked(term), checked(conjunction()));
    }
    return term;
  }

  private Syntax conjunction() {
    Syntax term = negation();
    while (accept("and", "AND", "&&", "&")) {
      term = Syntax.and(checked(term), checked(negation()));
    }
    return term;
  }

  private Syntax negation() {
    if (accept("not", "NOT", "!")) {
      return Syntax.not(checked(nested(this::negation)));
    }
    return comparison();
  }

  /** A chain such as {@code 0<x<1} holds if each link does. */
  private Syntax comparison() {
    Syntax left = sum();
    if (accept("=")) {
      return interval(left);
    }
    Syntax chain = null;
    while (peek().kind() == Lexer.Kind.SYMBOL && COMPARISONS.contains(peek().text())) {
      String operator = tokens.get(next++).text();
      Syntax right = sum();
      Syntax link = Syntax.compare(operator, left, right);
      chain = chain == null ? link : Syntax.and(chain, link);
      left = right;
    }
    return chain == null ? left : chain;
  }

  private Syntax interval(Syntax subject) {
    Syntax low = sum();
    expect(":", "an interval is written name=low:high");
    Syntax high = sum();
    int d = subject.operator().equals(Syntax.CV) ? subject.cvs().nextSetBit(0) : -1;
    return d >= 0 && axes.get(d).periodic()
        ? Syntax.within(subject, low, high, axes.get(d).length())
        : Syntax.and(Syntax.compare("<=", low, subject), Syntax.compare("<=", subject, high));
  }

  private Syntax sum() {
    Syntax term = product();
    while (true) {
      if (accept("+")) {
        term = Syntax.arithmetic("+", term, product());
      } else if (accept("-", "\u2212")) {
        term = Syntax.arithmetic("-", term, product());
      } else {
        return term;
      }
    }
  }

  private Syntax product() {
    Syntax term = signed();
    for (String operator = peek().text(); accept("*", "/"); operator = peek().text()) {
      term = Syntax.arithmetic(operator, term, signed());
    }
    return term;
  }

  private Syntax signed() {
    if (accept("-", "\u2212")) {
      return Syntax.call(Syntax.NEGATION, x -> -x, nested(this::signed));
    }
    if (accept("+")) {
      return nested(this::signed);
    }
    Syntax base = atom();
    return accept("^", "**") ? Syntax.arithmetic("^", base, nested(this::signed)) : base;
  }

  private Syntax atom() {
    Lexer.Token token = peek();
    if (accept("(")) {
      Syntax inner = nested(this::disjunction);
      expect(")", "a bracket is not closed");
      return inner;
    }
    return switch (token.kind()) {
      case NUMBER -> {
        next++;
        double number = Double.parseDouble(token.text());
        yield accept("deg", "DEG", "degrees", "\u00b0")
            ? angles.degrees(number)
            : Syntax.number(number * (accept("pi", "PI") ? Math.PI : 1));
      }
      case CV -> variable(token.text());
      case WORD ->
          tokens.get(next + 1).text().equals("(") ? call(token.text()) : word(token.text());
      case SYMBOL -> throw error("unexpected " + Words.quote(token.text()));
      case END -> throw error("a value is missing");
    };
  }

  private Syntax word(String name) {
    double constant = Functions.constant(name);
    if (Double.isNaN(constant)) {
      return variable(name);
    }
    next++;
    return Syntax.number(constant);
  }

  private Syntax variable(String name) {
    int d = names.indexOf(name);
    if (d < 0) {
      throw error(
          axes.isEmpty()
              ? Words.quote(name) + " is not a number"
              : "unknown CV " + Words.quote(name) + "; the CVs are " + Words.list(names));
    }
    next++;
    return Syntax.cv(d);
  }

  private Syntax call(String name) {
    DoubleUnaryOperator unary = Functions.unary(name);
    DoubleBinaryOperator binary = Functions.binary(name);
    if (unary != null) {
      next += 2;
      Syntax argument = nested(this::disjunction);
      expect(")", name + " takes one argument");
      return Syntax.call(name, unary, argument);
    }
    if (binary == null) {
      throw error("unknown function " + Words.quote(name));
    }
    next += 2;
    Syntax first = nested(this::disjunction);
    expect(",", name + " takes two arguments");
    Syntax second = nested(this::disjunction);
    expect(")", name + " takes two arguments");
    return Syntax.call(name, binary, first, second);
  }

  private Syntax nested(Supplier<Syntax> rule) {
    if (++depth > Limits.EXPRESSION_DEPTH) {
      throw error("the nesting is deeper than the limit of " + Limits.EXPRESSION_DEPTH);
    }
    Syntax term = rule.get();
    depth--;
    return term;
  }

  private Syntax checked(Syntax term) {
    if (!term.condition()) {
      throw error("a number stands where a condition is needed; compare it, as in abs(x-1)<0.3");
    }
    return term;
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
