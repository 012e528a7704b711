package org.optbias.internal.command.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.testing.Benchmark;
import org.optbias.testing.Cli;
import org.optbias.testing.Metadynamics;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

class ObjectivesTest {
  private static final List<Object> HARMONIC =
      List.of("--potential", "x^2/2", "--min", -7, "--max", 7, "--kt", 1, "--diffusion", 1);

  @TempDir Path folder;

  @Test
  void theSlopeIsTheMeanOfAnyCost() {
    assertThat(Cli.json("scan", HARMONIC, "--cost", "x^4").get("slope_at_zero").number())
        .isCloseTo(3, within(1e-3));
    assertThat(Cli.refusal("scan", HARMONIC, "--cost", "x")).contains("not negative");
    assertThat(Cli.refusal("scan", HARMONIC, "--cost", "2")).contains("varies");
  }

  /**
   * With l = x^2 and c = 4 eta, phi = exp(-a x^2) where a = (sqrt(1 + 4 sigma / c) - 1) / 4 and
   * lambda = 2 a c.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.25, 1})
  void etaWeighsTheControl(double eta) {
    JsonValue fit =
        Cli.json("fit", HARMONIC, "--cost", "x^2", "--sigma", 2, "--eta", eta, "-o", folder);
    double a = (Math.sqrt(1 + 2 / eta) - 1) / 4;
    assertThat(fit.get("lambda").number()).isCloseTo(8 * a * eta, withinPercentage(0.1));
    double[] gradient = new double[1];
    GridFile.read(folder.resolve("bias.grid"), new Notes()).evaluate(new double[] {1}, gradient);
    assertThat(gradient[0]).isCloseTo(4 * a, withinPercentage(0.5));
  }

  @Test
  void aGridFromSumHillsStandsInForTheRun() {
    JsonValue fit =
        Cli.json(
            "fit",
            "--fes",
            "tests/data/alanine-vacuum-sum_hills.dat.gz",
            "--temperature",
            300,
            "--diffusion",
            "1.1,2",
            "--target",
            Cli.ALANINE,
            "-o",
            folder);
    assertThat(fit.get("target_probability").number()).isCloseTo(0.0227, withinPercentage(30));
    // An independent solver gives 627 ns on this surface.
    assertThat(fit.get("mfpt_unbiased").number()).isCloseTo(627e3, withinPercentage(5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"double-well", "lemon-slice", "three-hole"})
  void samplesAtBetaOneTenthReachBetaFour(String system) {
    Toy toy = Toy.named(system);
    Path colvar = toy.colvar(folder.resolve("run/COLVAR"), toy.draw(50_000, 0.1, 1), -1);
    Text.write(folder.resolve("run/plumed.dat"), "UNITS NATURAL\n");
    JsonValue scan =
        Cli.json(
            "scan",
            colvar.getParent(),
            "--kt",
            10,
            "--energy",
            "logw",
            "--to-temperature",
            0.25,
            "--diffusion",
            0.25,
            "--target",
            toy.target(),
            "--sigmas",
            0.7);
    Benchmark row =
        Benchmark.all().stream()
            .filter(b -> b.system().equals(system) && b.beta() == 4 && b.sigma() == 0.7)
            .findFirst()
            .orElseThrow();
    assertThat(scan.get("scan").get("lambda").numbers()[0])
        .isCloseTo(row.lambda(), withinPercentage(10));
    assertThat(scan.get("kt").number()).isEqualTo(0.25);
    assertThat(Cli.messages(scan)).contains("effective samples from 50000 to");
  }

  @Test
  void diffusionScalesWithTheTemperature() {
    List<double[]> rows =
        new Metadynamics(1, 4000, 1)
            .rows(0).stream()
                .map(row -> new double[] {row[0], row[1], row[3], Metadynamics.potential(row[1])})
                .toList();
    Path colvar =
        Text.write(
            folder.resolve("COLVAR"), Text.table("time phi metad.rbias e\n" + Text.PHI, rows));
    double temperature = 1 / 0.0083144621;
    JsonValue fit =
        Cli.json(
            "fit",
            colvar,
            "--kt",
            1,
            "--energy",
            "e",
            "--to-temperature",
            temperature / 2,
            "--target",
            "phi>0",
            "-o",
            folder.resolve("out"));
    assertThat(fit.get("diffusion").numbers()[0]).isCloseTo(0.5, withinPercentage(10));
  }

  @Test
  void projectionsGiveThePapersTensor() {
    Metadynamics run = new Metadynamics(1, 2000, 1);
    Text.write(folder.resolve("run/COLVAR"), run.colvar(0, 4));
    Text.write(
        folder.resolve("run/PROJECTIONS"),
        Text.table(
            "time phi-phi",
            run.rows(0).stream()
                .map(row -> new double[] {row[0], 300 + 100 * Math.cos(row[1])})
                .toList()));
    JsonValue fit =
        Cli.json(
            "fit",
            folder.resolve("run"),
            "--kt",
            1,
            "--projections",
            "--target",
            "phi>0",
            "-o",
            folder.resolve("out"));
    assertThat(Cli.messages(fit)).contains("not in real time");
    Model model = ModelFile.read(folder.resolve("out")).model();
    assertThat(
            Text.gap(
                model.diffusion().entries()[0][0],
                Fields.of(
                    model.grid().size(),
                    node -> 300 + 100 * Math.cos(model.grid().point(node)[0]))))
        .isLessThan(3);
  }
}
