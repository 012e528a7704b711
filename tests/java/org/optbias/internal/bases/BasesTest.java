package org.optbias.internal.bases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jblas.DoubleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.control.Problem;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.support.Notes;
import org.optbias.testing.Benchmark;
import org.optbias.testing.Cli;
import org.optbias.testing.Metadynamics;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

class BasesTest {
  @TempDir Path folder;

  private static double lambda(String system, double beta, double sigma) {
    return Benchmark.all().stream()
        .filter(row -> row.system().equals(system) && row.beta() == beta && row.sigma() == sigma)
        .findFirst()
        .orElseThrow()
        .lambda();
  }

  private JsonValue fit(String system, double beta, double drawnAt, double sigma, Object... more) {
    Toy toy = Toy.named(system);
    Path colvar =
        toy.colvar(folder.resolve("COLVAR"), toy.draw(40_000, drawnAt, 1), beta - drawnAt);
    return Cli.json(
        "fit",
        colvar,
        toy.options(beta),
        "--sigma",
        sigma,
        "-o",
        folder.resolve("out"),
        List.of(more));
  }

  @ParameterizedTest
  @CsvSource({
    "double-well,spline",
    "double-well,fourier",
    "double-well,neural",
    "lemon-slice,spline",
    "lemon-slice,fourier",
    "lemon-slice,neural"
  })
  void defaultSettingsFindLambda(String system, String basis) {
    assertThat(fit(system, 2, 1, 0.7, "--basis", basis).get("lambda").number())
        .isCloseTo(lambda(system, 2, 0.7), withinPercentage(5));
  }

  @Test
  void aPhiThatIsNotPositiveIsReportedAndMended() {
    JsonValue rippled = fit("three-hole", 8, 1, 2, "--basis", "spline", "--basis-size", 10);
    assertThat(rippled.get("nonpositive_share").number()).isGreaterThan(0.01);
    assertThat(Cli.messages(rippled)).contains("ground state below zero on");
    ModelFile stored = ModelFile.read(folder.resolve("out"));
    Problem model = new Problem(stored.model(), stored.target(), stored.start(), new Notes());
    assertThat(rippled.get("mfpt_biased").number())
        .isCloseTo(Toy.passageTime(model, folder.resolve("out/bias.grid")), withinPercentage(0.1));
    assertThat(rippled.get("largest_bias").number())
        .isLessThan(fit("three-hole", 8, 1, 2).get("largest_bias").number());
  }

  @ParameterizedTest
  @ValueSource(strings = {"spline", "fourier"})
  void aPeriodicCvAndAWantedTime(String basis) {
    Path colvar = Text.write(folder.resolve("COLVAR"), new Metadynamics(1, 6000, 1).colvar(0, 4));
    List<Object> fit =
        List.of(
            "fit",
            colvar,
            "--kt",
            1,
            "--target",
            "phi=1:2",
            "--passage-time",
            20,
            "-o",
            folder.resolve("out"));
    JsonValue linear = Cli.json(fit, "--basis", basis);
    assertThat(linear.get("mfpt_biased").number()).isCloseTo(20, withinPercentage(0.1));
    assertThat(linear.get("sigma").number())
        .isCloseTo(Cli.json(fit).get("sigma").number(), withinPercentage(10));
  }

  @Test
  void aBasisThatIsTooCoarseForLambdaIsNamed() {
    JsonValue fit =
        fit("lemon-slice", 4, 1, 0.7, "--basis", "fourier", "--basis-size", 40, "--bandwidth", 0.3);
    assertThat(fit.get("lambda").number()).isGreaterThan(1.2 * lambda("lemon-slice", 4, 0.7));
    assertThat(Cli.messages(fit)).contains("The fourier basis gives lambda");
  }

