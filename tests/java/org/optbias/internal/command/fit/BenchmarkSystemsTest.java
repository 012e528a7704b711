package org.optbias.internal.command.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.Problem;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Spline;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.testing.Benchmark;
import org.optbias.testing.Cli;
import org.optbias.testing.Toy;

class BenchmarkSystemsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"double-well", "lemon-slice", "three-hole"})
  void samplesAtBetaOneGiveTheWholeTable(String system) {
    Toy toy = Toy.named(system);
    List<double[]> draws = toy.draw(100_000, 1, 2026);
    List<Benchmark> rows =
        Benchmark.all().stream()
            .filter(row -> row.system().equals(system) && row.beta() >= 1)
            .toList();
    assertThat(rows).hasSize(18);
    for (int first = 0; first < rows.size(); first += 3) {
      double beta = rows.get(first).beta();
      Path out = folder.resolve("out");
      Path colvar = toy.colvar(folder.resolve("COLVAR"), draws, beta - 1);
      JsonValue fit = Cli.json("fit", colvar, toy.options(beta), "--sigma", 0.7, "-o", out);
      Problem exact = toy.exact(beta, toy.axes().size() == 1 ? 2000 : 160);
      Benchmark written = rows.get(first + 1);
      assertThat(fit.get("lambda").number())
          .as("%s", written)
          .isCloseTo(written.lambda(), withinPercentage(3));
      assertThat(fit.get("target_probability").number())
          .as("%s", written)
          .isCloseTo(written.probability(), withinPercentage(5));
      assertThat(fit.get("mfpt_unbiased").number())
          .as("%s", written)
          .isCloseTo(written.unbiased(), withinPercentage(10));
      assertThat(Toy.passageTime(exact, out.resolve("bias.grid")))
          .as("%s", written)
          .isCloseTo(written.biased(), withinPercentage(5));
      ModelFile stored = ModelFile.read(out);
      Problem fitted = new Problem(stored.model(), stored.target(), stored.start(), new Notes());
      for (Benchmark row : List.of(rows.get(first), rows.get(first + 2))) {
        Control control = Control.of(fitted, row.sigma());
        assertThat(Fields.min(control.state().phi())).isPositive();
        assertThat(control.state().lambda())
            .as("%s", row)
            .isCloseTo(row.lambda(), withinPercentage(3));
        Spline bias = new Spline(stored.model().grid(), control.bias());
        Grid grid = exact.model().grid();
        double time =
            exact
                .passageTimes(
                    Fields.of(grid.size(), node -> bias.evaluate(grid.point(node), new double[2])))
                .at(toy.start());
        assertThat(time).as("%s", row).isCloseTo(row.biased(), withinPercentage(5));
      }
    }
  }

  /** T = integral from the target to the start of exp(U(y)) times the mass beyond y, over D. */
  private static double quadrature(
      DoubleUnaryOperator energy, double target, double start, double end) {
    int n = 20_000;
    double h = (end - target) / n;
    double beyond = 0;
    double time = 0;
    for (int i = n - 1; i >= 0; i--) {
      double y = target + (i + 0.5) * h;
      double mass = Math.exp(-energy.applyAsDouble(y)) * h;
      time += y < start ? Math.exp(energy.applyAsDouble(y)) * (beyond + mass / 2) * h : 0;
      beyond += mass;
    }
    return time;
  }

  @ParameterizedTest
  @CsvSource({"1,20", "2,20", "3,20"})
  void aBarrierOf40KtSampledFlatGivesTheExactTime(int cvs, double tolerance) {
    DoubleUnaryOperator well = x -> 40 * Math.pow(x * x - 1, 2);
    List<Axis> axes =
        List.of(Axis.bounded("x", -1.3, 1.3), Axis.periodic("y", "0", "1"), Axis.bounded("z", 0, 1))
            .subList(0, cvs);
    Toy toy =
        new Toy(
            axes,
            z -> well.applyAsDouble(z[0]) + (cvs > 1 ? Math.cos(2 * Math.PI * z[1]) : 0),
            Arrays.copyOf(new double[] {1, 0.5, 0.5}, cvs),
            "x<-0.8");
    Path colvar = toy.colvar(folder.resolve("COLVAR"), toy.draw(100_000, 0, 7), 1);
    List<String> bins = cvs == 3 ? List.of("--bins", "64,12,10") : List.of();
    JsonValue fit =
        Cli.json(
            "fit", colvar, toy.options(1), bins, "--passage-time", 5, "-o", folder.resolve("out"));
    assertThat(fit.get("mfpt_unbiased").number())
        .isCloseTo(quadrature(well, -0.8, 1, 1.3), withinPercentage(tolerance));
    assertThat(fit.get("mfpt_biased").number()).isCloseTo(5, withinPercentage(0.1));
  }
}
