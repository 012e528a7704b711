package org.optbias.internal.format.plumed;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Picks the actions of a run's PLUMED input that belong in the input for the biased run. */
public final class InputFilter {
  /** Actions that write, analyse or steer the old run. */
  private static final Pattern DROPPED =
      Pattern.compile(
          "PRINT.*|DUMP.*|OUTPUT_.*|FLUSH|RESTART|COMMITTOR|DEBUG|UPDATE_IF|RANDOM_EXCHANGES|EFFECTIVE_ENERGY_DRIFT"
              + "|REWEIGHT_.*|HISTOGRAM|AVERAGE|ACCUMULATE|COLLECT.*|CONVERT_TO_FES|WHAM.*|ECV_.*|OPT_.*|BF_.*|TD_.*|VES_.*");

  private static final Pattern NAME_BREAK = Pattern.compile("[=,{}\\s]+");

  private InputFilter() {}

  /**
   * The definitions and the kept biases, in their order, without anything that needs a dropped
   * action.
   */
  public static List<Action> kept(
      PlumedInput input, List<Action> keptBiases, List<String> biasLabels) {
    Set<String> dropped = new HashSet<>();
    List<Action> kept = new ArrayList<>();
    for (Action action : input.actions()) {
      boolean bias = BiasKind.of(action) != BiasKind.NONE || biasLabels.contains(action.label());
      if (DROPPED.matcher(action.name()).matches()
          || (bias && !keptBiases.contains(action))
          || needs(action, dropped)) {
        dropped.add(action.label());
      } else {
        kept.add(action);
      }
    }
    return kept;
  }

  private static boolean needs(Action action, Set<String> labels) {
    return action.words().stream()
        .filter(word -> word.matches("(?is)(ARG|ATOM|GROUP|DATA|GRID|LOGWEIGHTS|SPECIES|PARARG).*"))
        .flatMap(word -> NAME_BREAK.splitAsStream(word).skip(1))
        .anyMatch(
            name ->
                !name.isEmpty()
                    && (name.startsWith("*.")
                        ? name.contains("bias")
                        : labels.contains(name.replaceFirst("\\..*", ""))));
  }
}
