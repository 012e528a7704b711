package org.optbias.internal.passage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.function.DoublePredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.control.Problem;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;

class StartBasinTest {
  @TempDir Path folder;

  private Problem problem(String potential, double min, double max, double start, String target) {
    Cli.json(
        "fit",
        "--potential",
        potential,
        "--min",
        min,
        "--max",
        max,
        "--kt",
        1,
        "--diffusion",
        1,
        "--start",
        start,
        "--target",
        target,
        "--speedup",
        2,
        "-o",
        folder);
    ModelFile fit = ModelFile.read(folder);
    return fit.problem(fit.model());
  }

  /** The share of the equilibrium behind the wall that lies where a condition holds. */
  private static double share(Problem problem, StartBasin basin, DoublePredicate where) {
    double[] energy = problem.model().landscape().energy();
    double[] density =
        Fields.of(energy.length, node -> Math.exp(-energy[node] - basin.wall()[node]));
    return Fields.dot(
            density,
            Fields.of(energy.length, node -> where.test(basin.grid().point(node)[0]) ? 1 : 0))
        / Fields.sum(density);
  }

  @Test
  void theWallLeavesTheWellAloneAndClosesAFarDeeperTarget() {
    Problem problem = problem("20*(x^2-1)^2-10*x", -1.6, 1.6, -0.9, "x>0.8");
    StartBasin basin = StartBasin.of(problem);
    for (double x = -1.3; x < -0.5; x += 0.05) {
      assertThat(basin.wallAt(new double[] {x})).isLessThan(0.01);
    }
    assertThat(share(problem, basin, x -> x > -0.13)).isLessThan(1e-4);
    // The well lies at -0.93, where F'' = 128, and its variance is about the inverse of that.
    assertThat(basin.relaxationTime()).isCloseTo(1.0 / 128, withinPercentage(25));
  }

  @Test
  void aWellBehindTheStartCountsOnlyIfTheyMixBeforeAPassage() {
    // Wells at -1 and 0 with a pass of 2 kT between them, and a barrier of 12 kT at 0.7.
    Problem fast = problem("1-cos(2*pi*x)+11*exp(-20*(x-0.7)^2)", -1.5, 1.5, 0, "x>1.2");
    assertThat(share(fast, StartBasin.of(fast), x -> x < -0.5)).isCloseTo(0.5, within(0.05));
    Problem slow = problem("5-5*cos(2*pi*x)", -1.5, 1.5, 0, "x>0.8");
    assertThat(share(slow, StartBasin.of(slow), x -> x < -0.5)).isLessThan(1e-3);
  }
}
