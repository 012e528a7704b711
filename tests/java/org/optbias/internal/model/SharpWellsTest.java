package org.optbias.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

class SharpWellsTest {
  @TempDir Path folder;

  private static double energy(double x) {
    return 8 * Math.pow(x * x - 1, 2) + x;
  }

  /** F on the contact c = 1 / (1 + exp(-10 x)), by the change of variables. */
  private static double exact(double c) {
    return energy(Math.log(c / (1 - c)) / 10) + Math.log(c * (1 - c));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theEndOfASaturatingCvDoesNotRing(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Path run =
        Text.write(
            folder.resolve("COLVAR"),
            Text.table(
                "time c lw",
                IntStream.range(0, 40_000)
                    .mapToObj(
                        row -> {
                          double x = random.nextDouble(-1.4, 1.4);
                          return new double[] {row, 1 / (1 + Math.exp(-10 * x)), -energy(x)};
                        })
                    .toList()));
    Path file = folder.resolve("fes.dat");
    Cli.json("fes", run, "--cv", "c", "--kt", 1, "--log-weight", "lw", "--bins", 512, "-o", file);
    double[] c = Text.column(file, "c");
    double[] free = Text.column(file, "file.free");
    for (int node = 2; node < 8; node++) {
      assertThat(free[node]).isGreaterThan(free[node - 1]);
      assertThat(free[node] - free[10]).isCloseTo(exact(c[node]) - exact(c[10]), within(0.5));
    }
  }
}
