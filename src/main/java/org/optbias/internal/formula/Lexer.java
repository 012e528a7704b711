package org.optbias.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits an expression into numbers, names and operators. */
public final class Lexer {
  /** What a token is. */
  public enum Kind {
    NUMBER,
    CV,
    WORD,
    SYMBOL,
    END
  }

  /**
   * A token.
   *
   * @param kind what it is
   * @param text its spelling, without quotes
   * @param column where it starts, counted from 1
   */
  public record Token(Kind kind, String text, int column) {}

  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern WORD = Pattern.compile("[\\p{L}_@][\\p{L}\\d_.]*");
  private static final List<String> PAIRS = List.of("<=", ">=", "==", "!=", "&&", "||", "**");

  private Lexer() {}

  /** The tokens of a text. Known names come first, the longest of them, whatever they contain. */
  public static List<Token> tokens(String text, List<String> names) {
    List<Token> tokens = new ArrayList<>();
    int at = 0;
    while (at < text.length()) {
      char first = text.charAt(at);
      int close = first == '"' || first == '\'' || first == '`' ? text.indexOf(first, at + 1) : -1;
      if (Character.isWhitespace(first)) {
        at++;
      } else if (close > 0) {
        tokens.add(new Token(Kind.CV, text.substring(at + 1, close), at + 1));
        at = close + 1;
      } else {
        Token token = next(text, at, names);
        tokens.add(token);
        at += token.text().length();
      }
    }
    tokens.add(new Token(Kind.END, "", text.length() + 1));
    return tokens;
  }

  private static Token next(String text, int at, List<String> names) {
    String number = match(NUMBER, text, at);
    String word = match(WORD, text, at);
    String known = "";
    for (String name : names) {
      if (name.length() > known.length()
          && text.startsWith(name, at)
          && ends(text, at + name.length())) {
        known = name;
      }
    }
    boolean call = known.equals(word) && text.startsWith("(", at + word.length());
    if (known.length() > number.length() && !call) {
      return new Token(Kind.CV, known, at + 1);
    }
    if (!number.isEmpty()) {
      return new Token(Kind.NUMBER, number, at + 1);
    }
    if (!word.isEmpty()) {
      return new Token(Kind.WORD, word, at + 1);
    }
    String pair = text.substring(at, Math.min(text.length(), at + 2));
    return new Token(Kind.SYMBOL, PAIRS.contains(pair) ? pair : pair.substring(0, 1), at + 1);
  }

  private static boolean ends(String text, int at) {
    return at == text.length()
        || !(Character.isLetterOrDigit(text.charAt(at)) || "_.".indexOf(text.charAt(at)) >= 0);
  }

  private static String match(Pattern pattern, String text, int at) {
    Matcher matcher = pattern.matcher(text).region(at, text.length());
    return matcher.lookingAt() ? matcher.group() : "";
  }
}
