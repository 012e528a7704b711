package org.optbias.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.optbias.BiasedPassages;
import org.optbias.Rate;
import org.optbias.internal.files.Json;

/**
 * The rates of other people's runs, beside their brute-force times. The data is not ours to ship:
 * it is that of github.com/OfirBlumer/ST-iMetaD and
 * github.com/hocky-research-group/EATR-rate-analysis.
 */
final class PublicRates {
  /** The brute-force times in ps, as those repositories state them. */
  private static final double ALANINE = 3.494e6;

  private static final double CHIGNOLIN = 376e3;
  private static final double WOLFE_QUAPP = 110_373;
  private static final double PROTEIN_G = 1e6 * Math.exp(-0.36);

  private PublicRates() {}

  /** Runs on a folder that holds checkouts of both. */
  static void run(Path checkouts) throws IOException {
    Path tables = checkouts.resolve("ST-iMetaD/tutorial");
    Path protein = checkouts.resolve("EATR-rate-analysis/example-data/Ree_Data");
    System.out.println(
        "set, then low, estimate and high over the brute-force time, and the verdict");
    each(tables.resolve("alanineDipeptide"), ALANINE);
    each(tables.resolve("chignolin"), CHIGNOLIN);
    each(tables.resolve("WolfeQuapp"), WOLFE_QUAPP);
    each(protein.resolve("E_end_end_distance_wt"), PROTEIN_G);
    each(protein, PROTEIN_G);
  }

  private static void each(Path folder, double truth) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path set :
          entries
              .filter(path -> Files.isDirectory(path) || path.toString().endsWith(".csv"))
              .sorted()
              .toList()) {
        Rate rate = BiasedPassages.of(set).timeUnit("ps").rate();
        System.out.printf(
            Locale.ROOT,
            "%-28s %7.2f %7.2f %7.2f %s%n",
            set.getFileName(),
            rate.mfptLow() / truth,
            rate.mfpt() / truth,
            rate.mfptHigh() / truth,
            Json.parse(rate.json(), "rate").get("verdict").text());
      }
    }
  }
}
