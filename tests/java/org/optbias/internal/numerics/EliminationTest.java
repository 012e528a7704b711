package org.optbias.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.optbias.testing.Text;

class EliminationTest {
  @Property(tries = 30, seed = "1")
  void matchesDenseElimination(@ForAll long seed, @ForAll @IntRange(min = 1, max = 150) int size) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] from = IntStream.range(0, 3 * size - 3).map(e -> 1 + e / 3).toArray();
    int[] to = Arrays.stream(from).map(random::nextInt).toArray();
    double[] conductance = random.doubles(from.length, 0.1, 1).toArray();
    double[] leak = random.doubles(size).toArray();
    double[] right = random.doubles(size).toArray();
    double[][] matrix = Matrices.of(size, (i, j) -> i == j ? leak[i] : 0);
    for (int e = 0; e < from.length; e++) {
      matrix[from[e]][from[e]] += conductance[e];
      matrix[to[e]][to[e]] += conductance[e];
      matrix[from[e]][to[e]] -= conductance[e];
      matrix[to[e]][from[e]] -= conductance[e];
    }
    Network network =
        new Network(
            from,
            to,
            new int[][] {random.ints(size, 0, 9).toArray(), random.ints(size, 0, 9).toArray()});
    assertThat(
            Text.gap(
                new Elimination(network, conductance, leak).solve(right),
                Matrices.solve(matrix, right)))
        .isLessThan(1e-11);
  }

  @Test
  void keepsItsDigitsBehindABarrierOf200Kt() {
    int n = 400;
    double[] conductance = Fields.of(n - 1, e -> Math.exp(-200 * Math.sin(Math.PI * e / n)));
    Network chain =
        new Network(
            IntStream.range(0, n - 1).toArray(),
            IntStream.range(1, n).toArray(),
            new int[][] {IntStream.range(0, n).toArray()});
    double[] x =
        new Elimination(chain, conductance, Fields.of(n, i -> i == 0 ? 1 : 0))
            .solve(Fields.of(n, i -> i == n - 1 ? 1 : 0));
    assertThat(x[n - 1])
        .isCloseTo(1 + Arrays.stream(conductance).map(c -> 1 / c).sum(), withinPercentage(1e-10));
  }
}
