package org.optbias.internal.reweight;

import java.nio.file.Path;
import java.util.List;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.BiasKind;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.format.plumed.RunLog;
import org.optbias.internal.read.Descriptions;
import org.optbias.internal.read.UnreadHills;
import org.optbias.internal.support.Words;

/**
 * Doubts a trajectory whose files show signs of a bias that its weights know nothing of. A whole
 * input needs no such signs, since it lists every bias.
 */
final class LostBiases {
  private LostBiases() {}

  static void check(RunData run, BiasColumns biases) {
    Walker walker = biases.walker();
    PlumedInput input = walker.input();
    if (walker.logWeight() != null || (input != null && input.named("INCLUDE").isEmpty())) {
      return;
    }
    for (RunLog log : run.descriptions().logs(walker.file())) {
      List<Action> lost = Descriptions.wrote(log, walker.file()) ? lost(log, biases) : List.of();
      if (!lost.isEmpty()) {
        doubt(
            run,
            walker,
            log.file() + " shows " + Words.list(lost.stream().map(Action::text).toList()),
            "Add the run's PLUMED input and the files of that bias.");
        return;
      }
    }
    if (biases.changes() || !biases.fixed().isEmpty()) {
      return;
    }
    List<Path> hills = UnreadHills.near(walker.table(), run.files());
    if (!hills.isEmpty()) {
      doubt(
          run,
          walker,
          Words.list(hills) + " seems to hold its hills and was not read",
          "List the hills with the run's other files, in a form that is read.");
    } else if (input != null) {
      doubt(
          run,
          walker,
          "a file that " + input.file() + " includes is missing and may define one",
          "Put that file beside the input.");
    }
  }

  /** The log's changing biases that are neither printed nor among the hills. */
  private static List<Action> lost(RunLog log, BiasColumns biases) {
    List<Action> unprinted =
        log.biases().stream()
            .filter(action -> BiasKind.of(action) != BiasKind.RESTRAINT)
            .filter(action -> !biases.walker().biasLabels().contains(action.label()))
            .toList();
    long rebuilt = biases.growing().stream().filter(bias -> bias.labels().isEmpty()).count();
    // Columns that were renamed, or numbered by another version of PLUMED, may be any of them.
    long renamed =
        biases.walker().biasLabels().stream()
            .filter(label -> log.biases().stream().noneMatch(bias -> bias.label().equals(label)))
            .count();
    return unprinted.size() > rebuilt + renamed ? unprinted : List.of();
  }

  private static void doubt(RunData run, Walker walker, String sign, String remedy) {
    run.notes()
        .doubt(
            "A bias on "
                + walker.file()
                + " may not be removed, which would make every result wrong: "
                + sign
                + ". "
                + remedy);
  }
}
