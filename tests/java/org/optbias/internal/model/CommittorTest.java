package org.optbias.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.numerics.Fields;

class CommittorTest {
  private static final double D = 0.3;
  private static final Grid GRID =
      Grid.withBins(List.of(Axis.bounded("x", -2, 2)), new int[] {400});

  private static Generator flat() {
    Lattice lattice =
        new Lattice(
            GRID, Diffusion.constant(GRID, new double[][] {{D}}), Fields.where(401, node -> true));
    return Generator.of(lattice, new double[401]);
  }

  @Test
  void freeDiffusionHasALinearCommittor() {
    Committor q =
        Committor.of(flat(), Fields.where(401, i -> i <= 100), Fields.where(401, i -> i >= 300));
    assertThat(q.values()[150]).isCloseTo(0.25, within(1e-12));
    // The density is 1/4, and the gap is 2.
    assertThat(q.flux()).isCloseTo(D / 4 / 2, withinPercentage(1e-6));
  }

  @Test
  void rareLooksMoveEachBoundaryByADiffusionLength() {
    double rate = 30;
    Committor q =
        Committor.observed(
            flat(), Fields.where(401, i -> i <= 100), Fields.where(401, i -> i >= 300), rate);
    assertThat(q.flux()).isCloseTo(D / 4 / (2 + 2 * Math.sqrt(D / rate)), withinPercentage(1));
  }
}
