package org.optbias.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.control.GroundState;
import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;
import org.optbias.internal.support.Notes;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

class GeneratorTest {
  @Property(tries = 200, seed = "2")
  void sellingTermsArePositiveAndSumToTheMatrix(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int n) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] factor = Matrices.of(n, (i, j) -> random.nextGaussian());
    double[][] matrix =
        Matrices.of(n, (i, j) -> Fields.dot(factor[i], factor[j]) + (i == j ? 0.01 : 0));
    List<Selling.Term> terms = Selling.of(matrix);
    assertThat(terms).allMatch(term -> term.weight() > 0);
    double[][] sum =
        Matrices.of(
            n,
            (i, j) ->
                terms.stream()
                    .mapToDouble(term -> term.weight() * term.offset()[i] * term.offset()[j])
                    .sum());
    for (int i = 0; i < n; i++) {
      assertThat(Text.gap(sum[i], matrix[i])).isLessThan(1e-9);
    }
  }

  /**
   * On flat ground, the time to reach the stripes |x + y| < w depends on D11 + 2 D12 + D22 alone.
   */
  @ParameterizedTest
  @ValueSource(doubles = {-1.1, 0, 1.1})
  void offDiagonalDiffusionSetsTheTimeToASlantedTarget(double mixed) {
    List<Axis> axes = List.of(Axis.periodic("x", "-pi", "pi"), Axis.periodic("y", "-pi", "pi"));
    Grid grid = Grid.withBins(axes, 60, 44);
    Landscape flat =
        Landscape.of(grid, new double[grid.size()], Fields.where(grid.size(), node -> true));
    Model model =
        new Model(
            flat,
            Diffusion.constant(grid, new double[][] {{1, mixed}, {mixed, 2}}),
            1,
            Units.DEFAULT);
    double[] start = {2, Math.PI - 2};
    Problem problem =
        new Problem(model, new Region("cos(x+y)>cos(0.43)", axes), start, new Notes());
    assertThat(problem.passageTimes().at(start))
        .isCloseTo(Math.pow(Math.PI - 0.43, 2) / (2 * (3 + 2 * mixed)), withinPercentage(1));
  }

  @Test
  void sensitivitiesMatchFiniteDifferences() {
    Toy toy = Toy.named("three-hole");
    ToDoubleFunction<double[]> bump = z -> Math.sin(z[0] + 2 * z[1]);
    Problem base = toy.exact(2, 60);
    Problem moved =
        new Toy(
                toy.axes(),
                z -> toy.potential().applyAsDouble(z) - 0.5e-4 * bump.applyAsDouble(z),
                toy.start(),
                toy.target())
            .exact(2, 60);
    Grid grid = base.model().grid();
    double[] change = Fields.of(grid.size(), node -> 1e-4 * bump.applyAsDouble(grid.point(node)));
    PassageTimes.From passage = base.passageTimes().from(toy.start());
    assertThat(Fields.dot(passage.sensitivity(), change))
        .isCloseTo(
            Math.log(moved.passageTimes().at(toy.start()) / passage.time()), withinPercentage(2));
    GroundState state = GroundState.of(base.generator(), base.cost(), 2);
    assertThat(
            Fields.dot(
                state.sensitivity(base.generator(), base.cost(), 2),
                base.lattice().onStates(change)))
        .isCloseTo(
            GroundState.of(moved.generator(), moved.cost(), 2).lambda() - state.lambda(),
            withinPercentage(2));
  }
}
