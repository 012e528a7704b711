package org.optbias.benchmarks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.LongStream;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.rate.ExponentialFits;
import org.optbias.internal.rate.RescaledEnsemble;
import org.optbias.testing.FloodedRuns;
import org.optbias.testing.HiddenMotion;

/**
 * The root-mean-square error of ln k against the simulated time, for flooding and for infrequent
 * metadynamics. Flooding pays for its first run of metadynamics too. Smaller ensembles are the
 * first runs of the largest.
 */
final class RateCost {
  private static final int SEEDS = 30;
  private static final int[] RUNS = {25, 50, 100, 200};

  /** The rows between two hills of infrequent metadynamics, from far too fast to slow. */
  private static final int[] PACES = {10, 30, 100};

  /** A flooding bias needs no converged surface, so the first run is short and fills fast. */
  private static final HiddenMotion.Hills FIRST_HILLS = new HiddenMotion.Hills(0.3, 8, 10);

  private static final int FIRST_ROWS = 20_000;

  private final HiddenMotion system;

  /** For each method and size, the cost and the error of every seed. */
  private final Map<String, List<double[]>> results = new LinkedHashMap<>();

  private RateCost(HiddenMotion system) {
    this.system = system;
  }

  static void run() {
    System.out.println("system, method, runs in an ensemble, simulated time, RMS error of ln k");
    for (HiddenMotion system : List.of(HiddenMotion.PLAIN, HiddenMotion.TILTED)) {
      RateCost panel = new RateCost(system);
      LongStream.range(2000, 2000 + SEEDS).forEach(panel::measure);
      panel.results.forEach(
          (name, rows) ->
              System.out.printf(
                  Locale.ROOT,
                  "%-7s %-52s %8.0f %6.3f%n",
                  system.name(),
                  name,
                  rows.stream().mapToDouble(row -> row[0]).average().orElseThrow(),
                  Math.sqrt(
                      rows.stream().mapToDouble(row -> row[1] * row[1]).average().orElseThrow())));
    }
  }

  private void measure(long seed) {
    int most = RUNS[RUNS.length - 1];
    double first = FIRST_ROWS * HiddenMotion.STRIDE * HiddenMotion.STEP;
    List<RescaledEnsemble> ladder =
        FloodedRuns.under(
            system, FloodedRuns.ladder(system, FIRST_HILLS, FIRST_ROWS, seed), most, ~seed);
    for (int rungs = ladder.size(); rungs >= 2; rungs--) {
      for (int runs : RUNS) {
        List<RescaledEnsemble> some =
            ladder.subList(0, rungs).stream().map(rung -> head(rung, runs)).toList();
        add(
            "flooding, " + rungs + " rungs",
            runs,
            first + some.stream().mapToDouble(rung -> rung.biased().totalTime()).sum(),
            FloodedRuns.estimate(some).time());
      }
    }
    for (int pace : PACES) {
      RescaledEnsemble all =
          FloodedRuns.under(system, new HiddenMotion.Hills(0.3, 8, pace), most, seed * pace);
      String name = "metadynamics, a hill in " + pace * HiddenMotion.STRIDE + " steps, ";
      for (int runs : RUNS) {
        FirstPassages rescaled = head(all, runs).rescaled();
        double cost = head(all, runs).biased().totalTime();
        ExponentialFits fits = ExponentialFits.of(rescaled);
        add(name + "mean", runs, cost, rescaled.mean());
        add(name + "fit", runs, cost, fits.time());
        add(name + "short", runs, cost, fits.shortTime());
      }
    }
  }

  private static RescaledEnsemble head(RescaledEnsemble ensemble, int runs) {
    return new RescaledEnsemble(
        ensemble.name(), ensemble.type(), ensemble.runs().subList(0, runs), ensemble.modelTime());
  }

  private void add(String method, int runs, double cost, double time) {
    results
        .computeIfAbsent(method + ", " + runs, key -> new ArrayList<>())
        .add(new double[] {cost, Math.log(time / system.truth())});
  }
}
