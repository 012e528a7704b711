package org.optbias.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.optbias.testing.Panel;
import org.optbias.testing.RandomRun;

/** Scores the verdict and the error bars on random runs with known answers. */
public final class VerdictPanel {
  private static final List<String> NAMES = List.of("difference", "probability", "passage time");

  private VerdictPanel() {}

  /** The arguments are the first seed and the number of runs, and "fes" to leave the fits out. */
  public static void main(String[] args) {
    long first = args.length > 0 ? Long.parseLong(args[0]) : 2000;
    int count = args.length > 1 ? Integer.parseInt(args[1]) : 200;
    List<List<Panel.Trial>> all = new ArrayList<>();
    for (long seed = first; seed < first + count; seed++) {
      List<Panel.Trial> trials = Panel.trials(seed, Path.of("target/panel"), args.length < 3);
      all.add(trials);
      for (int k = 0; k < trials.size(); k++) {
        Panel.Trial trial = trials.get(k);
        System.out.printf(
            Locale.ROOT,
            "%d\t%s\t%s\t%.3f\t%.3f\t%s%n",
            seed,
            RandomRun.drawn(seed),
            NAMES.get(k),
            trial.miss(),
            trial.error(),
            trial.doubts());
      }
    }
    for (int k = 0; k < all.get(0).size(); k++) {
      int kind = k;
      System.out.println(
          NAMES.get(k) + ": " + Panel.score(all.stream().map(trials -> trials.get(kind)).toList()));
    }
  }
}
