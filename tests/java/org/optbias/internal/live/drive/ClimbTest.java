package org.optbias.internal.live.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.grid.Units;
import org.optbias.internal.live.protocol.Phase;
import org.optbias.internal.live.protocol.Plan;
import org.optbias.internal.live.state.LadderSettings;
import org.optbias.internal.live.state.Passage;
import org.optbias.internal.rate.RateEstimate;
import org.optbias.internal.read.Conditions;

/** The rules of a live ladder, on passages whose times are the quantiles of an exponential. */
class ClimbTest {
  private static final Grid GRID = Grid.withBins(List.of(Axis.bounded("x", 0, 1)), new int[] {2});

  private final List<Plan> plans = new ArrayList<>();
  private final List<Passage> passages = new ArrayList<>();

  /** Adds a rung with a rest of its own mean time. */
  private void rung(int number, double time, double rescaled, int count) {
    double[] bias = {Math.log(rescaled / time), 0, 0};
    Plan.Leg leg = new Plan.Leg(new Region("x>0.9", GRID.axes()), bias);
    drive(Plan.driving(GRID, leg, leg, time, "key").asRung(number), time, rescaled, count);
  }

  private void drive(Plan plan, double time, double rescaled, int count) {
    for (int k = 0; k < count; k++) {
      double share = -Math.log((k + 0.5) / count);
      for (Phase phase : List.of(Phase.TOWARD, Phase.BACK)) {
        double factor = phase == Phase.BACK ? 1 : rescaled / time;
        passages.add(
            new Passage(
                0,
                plans.size(),
                phase,
                0,
                share * time,
                share * time * factor,
                false,
                new double[1]));
      }
    }
    plans.add(plan);
  }

  private Climb climb(String key, int walkers, String rest) {
    return Climb.of(
        plans,
        passages,
        key,
        walkers,
        new LadderSettings(100, rest),
        new Conditions(Units.DEFAULT, 1, "the test", 1));
  }

  private Climb climb() {
    return climb("key", 2, null);
  }

  @Test
  void itEndsOnceFullRungsAgree() {
    rung(1, 10, 1e5, 100);
    assertThat(climb().due()).isNull();
    assertThat(climb().finished()).isFalse();
    assertThat(climb().rate().estimate().method()).isEqualTo(RateEstimate.Method.UPPER_BOUND);
    rung(2, 40, 1e5, 100);
    rung(3, 160, 1e5, 60);
    assertThat(climb().due().missing()).isEqualTo(40);
    assertThat(climb().finished()).isFalse();
    // After a restart the same rung has another plan.
    drive(plans.get(2).again(160), 160, 1e5, 40);
    assertThat(climb().finished()).isTrue();
    assertThat(climb().rate().estimate().time()).isCloseTo(1e5, withinPercentage(10));
    assertThat(climb("other settings", 2, null).rungs()).isEmpty();
    assertThat(climb("key", 50, null).due().missing()).isEqualTo(100);
  }

  @Test
  void rungsThatAgreeButLeaveAWideIntervalAreNotTheLast() {
    rung(1, 28, 1.18 * 660e3, 100);
    rung(2, 96, 0.96 * 660e3, 100);
    RateEstimate estimate = climb().rate().estimate();
    assertThat(estimate.high() / estimate.low()).isGreaterThan(4);
    assertThat(climb().finished()).isFalse();
  }

  @Test
  void itClimbsWhileTheRescaledTimeFalls() {
    // A step of 40 in series with the barrier adds 40 to every biased time.
    for (int number = 1; number <= 5; number++) {
      assertThat(climb().finished()).as("before rung %d", number).isFalse();
      double acceleration = 1e5 / Math.pow(4, number);
      rung(number, 1e5 / acceleration + 40, 1e5 + 40 * acceleration, 100);
    }
    assertThat(climb().finished()).isTrue();
    assertThat(climb().rate().estimate().time()).isCloseTo(1e5, withinPercentage(15));
  }

  @Test
  void aRungThatIsQuickerThanAGentlerOneIsLeftOut() {
    rung(1, 10, 0.4e5, 100);
    rung(2, 100, 1e5, 100);
    assertThat(climb().finished()).isFalse();
    rung(3, 400, 1e5, 100);
    rung(4, 1600, 1e5, 100);
    assertThat(climb().finished()).isTrue();
    assertThat(climb().rate().estimate().time()).isCloseTo(1e5, withinPercentage(10));
    assertThat(climb().rate().caveats().warnings()).anyMatch(text -> text.contains("up to rung 1"));
  }

  @Test
  void passagesAfterTooShortARestAreMadeAgain() {
    rung(1, 10, 1e5, 0);
    drive(plans.get(0).again(10), 50, 1e5, 20);
    assertThat(climb().rest()).isCloseTo(50, withinPercentage(5));
    drive(plans.get(0).again(50), 50, 1e5, 30);
    assertThat(climb().due().arrivals()).isEqualTo(30);
    assertThat(climb().rest()).isEqualTo(50);
    assertThat(climb("key", 2, "1ns").rest()).isEqualTo(1000);
  }

  @Test
  void aRungWithoutABiasIsTheLast() {
    rung(1, 10, 100, 100);
    rung(2, 40, 40, 100);
    assertThat(climb().finished()).isTrue();
    assertThat(climb().rate().estimate().time()).isCloseTo(40, withinPercentage(10));
  }
}
