package org.optbias.internal.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.testing.Text;

class InterpolationTest {
  private static final Path DATA = Path.of("tests/data/external");

  @ParameterizedTest
  @ValueSource(strings = {"crossing", "lifted"})
  void ourCopyOfPlumedsSplineGivesItsNumbers(String name) {
    Tabulated table = GridFile.read(DATA.resolve(name + ".grid.gz"), new Notes());
    double[] phi = Text.column(DATA.resolve("points.gz"), "phi");
    double[] psi = Text.column(DATA.resolve("points.gz"), "psi");
    double[] values = new double[phi.length];
    double[] gradients = new double[2 * phi.length];
    for (int i = 0; i < phi.length; i++) {
      double[] gradient = new double[2];
      values[i] = table.evaluate(new double[] {phi[i], psi[i]}, gradient);
      System.arraycopy(gradient, 0, gradients, 2 * i, 2);
    }
    assertThat(Text.gap(values, Text.column(DATA.resolve("energies.gz"), name + ".bias")))
        .isLessThan(1e-6);
    assertThat(Text.gap(gradients, Text.column(DATA.resolve("gradients.gz"), name + ".bias")))
        .isLessThan(1e-6);
  }

  @Test
  void splineAndStencilFollowASmoothFunction() {
    Grid grid =
        Grid.withBins(
            List.of(Axis.periodic("a", "0", "2pi"), Axis.bounded("b", 0, Math.PI)), 48, 40);
    double[] values =
        Fields.of(
            grid.size(), node -> Math.sin(grid.point(node)[0]) * Math.cos(grid.point(node)[1]));
    for (double[] z : new double[][] {{6.25, 0.01}, {0.03, 3.12}, {2, 1}}) {
      double[] gradient = new double[2];
      assertThat(new Spline(grid, values).evaluate(z, gradient))
          .isCloseTo(Math.sin(z[0]) * Math.cos(z[1]), within(1e-5));
      assertThat(gradient)
          .containsExactly(
              new double[] {Math.cos(z[0]) * Math.cos(z[1]), -Math.sin(z[0]) * Math.sin(z[1])},
              within(1e-4));
      assertThat(Stencil.cubic(grid).at(z).read(values))
          .isCloseTo(Math.sin(z[0]) * Math.cos(z[1]), within(2e-5));
    }
  }

  @Test
  void filterMatchesThePlainSum() {
    Grid grid =
        new Grid(
            List.of(Axis.periodic("a", "0", "1"), Axis.bounded("b", 0, 1), Axis.bounded("c", 0, 1)),
            7,
            5,
            4);
    double[] field = new SplittableRandom(1).doubles(grid.size()).toArray();
    double[] expected = new double[field.length];
    for (int i = 0; i < field.length; i++) {
      for (int j = 0; j < field.length; j++) {
        int gap = Math.abs(grid.index(i, 0) - grid.index(j, 0));
        double square =
            Math.pow(Math.min(gap, 7 - gap), 2)
                + Math.pow((grid.index(i, 1) - grid.index(j, 1)) / 2.0, 2)
                + Math.pow((grid.index(i, 2) - grid.index(j, 2)) / 3.0, 2);
        expected[i] += Math.exp(-square / 2) * field[j];
      }
    }
    assertThat(Text.gap(Filter.gaussian(grid, new double[] {1, 2, 3}).apply(field), expected))
        .isLessThan(1e-12);
  }
}
