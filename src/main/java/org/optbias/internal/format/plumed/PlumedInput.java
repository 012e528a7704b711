package org.optbias.internal.format.plumed;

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
 * A PLUMED input with its INCLUDEs resolved. One whose file is missing stays among the actions.
 *
 * @param file the top file
 * @param actions the actions in order
 * @param included the files that it includes
 * @param search where the files are that it names
 */
public record PlumedInput(Path file, List<Action> actions, Set<Path> included, FileSearch search) {
  private static final String REPLICAS = "@replicas:";

  /** An input that was run in its own folder. */
  public PlumedInput(Path file, List<Action> actions, Set<Path> included) {
    this(file, actions, included, FileSearch.beside(file));
  }

  /** Reads an input that was run in its own folder. */
  public static PlumedInput read(Path file, Notes notes) {
    return read(file, FileSearch.beside(file), notes);
  }

  /** Reads an input as one replica saw it, from the folder in which that worked. */
  public static PlumedInput read(Path file, FileSearch search, Notes notes) {
    PlumedInput input = new PlumedInput(file, new ArrayList<>(), new LinkedHashSet<>(), search);
    input.append(file, 0, notes);
    return input.withActions(input.actions);
  }

  /** The same input with other actions. */
  public PlumedInput withActions(List<Action> others) {
    return new PlumedInput(file, List.copyOf(others), included, search);
  }

  private void append(Path part, int depth, Notes notes) {
    if (depth > Limits.INCLUDE_DEPTH) {
      throw new InputException(
          part
              + ": INCLUDE nests deeper than the limit of "
              + Limits.INCLUDE_DEPTH
              + "; check that no file includes itself");
    }
    for (List<String> words : Statements.of(Lines.head(part, Integer.MAX_VALUE))) {
      Action action = search.replica() < 0 ? action(words) : pick(action(words), search.replica());
      String name = action.value("FILE");
      if (action.name().equals("ENDPLUMED")) {
        return;
      } else if (action.name().equals("INCLUDE") && name != null) {
        include(part, action, name, depth, notes);
      } else {
        actions.add(action);
      }
    }
  }

  private void include(Path part, Action action, String name, int depth, Notes notes) {
    // "../plumed.dat" must not come to mean the file that names it.
    Optional<Path> found =
        search.asTyped(name).or(() -> search.find(name).filter(other -> !isSame(other, part)));
    if (found.isEmpty()) {
      actions.add(action);
      notes.warn(
          part
              + " includes "
              + Words.quote(name)
              + ", which is not there. Any units, CVs or biases"
              + " that it defines are unknown; put it beside the input.");
      return;
    }
    if (search.asTyped(name).isEmpty()) {
      notes.remark(
          found.get() + " is taken for " + Words.quote(name) + ", which " + part + " includes.");
    }
    included.add(found.get().toAbsolutePath().normalize());
    append(found.get(), depth + 1, notes);
  }

  private static boolean isSame(Path first, Path second) {
    return first.toAbsolutePath().normalize().equals(second.toAbsolutePath().normalize());
  }

  /** The file that an action names, if it can be found. */
  public Optional<Path> resolve(String name) {
    return search.find(name);
  }

  /** A comment line. PLUMED matches braces even in comments, so the text must have none. */
  public static String comment(String text) {
    return "# " + text.replaceAll("[\\p{Cntrl}{}]", " ");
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
    return withActions(actions.stream().map(action -> pick(action, replica)).toList());
  }

  private static Action pick(Action action, int replica) {
    List<String> words = action.words().stream().map(word -> pick(word, replica)).toList();
    return new Action(action.label(), action.name(), words);
  }

  private static String pick(String word, int replica) {
    int at = word.indexOf('=') + 1;
    String value = Statements.unbraced(word.substring(at));
    if (at == 0 || !value.startsWith(REPLICAS)) {
      return word;
    }
    List<String> options = Statements.split(value.substring(REPLICAS.length()), ",");
    return replica < options.size() ? word.substring(0, at) + options.get(replica) : word;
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
