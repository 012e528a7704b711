package org.optbias.internal.format.plumed;

import java.util.ArrayList;
import java.util.List;

/** The words of a PLUMED input, which keep their braces so that they can be written again. */
final class Statements {
  private static final String DOTS = "...";

  private Statements() {}

  /** Drops comments and joins continued lines. */
  static List<List<String>> of(List<String> lines) {
    List<List<String>> statements = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    boolean continued = false;
    for (String raw : lines) {
      int comment = raw.indexOf('#');
      String line = (comment < 0 ? raw : raw.substring(0, comment)).strip();
      if (continued && line.matches("\\.\\.\\.(\\s.*)?")) {
        continued = false;
      } else if (line.endsWith(DOTS) && line.matches("(.*\\s)?\\.\\.\\.")) {
        // The dots may also end any inner line of a continued action.
        continued = true;
        text.append(' ').append(line, 0, line.length() - DOTS.length());
      } else {
        text.append(' ').append(line);
      }
      if (!continued) {
        statements.add(split(text.toString(), ""));
        text.setLength(0);
      }
    }
    statements.add(split(text.toString(), ""));
    statements.removeIf(List::isEmpty);
    return statements;
  }

  /** Splits at blanks and at the given characters, outside braces. */
  static List<String> split(String text, String separators) {
    List<String> words = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int at = 0; at <= text.length(); at++) {
      char c = at < text.length() ? text.charAt(at) : ' ';
      depth += c == '{' ? 1 : c == '}' ? -1 : 0;
      boolean separates = Character.isWhitespace(c) || separators.indexOf(c) >= 0;
      if (separates && (depth <= 0 || at == text.length())) {
        if (at > start) {
          words.add(text.substring(start, at));
        }
        start = at + 1;
      }
    }
    return words;
  }

  /** The text without its outermost braces, which PLUMED takes off wherever they stand. */
  static String unbraced(String text) {
    StringBuilder plain = new StringBuilder();
    int depth = 0;
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      depth -= c == '}' ? 1 : 0;
      if (depth > 0 || (c != '{' && c != '}')) {
        plain.append(c);
      }
      depth += c == '{' ? 1 : 0;
    }
    return plain.toString().strip();
  }
}
