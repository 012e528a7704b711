package org.optbias.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class RadixSortTest {
  @Test
  void agreesWithAStableSortByComparison() {
    SplittableRandom random = new SplittableRandom(1);
    double[] special = {
      0.0, -0.0, 1, Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY
    };
    double[] keys =
        Fields.of(
            5000,
            k ->
                k % 5 == 0
                    ? special[random.nextInt(6)]
                    : Math.scalb(random.nextGaussian(), random.nextInt(-40, 40)));
    int[] indices = random.ints(4000, 0, keys.length).toArray();
    assertThat(Fields.sortedBy(indices, keys))
        .containsExactly(
            Arrays.stream(indices)
                .sorted()
                .boxed()
                .sorted(Comparator.comparingDouble(k -> keys[k]))
                .mapToInt(k -> k)
                .toArray());
  }
}
