package org.optbias.benchmarks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.optbias.internal.rate.ExponentialFits;
import org.optbias.internal.rate.RescaledEnsemble;
import org.optbias.internal.support.Words;
import org.optbias.testing.FloodedRuns;
import org.optbias.testing.HiddenMotion;

/**
 * The root-mean-square error of ln k against the simulated time, for flooding and for infrequent
 * metadynamics. Flooding pays for its first run of metadynamics too. Smaller ensembles are disjoint
 * parts of the largest.
 */
final class RateCost {
  private static final int SEEDS = 12;
  private static final int[] RUNS = {10, 15, 20, 30, 40, 60, 120};

  /** The rows between two hills of infrequent metadynamics, from far too fast to slow. */
  private static final int[] PACES = {3, 10, 30, 100};

  /** A flooding bias needs no converged surface, so the first run is short and fills fast. */
  private static final HiddenMotion.Hills FIRST_HILLS = new HiddenMotion.Hills(0.5, 12, 5);

  private static final int FIRST_ROWS = 10_000;

  /** A perfect CV and a barrier like alanine dipeptide's. The truth is by quadrature. */
  private static final HiddenMotion HIGH =
      new HiddenMotion("plain, higher", 14, 0, 0, 0, 0, 392_900);

  private record Trial(double cost, double error) {}

  private final HiddenMotion system;

  /** The trials of each method and size. */
  private final Map<String, List<Trial>> results = new LinkedHashMap<>();

  private RateCost(HiddenMotion system) {
    this.system = system;
  }

  static void run() {
    System.out.println("system, method, runs in an ensemble, simulated time, RMS error of ln k");
    for (HiddenMotion system : List.of(HIGH, HiddenMotion.TILTED)) {
      RateCost panel = new RateCost(system);
      LongStream.range(2000, 2000 + SEEDS).forEach(panel::measure);
      panel.results.forEach(
          (name, trials) ->
              System.out.printf(
                  Locale.ROOT,
                  "%-14s %-60s %8.0f %6.3f%n",
                  system.name(),
                  name,
                  trials.stream().mapToDouble(Trial::cost).average().orElseThrow(),
                  Math.sqrt(
                      trials.stream()
                          .mapToDouble(trial -> trial.error * trial.error)
                          .average()
                          .orElseThrow())));
    }
  }

  private void measure(long seed) {
    int most = RUNS[RUNS.length - 1];
    double first = FIRST_ROWS * HiddenMotion.STRIDE * HiddenMotion.STEP;
    List<RescaledEnsemble> ladder =
        FloodedRuns.under(
            system, FloodedRuns.ladder(system, FIRST_HILLS, FIRST_ROWS, seed), most, ~seed);
    for (int rungs = ladder.size(); rungs >= 1; rungs--) {
      add(
          "flooding, " + Words.count(rungs, "rung"),
          ladder.subList(0, rungs),
          first,
          parts -> FloodedRuns.estimate(parts).time());
    }
    for (int pace : PACES) {
      List<RescaledEnsemble> all =
          List.of(
              FloodedRuns.under(system, new HiddenMotion.Hills(0.3, 8, pace), most, seed * pace));
      String name = "metadynamics, a hill in " + pace * HiddenMotion.STRIDE + " steps, ";
      add(name + "mean", all, 0, parts -> parts.get(0).rescaled().mean());
      add(
          name + "exponential fit",
          all,
          0,
          parts -> ExponentialFits.of(parts.get(0).rescaled()).time());
      add(
          name + "short-time fit",
          all,
          0,
          parts -> ExponentialFits.of(parts.get(0).rescaled()).shortTime());
    }
  }

  private void add(
      String method,
      List<RescaledEnsemble> all,
      double overhead,
      ToDoubleFunction<List<RescaledEnsemble>> time) {
    for (int runs : RUNS) {
      for (int end = runs; end <= all.get(0).runs().size(); end += runs) {
        int to = end;
        List<RescaledEnsemble> parts =
            all.stream()
                .map(
                    one ->
                        new RescaledEnsemble(
                            one.name(),
                            one.type(),
                            one.runs().subList(to - runs, to),
                            one.modelTime()))
                .toList();
        results
            .computeIfAbsent(method + ", " + runs, key -> new ArrayList<>())
            .add(
                new Trial(
                    overhead + parts.stream().mapToDouble(part -> part.biased().totalTime()).sum(),
                    Math.log(time.applyAsDouble(parts) / system.truth())));
      }
    }
  }
}
