package org.optbias.testing;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** A row of the independent solver's table for the paper's three systems. */
public record Benchmark(
    String system,
    double beta,
    double sigma,
    double lambda,
    double probability,
    double unbiased,
    double biased) {
  /** All rows. */
  public static List<Benchmark> all() {
    return Text.read(Path.of("tests/data/benchmarks.csv"))
        .lines()
        .skip(1)
        .map(Benchmark::parse)
        .toList();
  }

  private static Benchmark parse(String line) {
    String[] cells = line.split(",");
    double[] n = Arrays.stream(cells).skip(1).mapToDouble(Double::parseDouble).toArray();
    return new Benchmark(cells[0], n[0], n[1], n[2], n[3], n[5], n[6]);
  }
}
