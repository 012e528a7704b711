package org.optbias.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.Diffusion;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;

class ControlsTest {
  private static Problem cube() {
    Grid grid =
        Grid.withBins(
            Stream.of("x", "y", "z").map(name -> Axis.periodic(name, "-pi", "pi")).toList(),
            new int[] {24, 24, 24});
    double[] energy =
        Fields.of(
            grid.size(),
            node -> {
              double[] at = grid.point(node);
              return 6 * Math.cos(2 * at[0])
                  + 2 * Math.sin(at[0])
                  + 3 * Math.cos(at[1] - at[0])
                  + 2 * Math.cos(2 * at[2]);
            });
    Model model =
        new Model(
            Landscape.of(grid, energy, Fields.where(grid.size(), node -> true)),
            Diffusion.constant(grid, new double[][] {{1, 0.3, 0}, {0.3, 1, 0}, {0, 0, 1}}),
            1,
            Units.DEFAULT);
    return new Problem(
        model, new Region("abs(x-1.57)<0.4", grid.axes()), new double[0], new Notes());
  }

  @Test
  void aNearbySigmaGivesWhatAFreshSolutionGives() {
    Problem problem = cube();
    assertThat(
            GroundState.solved(problem.generator(), problem.cost(), 0.1)
                .near(problem.cost(), 0.102))
        .isNotNull();
    Controls controls = new Controls(problem);
    for (double sigma : new double[] {0.1, 0.102, 0.1001, 1}) {
      Control reused = controls.at(sigma);
      Control fresh = Control.of(problem, sigma);
      assertThat(reused.lambda()).isCloseTo(fresh.lambda(), withinPercentage(1e-4));
      assertThat(reused.passage().time()).isCloseTo(fresh.passage().time(), withinPercentage(1e-4));
      assertThat(reused.bias()).containsExactly(fresh.bias(), within(1e-5));
    }
  }
}
