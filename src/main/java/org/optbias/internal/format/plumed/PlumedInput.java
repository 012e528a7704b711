package org.optbias.internal.format.plumed;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.optbias.InputException;
import org.optbias.internal.files.Lines;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/**
 * A PLUMED input with its INCLUDEs resolved.
 *
 * @param file the top file
 * @param actions the actions in order
 * @param included the files that it includes
 */
public record PlumedInput(Path file, List<Action> actions, Set<Path> included) {
  private static final String REPLICAS = "@replicas:";

  /** Reads an input. */
  public static PlumedInput read(Path file, Notes notes) {
    List<Action> actions = new ArrayList<>();
    Set<Path> included = new LinkedHashSet<>();
    append(file, file, 0, actions, included, notes);
    return new PlumedInput(file, List.copyOf(actions), included);
  }

  private static void append(
      Path top, Path file, int depth, List<Action> actions, Set<Path> included, Notes notes) {
    if (depth > Limits.INCLUDE_DEPTH) {
      throw new InputException(
          file
              + ": INCLUDE nests deeper than the limit of "
              + Limits.INCLUDE_DEPTH
              + "; check that no file includes itself");
    }
    for (List<String> words : statements(Lines.head(file, Integer.MAX_VALUE))) {
      Action action = action(words);
      String name = action.value("FILE");
      if (action.name().equals("ENDPLUMED")) {
        return;
      } else if (!action.name().equals("INCLUDE") || name == null) {
        actions.add(action);
      } else if (isFile(top, name)) {
        included.add(top.resolveSibling(name).toAbsolutePath().normalize());
        append(top, top.resolveSibling(name), depth + 1, actions, included, notes);
      } else {
        notes.warn(
            file
                + " includes "
                + Words.quote(name)
                + ", which is not there. Any units, CVs or biases"
                + " that it defines are unknown; put it beside the input.");
      }
    }
  }

  private static boolean isFile(Path beside, String name) {
    try {
      return Files.isRegularFile(beside.resolveSibling(name));
    } catch (InvalidPathException e) {
      return false;
    }
  }

  /** The file that an action names, if it lies where PLUMED would look for it. */
  public Optional<Path> resolve(String name) {
    return isFile(file, name) ? Optional.of(file.resolveSibling(name)) : Optional.empty();
  }

  /** A comment line. PLUMED matches braces even in comments, so the text must have none. */
  public static String comment(String text) {
    return "# " + text.replaceAll("[\\p{Cntrl}{}]", " ");
  }

  /** Joins continued lines and drops comments. */
  private static List<List<String>> statements(List<String> lines) {
    List<List<String>> statements = new ArrayList<>();
    StringBuilder open = null;
    for (String raw : lines) {
      String line = raw.replaceFirst("#.*", "").strip();
      if (open != null && line.matches("\\.\\.\\.(\\s.*)?")) {
        statements.add(words(open.toString()));
        open = null;
      } else if (open != null) {
        open.append(' ').append(line);
      } else if (line.matches("(.*\\s)?\\.\\.\\.")) {
        open = new StringBuilder(line.substring(0, line.length() - 3));
      } else {
        statements.add(words(line));
      }
    }
    statements.removeIf(List::isEmpty);
    return statements;
  }

  /** Splits at blanks outside braces. */
  private static List<String> words(String text) {
    List<String> words = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int at = 0; at <= text.length(); at++) {
      char c = at < text.length() ? text.charAt(at) : ' ';
      depth += c == '{' ? 1 : c == '}' ? -1 : 0;
      if (Character.isWhitespace(c) && (depth <= 0 || at == text.length())) {
        if (at > start) {
          words.add(text.substring(start, at));
        }
        start = at + 1;
      }
    }
    return words;
  }

  private static Action action(List<String> statement) {
    List<String> words = new ArrayList<>(statement);
    String label = "";
    if (words.get(0).endsWith(":") && words.size() > 1) {
      label = words.remove(0).replaceFirst(":$", "");
    }
    String name = words.remove(0).toUpperCase(Locale.ROOT);
    String keyword = new Action(label, name, words).value("LABEL");
    words.removeIf(word -> word.regionMatches(true, 0, "LABEL=", 0, 6));
    return new Action(keyword == null ? label : keyword, name, List.copyOf(words));
  }

  /**
   * The input as the replica with this number sees it, with its {@code @replicas:} lists resolved.
   */
  public PlumedInput forReplica(int replica) {
    List<Action> resolved = new ArrayList<>();
    for (Action action : actions) {
      List<String> words = action.words().stream().map(word -> pick(word, replica)).toList();
      resolved.add(new Action(action.label(), action.name(), words));
    }
    return new PlumedInput(file, resolved, included);
  }

  private static String pick(String word, int replica) {
    int at = word.indexOf("=" + REPLICAS);
    if (at < 0) {
      return word;
    }
    String list = word.substring(at + 1 + REPLICAS.length());
    List<String> options =
        list.startsWith("{") && list.endsWith("}")
            ? words(list.substring(1, list.length() - 1))
            : List.of(list.split(","));
    if (options.size() == 1) {
      options = List.of(options.get(0).split(","));
    }
    return replica < options.size() ? word.substring(0, at + 1) + options.get(replica) : word;
  }

  /** The action with this label. */
  public Optional<Action> labelled(String label) {
    return actions.stream().filter(action -> action.label().equals(label)).findFirst();
  }

  /** Whether any action defines the value of that name. */
  public boolean defines(String value) {
    return actions.stream().anyMatch(action -> action.defines(value));
  }

  /** The actions with this name. */
  public List<Action> named(String name) {
    return actions.stream().filter(action -> action.name().equals(name)).toList();
  }

  /** The actions that bias the dynamics. */
  public List<Action> biases() {
    return actions.stream().filter(action -> BiasKind.of(action) != BiasKind.NONE).toList();
  }

  /** The unit of length, as UNITS spells it. */
  public String lengthUnit() {
    return named("UNITS").stream()
        .flatMap(action -> action.list("LENGTH").stream())
        .findFirst()
        .orElse("nm");
  }

  /** The units that the input sets; PLUMED's defaults if it has no UNITS. */
  public Units units() {
    for (Action action : named("UNITS")) {
      return new Units(
          Objects.requireNonNullElse(action.value("ENERGY"), Units.DEFAULT.energy()),
          Objects.requireNonNullElse(action.value("TIME"), Units.DEFAULT.time()),
          action.hasFlag("NATURAL"));
    }
    return Units.DEFAULT;
  }
}
