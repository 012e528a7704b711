package org.optbias.internal.rate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.optbias.InputException;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Notes;
import org.optbias.testing.FloodedRuns;
import org.optbias.testing.HiddenMotion;

class RateEstimateTest {
  private static final double TRUTH = 1000;

  private final SplittableRandom random = new SplittableRandom(12);
  private final Notes notes = new Notes();

  /**
   * Exponential times whose rescaled mean is so many times the truth, cut off after so many means.
   */
  private RescaledEnsemble rung(double acceleration, double excess, int runs, double cutoff) {
    double mean = TRUTH * excess;
    List<RescaledRun> all =
        random
            .doubles(runs)
            .map(share -> -Math.log(share))
            .mapToObj(
                time ->
                    new RescaledRun(
                        "",
                        mean * Math.min(time, cutoff) / acceleration,
                        mean * Math.min(time, cutoff),
                        time > cutoff))
            .toList();
    return new RescaledEnsemble("rung", BiasType.FLOODING, all, TRUTH / acceleration);
  }

  private RescaledEnsemble rung(double acceleration, double excess, int runs) {
    return rung(acceleration, excess, runs, Double.POSITIVE_INFINITY);
  }

  private RateEstimate estimate(RescaledEnsemble... ensembles) {
    return RateEstimate.of(List.of(ensembles), Units.DEFAULT, notes);
  }

  private static boolean holds(RateEstimate estimate, double truth) {
    return estimate.low() < truth && truth < estimate.high();
  }

  /**
   * A tenth of the runs fall into a trap that is a hundred times slower, and outlast the cutoff.
   */
  @Test
  void censoredRunsInATrapAreDoubted() {
    List<RescaledRun> runs =
        Stream.generate(() -> random.nextExponential() * (random.nextInt(10) == 0 ? 100 : 1))
            .limit(1000)
            .map(time -> new RescaledRun("", Math.min(time, 5), Math.min(time, 5), time > 5))
            .toList();
    estimate(new RescaledEnsemble("plain", BiasType.NONE, runs, Double.NaN));
    assertThat(notes.caveats().toString()).contains("may be in a trap");
  }

  /** The excesses are none, a slow step in series, a line against 1 / time, and a poor CV. */
  @ParameterizedTest
  @CsvSource({"1,1,1,99", "1,1,1,0.7", "2.6,1.4,1.1,99", "3,1.82,1.29,99", "17.9,8.94,4.47,99"})
  void theIntervalHoldsTheTruth(double strong, double medium, double gentle, double cutoff) {
    List<RateEstimate> estimates =
        Stream.generate(
                () ->
                    estimate(
                        rung(320, strong, 100, cutoff),
                        rung(80, medium, 100, cutoff),
                        rung(20, gentle, 100, cutoff)))
            .limit(60)
            .toList();
    assertThat(estimates.stream().filter(one -> holds(one, TRUTH)).count())
        .isGreaterThanOrEqualTo(54);
    assertThat(estimates.stream().filter(one -> one.next() == null && !holds(one, TRUTH)).count())
        .isLessThan(5);
  }

  @Test
  void rungsThatAgreeArePooled() {
    RateEstimate estimate = estimate(rung(20, 1, 2000), rung(320, 1, 2000), rung(80, 1, 2000));
    assertThat(estimate.method()).isEqualTo(RateEstimate.Method.POOLED);
    assertThat(estimate.time()).isCloseTo(TRUTH, withinPercentage(10));
    assertThat(estimate.high() / estimate.low()).isLessThan(1.5);
    assertThat(notes.warnings()).isEmpty();
  }

  @Test
  void soundLaddersAreSeldomDoubted() {
    assertThat(
            Stream.generate(
                    () -> estimate(rung(320, 1.15, 100), rung(80, 1.04, 100), rung(20, 1, 100)))
                .limit(60)
                .filter(one -> one.next() != null)
                .count())
        .isLessThan(4);
  }

  /** The time is 1 + a / 40 of the truth, so at a = 10 a passage takes 125. */
  @Test
  void anUnsettledLadderNamesItsNextRung() {
    RateEstimate estimate = estimate(rung(640, 17, 1000), rung(160, 5, 1000), rung(40, 2, 1000));
    assertThat(estimate.method()).isEqualTo(RateEstimate.Method.EXTRAPOLATED);
    assertThat(holds(estimate, TRUTH)).isTrue();
    assertThat(estimate.next().modelTime()).isEqualTo(100);
    assertThat(estimate.next().cost()).isBetween(1000 * 125 / 1.5, 1000 * 125 * 1.5);
    assertThat(notes.doubts())
        .singleElement()
        .asString()
        .contains("not settled", "Add 1000 runs", "100", "ns of MD");
  }

  @Test
  void oneStrengthGivesOnlyAnUpperBound() {
    RateEstimate estimate = estimate(rung(300, 3, 400), rung(280, 3, 400));
    assertThat(estimate.method()).isEqualTo(RateEstimate.Method.UPPER_BOUND);
    assertThat(estimate.time()).isCloseTo(3 * TRUTH, withinPercentage(10));
    assertThat(holds(estimate, TRUTH)).isTrue();
    assertThat(notes.doubts())
        .singleElement()
        .asString()
        .contains("only an upper bound", "Add 400 runs");
  }

  @Test
  void plainPassagesNeedNoLadder() {
    RateEstimate estimate = estimate(rung(1, 1, 400));
    assertThat(estimate.method()).isEqualTo(RateEstimate.Method.DIRECT);
    assertThat(Math.log(estimate.high() / estimate.low()))
        .isCloseTo(2 * 1.96 / 20, withinPercentage(10));
    assertThat(notes.warnings()).isEmpty();
  }

  @Test
  void timesThatRiseAsTheBiasGetsGentlerAreDoubted() {
    RateEstimate estimate = estimate(rung(320, 1, 200), rung(80, 1.7, 200), rung(20, 3, 200));
    assertThat(notes.doubts().get(0)).contains("do not fall steadily");
    assertThat(estimate.high() / estimate.low()).isGreaterThan(3);
  }

  @Test
  void aRungWithoutArrivalsIsLeftOut() {
    assertThat(estimate(rung(320, 1, 50), rung(80, 1, 50), rung(20, 1, 50, 1e-6)).ensembles())
        .hasSize(2);
    assertThat(notes.warnings().get(0)).contains("No run of rung arrived");
    assertThatThrownBy(() -> estimate(rung(20, 1, 50, 1e-6)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no run arrived");
  }

  /** The model's time is a third of the truth here, and the strongest rung's is over twice it. */
  @Test
  void aSlowPartnerIsExtrapolatedAway() {
    HiddenMotion system = HiddenMotion.SOLVENT;
    List<RescaledEnsemble> rungs =
        FloodedRuns.under(
            system, FloodedRuns.ladder(system, HiddenMotion.Hills.USUAL, 100_000, 1), 120, 2);
    RateEstimate estimate = FloodedRuns.estimate(rungs);
    assertThat(rungs.get(0).rescaled().mean()).isGreaterThan(estimate.high());
    assertThat(holds(estimate, system.truth())).isTrue();
    assertThat(estimate.time()).isCloseTo(system.truth(), withinPercentage(35));
  }
}
