package org.optbias.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.rate.RateEstimate;
import org.optbias.testing.FloodedRuns;
import org.optbias.testing.HiddenMotion;

/**
 * How often the interval of a rate holds the truth. Each seed has its own run of metadynamics, its
 * own ladder and 200 passages on each rung. These seeds played no part in the choice of the
 * estimator's constants.
 */
final class RatePanel {
  private static final int FIRST_SEED = 5011;
  private static final int SEEDS = 20;
  private static final int RUNS = 200;
  private static final int ROWS = 100_000;

  /** The truths are from the backward equation in x and y, or from 1,000 plain passages. */
  private static final List<HiddenMotion> OTHERS =
      List.of(
          new HiddenMotion("tilted, higher", 12, 3, 0.3, 0.4, 0, 100_310),
          new HiddenMotion("solvent, lower", 8, 5, 0.25, 0.04, 0, 7297),
          new HiddenMotion("cage, looser", 10, 15, 0, 0.02, 0, 18_377),
          new HiddenMotion("inertia, lower", 7, 0, 0, 0, 0.4, 1355));

  private RatePanel() {}

  static void run() {
    System.out.println(
        "system, seeds, held, median estimate / truth, median span, widest span, doubtful, sound"
            + " and missed");
    for (HiddenMotion system :
        Stream.concat(HiddenMotion.REFERENCE.stream(), OTHERS.stream()).toList()) {
      List<RateEstimate> estimates =
          LongStream.range(FIRST_SEED, FIRST_SEED + SEEDS)
              .mapToObj(
                  seed ->
                      FloodedRuns.estimate(
                          FloodedRuns.under(
                              system,
                              FloodedRuns.ladder(system, HiddenMotion.Hills.USUAL, ROWS, seed),
                              RUNS,
                              ~seed)))
              .toList();
      Predicate<RateEstimate> holds =
          estimate -> estimate.low() < system.truth() && system.truth() < estimate.high();
      double[] spans =
          estimates.stream().mapToDouble(estimate -> estimate.high() / estimate.low()).toArray();
      System.out.printf(
          Locale.ROOT,
          "%-18s %3d %3d %6.2f %6.2f %6.2f %3d %3d%n",
          system.name(),
          SEEDS,
          estimates.stream().filter(holds).count(),
          Fields.quantile(estimates.stream().mapToDouble(RateEstimate::time).toArray(), 0.5)
              / system.truth(),
          Fields.quantile(spans, 0.5),
          Fields.max(spans),
          estimates.stream().filter(estimate -> estimate.next() != null).count(),
          estimates.stream()
              .filter(holds.negate())
              .filter(estimate -> estimate.next() == null)
              .count());
    }
  }
}
