package org.optbias.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.optbias.Fit;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.HiddenMotion;

/** How often the range that a fit gives holds the true passage time. */
final class RangePanel {
  private static final int SEEDS = 20;
  private static final int ROWS = 400_000;

  /** The truths are from the backward equation in x and y, or from 3,000 plain passages. */
  private static final List<HiddenMotion> OTHERS =
      List.of(
          new HiddenMotion("tilted, higher", 11, 3, 0.25, 0.5, 0, 45855),
          new HiddenMotion("solvent, stiffer", 10, 8, 0.4, 0.05, 0, 32458),
          new HiddenMotion("inertia, lower", 7, 0, 0, 0, 0.5, 1295));

  private RangePanel() {}

  static void run() {
    System.out.println(
        "system, rows kept, seeds, held, lower bound only, median span, widest span, doubtful");
    for (HiddenMotion system :
        Stream.concat(HiddenMotion.REFERENCE.stream(), OTHERS.stream()).toList()) {
      Map<Integer, List<Fit>> fits =
          new TreeMap<>(Map.of(1, new ArrayList<>(), 10, new ArrayList<>()));
      for (long seed = 1000; seed < 1000 + SEEDS; seed++) {
        double[][] run = system.metadynamics(HiddenMotion.Hills.USUAL, ROWS, seed);
        fits.forEach((every, list) -> list.add(fit(run, every)));
      }
      fits.forEach((every, list) -> print(system, every, list));
    }
  }

  private static Fit fit(double[][] run, int every) {
    IntFunction<double[]> column = k -> Fields.of(ROWS / every, row -> run[k][row * every]);
    return OptimalBias.toward(HiddenMotion.TARGET)
        .start(-1)
        .sigma("0.01")
        .fit(
            Run.ofColumns(
                    Map.of(
                        "time",
                        column.apply(0),
                        "x",
                        column.apply(1),
                        "logweight",
                        column.apply(3)))
                .kt(1)
                .skip("20%"));
  }

  private static void print(HiddenMotion system, int every, List<Fit> fits) {
    List<double[]> ranges = fits.stream().map(Fit::mfptUnbiasedRange).toList();
    double[] spans = ranges.stream().mapToDouble(range -> range[1] / range[0]).sorted().toArray();
    System.out.printf(
        Locale.ROOT,
        "%-18s 1/%-3d %3d %3d %3d %8.2f %8.2f %3d%n",
        system.name(),
        every,
        SEEDS,
        ranges.stream()
            .filter(range -> range[0] < system.truth() && system.truth() < range[1])
            .count(),
        Arrays.stream(spans).filter(Double::isInfinite).count(),
        spans[SEEDS / 2],
        spans[SEEDS - 1],
        fits.stream().filter(fit -> !fit.doubts().isEmpty()).count());
  }
}
