package org.optbias.internal.format.plumed;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.grid.Axis;

/**
 * One action of a PLUMED input.
 *
 * @param label its label; empty if it has none
 * @param name its name, such as {@code METAD}
 * @param words its keywords and flags as typed, without the label
 */
public record Action(String label, String name, List<String> words) {
  /** Whether the value of that name is this action's, or one of its components. */
  public boolean defines(String value) {
    return !label.isEmpty()
        && (value.equals(label) || value.startsWith(label + ".") || value.startsWith(label + "_"));
  }

  /** The value of a keyword, without enclosing braces; null if the action does not have it. */
  public @Nullable String value(String keyword) {
    for (String word : words) {
      if (word.regionMatches(true, 0, keyword + "=", 0, keyword.length() + 1)) {
        return Statements.unbraced(word.substring(keyword.length() + 1));
      }
    }
    return null;
  }

  /** The entries of a keyword that holds a list; empty if the action does not have it. */
  public List<String> list(String keyword) {
    String value = value(keyword);
    return value == null
        ? List.of()
        : Statements.split(value, ",").stream().map(Statements::unbraced).toList();
  }

  /** A keyword's number; NaN if it is absent or not a number, as in a template. */
  public double number(String keyword) {
    double[] numbers = numbers(keyword);
    return numbers.length == 1 ? numbers[0] : Double.NaN;
  }

  /** A keyword's numbers; none if it is absent or holds anything else. */
  public double[] numbers(String keyword) {
    try {
      return list(keyword).stream().mapToDouble(Expression::constant).toArray();
    } catch (InputException e) {
      return new double[0];
    }
  }

  /** The files that its keywords with FILE in their names read or write. */
  public List<String> files() {
    return words.stream()
        .filter(word -> word.matches("(?is)\\w*FILE\\w*=.*"))
        .flatMap(word -> list(word.substring(0, word.indexOf('='))).stream())
        .toList();
  }

  /** The axis of its value, if its name or its keywords make that periodic. */
  public Optional<Axis> period() {
    if (name.equals("TORSION") && !hasFlag("COSINE")) {
      return Optional.of(Axis.periodic(label, "-pi", "pi"));
    }
    double[] ends = numbers("PERIODIC");
    return ends.length == 2 && ends[0] < ends[1]
        ? Optional.of(Axis.periodic(label, list("PERIODIC").get(0), list("PERIODIC").get(1)))
        : Optional.empty();
  }

  public boolean hasFlag(String flag) {
    return words.stream().anyMatch(flag::equalsIgnoreCase);
  }

  /** The action as one line of PLUMED input. */
  public String text() {
    return ((label.isEmpty() ? "" : label + ": ") + name + " " + String.join(" ", words)).strip();
  }
}
