package org.optbias.benchmarks;

import java.io.IOException;
import java.nio.file.Path;

/**
 * The panels on rates, which take minutes each: {@code coverage}, {@code cost} and {@code public
 * FOLDER}.
 */
public final class Rates {
  private Rates() {}

  /** Runs the panel that the arguments name. */
  public static void main(String[] args) throws IOException {
    switch (args.length == 0 ? "" : args[0] + args.length) {
      case "coverage1" -> RatePanel.run();
      case "cost1" -> RateCost.run();
      case "range1" -> RangePanel.run();
      case "public2" -> PublicRates.run(Path.of(args[1]));
      default ->
          System.err.println(
              "usage: tests/benchmark rates coverage | range | cost | public FOLDER");
    }
  }
}
