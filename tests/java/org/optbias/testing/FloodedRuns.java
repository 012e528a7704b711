package org.optbias.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.optbias.Flooding;
import org.optbias.Ladder;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.internal.grid.Units;
import org.optbias.internal.rate.BiasType;
import org.optbias.internal.rate.RateEstimate;
import org.optbias.internal.rate.RescaledEnsemble;
import org.optbias.internal.rate.RescaledRun;
import org.optbias.internal.support.Notes;

/** The way from a run of metadynamics to rescaled passages, on a system with hidden motion. */
public final class FloodedRuns {
  private FloodedRuns() {}

  /** The default ladder on the model of a run with so many rows. */
  public static Ladder ladder(HiddenMotion system, HiddenMotion.Hills hills, int rows, long seed) {
    double[][] columns = system.metadynamics(hills, rows, seed);
    Run run =
        Run.ofColumns(Map.of("time", columns[0], "x", columns[1], "metad.rbias", columns[3])).kt(1);
    return Flooding.of(OptimalBias.toward(HiddenMotion.TARGET).start(-1).fit(run)).run();
  }

  /** A rung's bias as the system takes it. */
  public static double[] table(Ladder.Rung rung) {
    double[] nodes = rung.bias().axes().get(0);
    return HiddenMotion.tabulate(
        x -> rung.bias().at(Math.max(nodes[0], Math.min(nodes[nodes.length - 1] - 1e-9, x))));
  }

  /** So many passages under each rung. */
  public static List<RescaledEnsemble> under(
      HiddenMotion system, Ladder ladder, int runs, long seed) {
    SplittableRandom seeds = new SplittableRandom(seed);
    List<RescaledEnsemble> ensembles = new ArrayList<>();
    for (Ladder.Rung rung : ladder.rungs()) {
      double[] bias = table(rung);
      ensembles.add(
          new RescaledEnsemble(
              "rung-" + (ensembles.size() + 1),
              BiasType.FLOODING,
              rescaled(system.passages(bias, HiddenMotion.Hills.NONE, seeds.longs(runs).toArray())),
              rung.passageTime()));
    }
    return ensembles;
  }

  /** So many passages of infrequent metadynamics. */
  public static RescaledEnsemble under(
      HiddenMotion system, HiddenMotion.Hills hills, int runs, long seed) {
    return new RescaledEnsemble(
        "metadynamics",
        BiasType.METADYNAMICS,
        rescaled(
            system.passages(
                HiddenMotion.tabulate(x -> 0),
                hills,
                new SplittableRandom(seed).longs(runs).toArray())),
        Double.NaN);
  }

  private static List<RescaledRun> rescaled(List<HiddenMotion.Passage> passages) {
    return passages.stream()
        .map(one -> new RescaledRun("", one.time(), one.rescaled(), false))
        .toList();
  }

  /** The rate that some ensembles give. */
  public static RateEstimate estimate(List<RescaledEnsemble> ensembles) {
    return RateEstimate.of(ensembles, Units.DEFAULT, new Notes());
  }
}