  @Test
  void eigenproblemsOnSeveralThreadsDoNotDisturbEachOther() {
    // With K = M and C = 2 M, every eigenvalue is 1 + 2 sigma.

    Random random = new Random(1);
    DoubleMatrix root = new DoubleMatrix(30, 30, random.doubles(900).toArray());
    DoubleMatrix mass = DenseAlgebra.BEST.product(root, root.transpose()).add(DoubleMatrix.eye(30));
    Galerkin matrices = new Galerkin(mass, mass, mass.mul(2));
    assertThat(
            IntStream.range(0, 6000)
                .parallel()
                .mapToDouble(k -> Math.abs(matrices.reduce().lowest(1).lambda() - 3))
                .max()
                .orElseThrow())
        .isLessThan(1e-9);
  }

  @Test
  void theNetworksGradientMatchesFiniteDifferences() {
    Random random = new Random(1);
    ColeHopfNetwork network =
        new ColeHopfNetwork(
            List.of(Axis.periodic("a", "-pi", "pi"), Axis.bounded("b", 0, 3)),
            new double[] {1, 2},
            5,
            random);
    double[][] parameters = network.parameters();
    Arrays.setAll(parameters[parameters.length - 1], h -> random.nextGaussian());
    double[][] tensor = {{1, 0.3}, {0.3, 0.5}};
    List<Sample> samples =
        IntStream.range(0, 30)
            .mapToObj(
                k ->
                    new Sample(
                        random.doubles(2, 0, 3).toArray(), random.nextDouble(), k % 2, tensor, 0))
            .toList();
    double[][] gradient = new double[parameters.length][5];
    network.quotient(samples, 0.7, gradient);
    for (int row = 0; row < parameters.length; row++) {
      for (int h = 0; h < 5; h++) {
        parameters[row][h] += 1e-6;
        double above = network.quotient(samples, 0.7);
        parameters[row][h] -= 2e-6;
        assertThat(gradient[row][h])
            .isCloseTo((above - network.quotient(samples, 0.7)) / 2e-6, within(1e-6));
        parameters[row][h] += 1e-6;
      }
    }
    assertThat(network.exponents(List.of(new double[] {1, 2}))).containsExactly(0);
  }

  /** For U = x^2 / 2 and l = x^2, lambda = (sqrt(1 + 4 sigma) - 1) / 2 along each CV. */
  @Test
  void finiteElementsConvergeAtSecondOrder() {
    double[] errors =
        IntStream.of(20, 40, 80)
            .mapToDouble(
                bins ->
                    Cli.json(
                                "scan",
                                "--potential",
                                "(x^2+y^2)/2",
                                "--min",
                                "-6,-6",
                                "--max",
                                "6,6",
                                "--kt",
                                1,
                                "--diffusion",
                                1,
                                "--cost",
                                "x^2+y^2",
                                "--basis",
                                "fem",
                                "--bins",
                                bins,
                                "--sigmas",
                                0.03)
                            .get("scan")
                            .get("lambda")
                            .numbers()[0]
                        - (Math.sqrt(1.12) - 1))
            .toArray();
    assertThat(errors[0] / errors[1]).isBetween(3.5, 4.5);
    assertThat(errors[1] / errors[2]).isBetween(3.5, 4.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"double-well", "lemon-slice", "three-hole"})
  void finiteElementsMatchTheTable(String system) {
    Toy toy = Toy.named(system);
    for (double beta : new double[] {0.5, 2.5, 8}) {
      JsonValue scan =
          Cli.json("scan", toy.formulaOptions(beta), "--basis", "fem", "--sigmas", "0.1,0.7,2");
      for (int k = 0; k < 3; k++) {
        assertThat(scan.get("scan").get("lambda").numbers()[k])
            .isCloseTo(
                lambda(system, beta, scan.get("scan").get("sigma").numbers()[k]),
                withinPercentage(1));
      }
      assertThat(scan.get("slope_at_zero").number())
          .isCloseTo(1 - scan.get("target_probability").number(), within(1e-6));
    }
  }
}
