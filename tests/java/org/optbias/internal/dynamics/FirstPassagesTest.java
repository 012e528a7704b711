package org.optbias.internal.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.numerics.Fields;

class FirstPassagesTest {
  private static FirstPassages censoredAt(double horizon, int count, DoubleSupplier draw) {
    double[] times = Fields.of(count, k -> draw.getAsDouble());
    return new FirstPassages(
        Fields.of(count, k -> Math.min(times[k], horizon)),
        Fields.where(count, k -> times[k] > horizon));
  }

  @Test
  void aCensoredRunAddsItsTimeButNoArrival() {
    FirstPassages few =
        new FirstPassages(new double[] {4, 1, 10, 3}, new boolean[] {false, false, true, true});
    assertThat(few.mean()).isEqualTo(9);
    assertThat(few.error()).isCloseTo(9 / Math.sqrt(2), within(1e-12));
    assertThat(few.survival().shares()).containsExactly(1, 0.75, 0.375);
    assertThat(few.quantile(0.5)).isEqualTo(4);
    assertThat(few.quantile(0.9)).isNaN();
    assertThat(new FirstPassages(new double[] {1}, new boolean[] {true}).mean()).isNaN();
  }

  @Test
  void aDelayBeforeExponentialTimesDoesNotMisleadTheCensoredMean() {
    SplittableRandom random = new SplittableRandom(1);
    FirstPassages delayed = censoredAt(2, 4000, () -> 1 + random.nextExponential());
    assertThat(delayed.exponentialPValue()).isLessThan(1e-6);
    assertThat(delayed.error()).isBetween(0.01, 0.04);
    assertThat(delayed.mean()).isCloseTo(2, within(3 * delayed.error()));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.7, 1e9})
  void theTestAndTheErrorHaveTheirNominalSizes(double horizon) {
    SplittableRandom random = new SplittableRandom(2);
    List<FirstPassages> draws =
        Stream.generate(() -> censoredAt(horizon, 100, random::nextExponential))
            .limit(1000)
            .toList();
    assertThat(draws.stream().filter(draw -> draw.exponentialPValue() < 0.1).count())
        .isBetween(70L, 130L);
    assertThat(draws.stream().filter(FirstPassages::hasSlowTail).count()).isLessThan(5);
    assertThat(draws.stream().filter(draw -> Math.abs(draw.mean() - 1) < draw.error()).count())
        .isBetween(635L, 730L);
  }

  @Test
  void twoFactorsDifferAsANormalDeviateDoes() {
    List<ClockFactor> factors =
        List.of(
            new ClockFactor(1, 0.1),
            new ClockFactor(Math.exp(0.196 * Math.sqrt(2)), 0.1 * Math.exp(0.196 * Math.sqrt(2))));
    assertThat(ClockFactor.constancyPValue(factors)).isCloseTo(0.05, within(1e-4));
    assertThat(new ClockFactor(2, 0.6).calibratedError(100, 0.4)).isCloseTo(100, within(1e-9));
  }
}
