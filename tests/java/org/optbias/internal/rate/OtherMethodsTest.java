package org.optbias.internal.rate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.FloodedRuns;

class OtherMethodsTest {
  private static final int RUNS = 2000;
  private static final double TRUTH = 500;
  private static final double GAMMA = 0.6;

  /** Evenly spaced quantiles of the exponential distribution. */
  private static final double[] WAITS = Fields.of(RUNS, k -> -Math.log(1 - (k + 0.5) / RUNS));

  private static ExponentialFits fits(DoubleUnaryOperator time) {
    return ExponentialFits.of(
        new FirstPassages(Arrays.stream(WAITS).map(time).toArray(), new boolean[RUNS]));
  }

  @Test
  void exponentialTimesPassTheTest() {
    ExponentialFits fits = fits(wait -> TRUTH * wait);
    assertThat(fits.time()).isCloseTo(TRUTH, withinPercentage(0.5));
    assertThat(fits.shortTime()).isCloseTo(TRUTH, withinPercentage(1));
    assertThat(fits.passes()).isTrue();
  }

  @Test
  void theShortTimeFitIgnoresAStretchedTail() {
    ExponentialFits fits =
        fits(wait -> TRUTH * (wait < 0.3 ? wait : 0.3 + Math.expm1(5 * (wait - 0.3))));
    assertThat(fits.shortTime()).isCloseTo(TRUTH, withinPercentage(2));
    assertThat(fits.time()).isGreaterThan(3 * TRUTH);
    assertThat(fits.passes()).isFalse();
  }

  /** V / kT is t / 10, and the rate at each time is exp(gamma V / kT) / TRUTH. */
  @Test
  void eatrFindsTheUsefulShareOfAGrowingBias() {
    List<RescaledRun> runs =
        Arrays.stream(WAITS)
            .map(wait -> 10 / GAMMA * Math.log1p(wait * TRUTH * GAMMA / 10))
            .mapToObj(
                time ->
                    new RescaledRun(
                        "",
                        time,
                        10 * Math.expm1(time / 10),
                        false,
                        Fields.of(1 + (int) (time / 0.1), row -> row * 0.01),
                        0.1))
            .toList();
    RescaledEnsemble ensemble = new RescaledEnsemble("", BiasType.METADYNAMICS, runs, Double.NaN);
    Eatr eatr = Eatr.ofGrowing(ensemble).orElseThrow();
    assertThat(eatr.gamma()).isCloseTo(GAMMA, within(0.01));
    assertThat(eatr.time()).isCloseTo(TRUTH, withinPercentage(3));

    RateEstimate own = FloodedRuns.estimate(List.of(ensemble));
    assertThat(ensemble.rescaled().mean()).isGreaterThan(3 * TRUTH);
    assertThat(TRUTH).isBetween(own.low(), own.high());
    assertThat(own.time()).isCloseTo(TRUTH, withinPercentage(35));
  }

  @Test
  void eatrFloodingFindsItFromSeveralBarriers() {
    List<RescaledEnsemble> ensembles =
        Stream.of(2.0, 4.0, 6.0)
            .map(
                bias ->
                    new RescaledEnsemble(
                        "",
                        BiasType.OPES,
                        Arrays.stream(WAITS)
                            .map(wait -> wait * TRUTH * Math.exp(-GAMMA * bias))
                            .mapToObj(
                                time ->
                                    new RescaledRun(
                                        "",
                                        time,
                                        time * Math.exp(bias),
                                        false,
                                        new double[] {bias},
                                        time))
                            .toList(),
                        Double.NaN))
            .toList();
    Eatr eatr = Eatr.ofFlooding(ensembles).orElseThrow();
    assertThat(eatr.gamma()).isCloseTo(GAMMA, within(0.001));
    assertThat(eatr.time()).isCloseTo(TRUTH, withinPercentage(0.5));
    assertThat(Eatr.ofFlooding(ensembles.subList(0, 1))).isEmpty();
  }
}
