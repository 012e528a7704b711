package org.optbias.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Axis;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

class DiffusionFitTest {
  private static final List<Axis> AXES =
      List.of(Axis.periodic("x", "-pi", "pi"), Axis.periodic("y", "-pi", "pi"));

  @TempDir Path folder;

  /** Varies threefold along x, with an off-diagonal part. */
  private static double[][] tensor(double x) {
    double size = 1 + 0.5 * Math.sin(x);
    return new double[][] {{size, 0.4 * size}, {0.4 * size, 0.8 * size}};
  }

  private Model fit(List<double[]> rows, String header, String target) {
    Path file = Text.write(folder.resolve("COLVAR"), Text.table(header, rows));
    Cli.json(
        "fit", file, "--kt", 1, "--target", target, "--sigma", 0.1, "-o", folder.resolve("out"));
    return ModelFile.read(folder.resolve("out")).model();
  }

  @Test
  void recoversAVaryingTensor() {
    SplittableRandom random = new SplittableRandom(3);
    List<double[]> rows = new ArrayList<>();
    double x = 0;
    double y = 0;
    double dt = 0.002;
    for (int step = 0; step < 2_000_000; step++) {
      double[][] d = tensor(x);
      double fx = 1.4 * Math.sin(2 * x);
      double fy = -Math.sin(y);
      double u = random.nextGaussian() * Math.sqrt(2 * dt * d[0][0]);
      double v = 0.4 * u + random.nextGaussian() * Math.sqrt(2 * dt * 0.64 * d[0][0]);
      y =
          Math.IEEEremainder(
              y + (d[1][0] * fx + d[1][1] * fy + 0.2 * Math.cos(x)) * dt + v, 2 * Math.PI);
      x =
          Math.IEEEremainder(
              x + (d[0][0] * fx + d[0][1] * fy + 0.5 * Math.cos(x)) * dt + u, 2 * Math.PI);
      if (step % 10 == 0) {
        rows.add(new double[] {step * dt, x, y});
      }
    }
    Model model =
        fit(
            rows,
            "time x y\n#! SET min_x -pi\n#! SET max_x pi\n#! SET min_y -pi\n#! SET max_y pi",
            "x>1 and x<2");
    double worst = 0;
    for (int node = 0; node < model.grid().size(); node++) {
      double[][] exact = tensor(model.grid().point(node)[0]);
      for (int k = 0; k < 4 && model.landscape().energy()[node] < 3; k++) {
        worst =
            Math.max(
                worst,
                Math.abs(model.diffusion().at(node)[k / 2][k % 2] / exact[k / 2][k % 2] - 1));
      }
    }
    assertThat(model.grid().axes()).isEqualTo(AXES);
    assertThat(worst).isPositive().isLessThan(0.15);
  }

  /**
   * A harmonic well with D = 1, sampled exactly and seen through a jitter with the given memory.
   */
  @ParameterizedTest
  @CsvSource({"0.3,0,0", "0.1,0.25,0", "0.002,0.1,0", "0.001,0.07,0.3"})
  void removesTheWellAndTheJitter(double dt, double jitter, double memory) {
    SplittableRandom random = new SplittableRandom(4);
    List<double[]> rows = new ArrayList<>();
    double x = 0;
    double noise = 0;
    for (int row = 0; row < 300_000; row++) {
      x = x * Math.exp(-dt) + Math.sqrt(1 - Math.exp(-2 * dt)) * random.nextGaussian();
      noise = memory * noise + jitter * Math.sqrt(1 - memory * memory) * random.nextGaussian();
      rows.add(new double[] {row * dt, x + noise});
    }
    Model model = fit(rows, "time x", "x>1.5");
    assertThat(model.diffusion().meanDiagonal(model.landscape().probabilities())[0])
        .isCloseTo(1, withinPercentage(15));
  }

  @Test
  void takesNoIncrementAcrossARestartOrAGap() {
    SplittableRandom random = new SplittableRandom(5);
    List<double[]> rows = new ArrayList<>();
    double x = 0;
    for (int row = 0; row < 100_000; row++) {
      x =
          row % 50 == 0
              ? random.nextGaussian()
              : x * Math.exp(-0.001) + Math.sqrt(1 - Math.exp(-0.002)) * random.nextGaussian();
      rows.add(new double[] {0.001 * (row % 100 + (row % 100 >= 50 ? 7 : 0)), x});
    }
    Model model = fit(rows, "time x", "x>1.5");
    assertThat(model.diffusion().meanDiagonal(model.landscape().probabilities())[0])
        .isCloseTo(1, withinPercentage(5));
  }

  @Test
  void independentRowsGiveOnlyALowerBoundOnD() {
    Toy toy = Toy.named("double-well");
    Path file = toy.colvar(folder.resolve("COLVAR"), toy.draw(5000, 1, 1), 0);
    JsonValue summary =
        Cli.json(
            "fit",
            file,
            "--kt",
            1,
            "--log-weight",
            "logw",
            "--target",
            toy.target(),
            "-o",
            folder.resolve("out"));
    assertThat(Cli.messages(summary)).contains("D is only a lower bound", "gentle default");
  }
}
