package org.optbias.internal.format.plumed;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** Picks the actions of a run's PLUMED input that belong in the input for the biased run. */
public final class InputFilter {
  /** Actions that write, or steer the old run, and have no value. */
  private static final Pattern WRITING =
      Pattern.compile(
          "PRINT.*|DUMP.*|OUTPUT_.*|FLUSH|RESTART|COMMITTOR|DEBUG|UPDATE_IF|RANDOM_EXCHANGES"
              + "|EFFECTIVE_ENERGY_DRIFT|_SET_SUFFIX");

  /** Actions that analyse the old run, serve its bias, or take its values from a file. */
  private static final Pattern ANALYSING =
      Pattern.compile(
          "REWEIGHT_.*|HISTOGRAM|AVERAGE|ACCUMULATE|COLLECT.*|CONVERT_TO_FES|WHAM.*|ECV_.*|OPT_.*"
              + "|BF_.*|TD_.*|VES_.*|READ");

  /** The keywords that name other actions. */
  private static final Pattern REFERRING =
      Pattern.compile(
          "(?is)(ARG|ATOM|GROUP|DATA(?!DIR)|GRID\\d*=|LOGWEIGHTS|SPECIES|PARARG|WEIGHTS|HEIGHTS|MASK"
              + "|VALUES|MATRIX|CLUSTERS|BIAS=).*");

  /** The values that PLUMED makes of what the engine passes. */
  private static final Set<String> FROM_ENGINE =
      Set.of("posx", "posy", "posz", "Box", "Masses", "Charges", "Energy", "timestep", "kBT");

  /** What follows a label in the name of a bias's value. */
  private static final List<String> COMPONENTS =
      List.of(
          "",
          ".bias",
          ".rbias",
          ".rct",
          ".work",
          ".force2",
          ".acc",
          ".maxbias",
          ".transbias",
          ".pace",
          ".nlker",
          ".nlsteps",
          ".zed",
          ".neff",
          ".nker",
          ".ene",
          "_bias",
          "_force2");

  private final List<Action> kept = new ArrayList<>();
  private final List<Action> dropped = new ArrayList<>();

  private InputFilter() {}

  /**
   * The definitions and the kept biases, in their order, without anything that needs a dropped
   * action. An INCLUDE among them is one whose file is missing.
   */
  public static List<Action> kept(
      PlumedInput input, List<Action> keptBiases, List<String> biasLabels) {
    InputFilter filter = new InputFilter();
    for (Action action : input.actions()) {
      boolean bias = BiasKind.of(action) != BiasKind.NONE || biasLabels.contains(action.label());
      if (!WRITING.matcher(action.name()).matches()) {
        boolean drop =
            ANALYSING.matcher(action.name()).matches()
                || (bias && !keptBiases.contains(action))
                || filter.lacksArgument(action);
        (drop ? filter.dropped : filter.kept).add(action);
      }
    }
    return filter.kept;
  }

  /** The action behind a value: of {@code d} and {@code d_2}, the second has {@code d_2.x}. */
  public static Optional<Action> owner(String value, List<Action> actions) {
    return actions.stream()
        .filter(action -> action.defines(value))
        .max(Comparator.comparingInt(action -> action.label().length()));
  }

  private boolean lacksArgument(Action action) {
    for (String word : action.words()) {
      int equals = word.indexOf('=');
      if (equals > 0 && REFERRING.matcher(word).matches()) {
        String keyword = word.substring(0, equals);
        boolean values = keyword.matches("(?i)ARG\\d*");
        if (action.list(keyword).stream().anyMatch(name -> isLost(name, values))) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isLost(String name, boolean isValue) {
    if (name.startsWith("(")) {
      return matchesDropped(name);
    }
    if (name.startsWith("*")) {
      return matchesDropped(name.replace(".", "\\.").replace("*", ".*"));
    }
    Optional<Action> owner = owner(name, Stream.concat(kept.stream(), dropped.stream()).toList());
    if (owner.isPresent()) {
      return dropped.contains(owner.get());
    }
    // PLUMED numbers the actions that have no label, and the numbers shift when some are dropped.
    return isValue
        && (name.matches("@\\d.*")
            || (!FROM_ENGINE.contains(name)
                && !name.startsWith("@")
                && kept.stream().noneMatch(action -> action.name().equals("INCLUDE"))));
  }

  /** Whether a regular expression takes in a value of a dropped action, or can take in no other. */
  private boolean matchesDropped(String regex) {
    Pattern pattern;
    try {
      pattern = Pattern.compile(regex.replaceAll("\\[:(digit|alpha|alnum|upper|lower):]", "\\\\w"));
    } catch (PatternSyntaxException e) {
      return !dropped.isEmpty();
    }
    return dropped.stream()
            .flatMap(action -> COMPONENTS.stream().map(part -> labelOf(action) + part))
            .anyMatch(value -> pattern.matcher(value).matches())
        || (!dropped.isEmpty() && kept.stream().noneMatch(action -> mayMatch(pattern, action)));
  }

  /** An action's components are unknown, but a match of one must get past its label. */
  private static boolean mayMatch(Pattern pattern, Action action) {
    return Stream.of("", ".", "_")
        .anyMatch(
            part -> {
              Matcher matcher = pattern.matcher(labelOf(action) + part);
              return matcher.matches() || (!part.isEmpty() && matcher.hitEnd());
            });
  }

  private static String labelOf(Action action) {
    return action.label().isEmpty() ? "@0" : action.label();
  }
}
