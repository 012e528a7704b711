package org.optbias.internal.command.kinetics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.optbias.Field;
import org.optbias.Kinetics;
import org.optbias.Mechanism;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.testing.Toy;

/**
 * The three-hole system with D = kT, against an independent solver: cell-centred finite volumes on
 * 600 x 600 cells with SciPy's sparse LU, the relaxation times by ARPACK on 300 x 300, and the
 * stationary points by root finding on the formula. The upper channel's share is the flux through x
 * = 0 above the maximum at y = 0.519. Halving the cells changes no figure by more than 0.4%.
 */
class ThreeHoleTest {
  private static final double DEEP = -3.994861;
  private static final double SHALLOW = -2.172154;
  private static final double UPPER_SADDLE = -1.646687;
  private static final double LOWER_SADDLE = -1.384587;
  private static final double[][] PROBES = {
    {-0.6, 1.1}, {-0.3, -0.3}, {-0.1, -0.3}, {0.2, 0.4}, {0.5, 1.3}, {0.7, 1.0}, {-0.4, 1.6}
  };

  /** The solver's committor at the probes, from the left well to the right one. */
  private static final double[] HOT_COMMITTOR = {
    0.2467, 0.1325, 0.3509, 0.7642, 0.6525, 0.8284, 0.4223
  };

  private static final double[] COLD_COMMITTOR = {
    0.2342, 0.0086, 0.206, 0.9473, 0.582, 0.9064, 0.4815
  };

  private static Mechanism at(double beta) {
    return new Kinetics(OptimalBias.withoutGoal().diffusion(1 / beta).range("-2,-1.5", "2,2.5"))
        .of(Run.ofPotential(Toy.HOLES).kt(1 / beta));
  }

  private static void check(
      Mechanism mechanism, double beta, double time, double upperShare, double[] committor) {
    assertThat(mechanism.basins().get(0).position().get(0)).isCloseTo(-1.048055, within(0.005));
    Mechanism.Transition across = mechanism.chosen().orElseThrow();
    assertThat(List.of(across.from(), across.to())).containsExactly(0, 1);
    assertThat(across.barrier().value()).isCloseTo(UPPER_SADDLE - DEEP, within(0.01 / beta));
    assertThat(Math.abs(across.saddle().get(0))).isCloseTo(0.617272, within(0.005));
    assertThat(across.saddle().get(1)).isCloseTo(1.102735, within(0.005));
    assertThat(across.passageTime().value()).isCloseTo(time, withinPercentage(1));
    assertThat(across.channels()).hasSize(2);
    for (Mechanism.Channel channel : across.channels()) {
      boolean upper = channel.saddle().get(1) > 0.5;
      assertThat(channel.share().value())
          .isCloseTo(upper ? upperShare : 1 - upperShare, within(0.01));
      assertThat(energy(channel.saddle()))
          .isCloseTo(upper ? UPPER_SADDLE : LOWER_SADDLE, within(0.01 / beta));
      assertThat(channel.path().stream().mapToDouble(ThreeHoleTest::energy).max().orElseThrow())
          .isCloseTo(energy(channel.saddle()), within(0.01 / beta));
      assertThat(steepestSlopeAcross(channel.path())).isLessThan(0.15);
    }
    Field field = mechanism.committor().orElseThrow();
    for (int k = 0; k < PROBES.length; k++) {
      assertThat(field.at(PROBES[k])).isCloseTo(committor[k], within(0.005));
    }
  }

  private static double energy(List<Double> point) {
    return Toy.named("three-hole")
        .potential()
        .applyAsDouble(new double[] {point.get(0), point.get(1)});
  }

  /** The potential's slope along the path reaches 4; across a minimum-energy path it is zero. */
  private static double steepestSlopeAcross(List<List<Double>> path) {
    double steepest = 0;
    for (int k = 1; k < path.size() - 1; k++) {
      double dx = path.get(k + 1).get(0) - path.get(k - 1).get(0);
      double dy = path.get(k + 1).get(1) - path.get(k - 1).get(1);
      double step = 1e-4 / Math.hypot(dx, dy);
      List<Double> here = path.get(k);
      steepest =
          Math.max(
              steepest,
              Math.abs(
                      energy(List.of(here.get(0) - step * dy, here.get(1) + step * dx))
                          - energy(here))
                  / 1e-4);
    }
    return steepest;
  }

  @Test
  void whenHotTheLowerChannelLeads() {
    Mechanism mechanism = at(1.67);
    check(mechanism, 1.67, 26.408, 0.3469, HOT_COMMITTOR);
    assertThat(mechanism.transition(0, 1).channels().get(0).saddle().get(1)).isNegative();
    // The upper well is under 1 kT deep, and each deep one takes half of it.
    assertThat(mechanism.basins())
        .hasSize(2)
        .allSatisfy(basin -> assertThat(basin.population().value()).isCloseTo(0.5, within(1e-3)));
    assertThat(mechanism.relaxationTimes().get(0).value()).isCloseTo(12.284, withinPercentage(1));
  }

  @Test
  void whenColdTheUpperChannelLeads() {
    Mechanism mechanism = at(6.67);
    check(mechanism, 6.67, 5.4737e6, 0.6294, COLD_COMMITTOR);
    assertThat(mechanism.transition(0, 1).channels().get(0).saddle().get(1)).isGreaterThan(1);
    assertThat(mechanism.transitions()).hasSize(6);
    assertThat(mechanism.basins().get(2).freeEnergy().value())
        .isCloseTo(SHALLOW - DEEP, within(0.001));
    assertThat(mechanism.basins().get(2).population().value())
        .isCloseTo(5.2340e-6, withinPercentage(1));
    assertThat(mechanism.transition(2, 1).barrier().value())
        .isCloseTo(UPPER_SADDLE - SHALLOW, within(0.001));
    assertThat(mechanism.transition(2, 1).passageTime().value())
        .isCloseTo(2.7369e6, withinPercentage(1));
    assertThat(mechanism.transition(0, 2).passageTime().value())
        .isCloseTo(4.2677e6, withinPercentage(1));
    assertThat(mechanism.relaxationTimes().get(0).value()).isCloseTo(2.7358e6, withinPercentage(1));
    assertThat(mechanism.relaxationTimes().get(1).value()).isCloseTo(21.723, withinPercentage(1));
  }
}
