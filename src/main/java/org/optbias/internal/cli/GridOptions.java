package org.optbias.internal.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a grid, as in {@code plumed sum_hills}. */
final class GridOptions {
  @Option(
      names = {"--bins", "--bin"},
      split = ",",
      paramLabel = "N",
      description = "Intervals on each axis.")
  int[] bins = new int[0];

  @Option(names = "--min", paramLabel = "X[,Y]", description = "The lower end of each axis.")
  @Nullable String min;

  @Option(names = "--max", paramLabel = "X[,Y]", description = "The upper end of each axis.")
  @Nullable String max;

  String min() {
    return CommonOptions.coordinates("--min", min);
  }

  String max() {
    return CommonOptions.coordinates("--max", max);
  }
}
