package org.optbias.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import org.optbias.testing.KineticsTrials;

/** Scores the error bars of {@code kinetics} over seeds. */
public final class KineticsPanel {
  private KineticsPanel() {}

  /** The arguments are the first seed and the number of random runs; other systems get fewer. */
  public static void main(String[] args) {
    long first = args.length > 0 ? Long.parseLong(args[0]) : 100;
    int count = args.length > 1 ? Integer.parseInt(args[1]) : 40;
    score("random runs", KineticsTrials::ofRandomRun, first, count);
    score("a torsion", KineticsTrials::ofTorsion, first, count / 4);
    score("three holes", KineticsTrials::ofThreeHoles, first, count / 4);
    score("three CVs", KineticsTrials::ofThreeCvs, first, count / 10);
  }

  private static void score(
      String system,
      BiFunction<Long, Path, List<KineticsTrials.Trial>> trials,
      long first,
      int count) {
    Map<String, List<KineticsTrials.Trial>> figures = new LinkedHashMap<>();
    for (long seed = first; seed < first + count; seed++) {
      for (KineticsTrials.Trial trial : trials.apply(seed, Path.of("target/panel"))) {
        System.out.printf(
            Locale.ROOT,
            "%d\t%s\t%.3f\t%.3f\t%s%n",
            seed,
            trial.figure(),
            trial.miss(),
            trial.error(),
            trial.sound());
        figures.computeIfAbsent(trial.figure(), key -> new ArrayList<>()).add(trial);
      }
    }
    figures.forEach(
        (figure, all) -> {
          List<KineticsTrials.Trial> sound =
              all.stream().filter(KineticsTrials.Trial::sound).toList();
          System.out.printf(
              Locale.ROOT,
              "%s, %s: %d runs, %d answered, %d sound; of those %d within two errors, %d within"
                  + " three, root mean square %.2f%n",
              system,
              figure,
              count,
              all.size(),
              sound.size(),
              sound.stream().filter(trial -> Math.abs(trial.score()) <= 2).count(),
              sound.stream().filter(trial -> Math.abs(trial.score()) <= 3).count(),
              sound.isEmpty() ? Double.NaN : KineticsTrials.rootMeanSquare(sound));
        });
  }
}
