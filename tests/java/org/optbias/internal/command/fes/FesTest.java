package org.optbias.internal.command.fes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.Metadynamics;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

class FesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"weights", "hills"})
  void surfaceSeriesAndDifferenceFindThePotential(String source) {
    Metadynamics run = new Metadynamics(1, 20_000, 5);
    Text.write(folder.resolve("run/HILLS"), run.hills());
    Text.write(folder.resolve("run/COLVAR"), run.colvar(0, 4));
    Path out = folder.resolve("fes.dat");
    JsonValue summary =
        Cli.json(
            "fes",
            folder.resolve("run"),
            "--kt",
            1,
            "--from",
            source,
            "--bins",
            24,
            "--series",
            4,
            "--difference",
            "phi<9",
            Metadynamics.TARGET,
            "-o",
            out);
    double[] exact = Arrays.stream(Text.column(out, "phi")).map(Metadynamics::potential).toArray();
    assertThat(Text.gap(Fields.centred(Text.column(out, "file.free")), Fields.centred(exact)))
        .isLessThan(0.3);
    double error = summary.get("difference_error").number();
    assertThat(error).isBetween(0.01, 0.2);
    assertThat(summary.get("difference").number())
        .isCloseTo(-Math.log(Metadynamics.probability()), within(3 * error));
    assertThat(Text.column(folder.resolve("fes.series.dat"), "rms_from_final"))
        .hasSize(4)
        .endsWith(new double[] {0}, within(1e-9));
    assertThat(Text.column(folder.resolve("fes.3.dat"), "file.free")).hasSize(24);
  }

  @Test
  void weightsCarryOverToACvThatWasNotBiased() {
    Toy toy =
        new Toy(
            List.of(Axis.bounded("x", -4, 4), Axis.bounded("y", -6, 6)),
            z -> (z[0] * z[0] + Math.pow(z[1] - z[0], 2)) / 2,
            new double[0],
            "");
    Path colvar = toy.colvar(folder.resolve("COLVAR"), toy.draw(50_000, 0.3, 1), 0.7);
    Path out = folder.resolve("fes.csv");
    Cli.json(
        "fes",
        colvar,
        "--kt",
        2,
        "--log-weight",
        "logw",
        "--cv",
        "y",
        "--min",
        -3,
        "--max",
        3,
        "--bins",
        6,
        "-o",
        out);
    List<String> lines = Text.read(out).lines().toList();
    assertThat(lines.get(0)).isEqualTo("y,file.free,der_y");
    double[] free =
        lines.stream()
            .skip(1)
            .mapToDouble(line -> Double.parseDouble(line.split(",")[1]))
            .toArray();
    assertThat(Text.gap(free, Fields.of(7, i -> (i - 3) * (i - 3) / 2.0))).isLessThan(0.15);
    assertThat(folder.resolve("fes.error.csv")).exists();
  }

  @ParameterizedTest
  @CsvSource({
    "alanine-untempered,298",
    "alanine-water-1d,300",
    "alanine-xvg,300",
    "ion-binding-walkers,298",
    "peptide-bias-exchange,300",
    "opes-neural-cv,120.272"
  })
  void everyPublicSetGivesASurface(String name, double temperature) {
    Path run = Cli.shared("public/" + name);
    assertThat(Cli.json("inspect", run).get("rows").number()).isGreaterThan(1000);
    JsonValue summary =
        Cli.json("fes", run, "--temperature", temperature, "-o", folder.resolve("fes.dat"));
    assertThat(summary.get("effective_samples").number()).isGreaterThan(50);
    assertThat(Cli.messages(summary))
        .doesNotContain("do not reproduce", "contradicts", "do not lie");
  }

  @Test
  void aFewTinyHillsDoNotSetTheDefaultGrid() {
    StringBuilder hills =
        new StringBuilder(
            "#! FIELDS time x y sigma_x_x sigma_y_y sigma_y_x height biasf\n"
                + "#! SET multivariate true\n");
    for (int k = 0; k < 400; k++) {
      double width = k % 100 == 7 ? 0.002 : 0.2;
      hills.append(k + " " + k % 20 * 0.1 + " " + k / 20 * 0.1);
      hills.append(" " + width + " " + width + " 0 0.1 -1\n");
    }
    Path file = Text.write(folder.resolve("HILLS"), hills);
    Path out = folder.resolve("fes.dat");
    assertThat(Cli.messages(Cli.json("fes", file, "--from", "hills", "-o", out)))
        .contains("far narrower", "--bins");
    // The range is 1.9 plus twice the reach of 3.54 widths, and a cell is a tenth of that reach.
    assertThat(Text.column(out, "x")).hasSize(48 * 48);
    assertThat(Cli.messages(Cli.json("fes", file, "--from", "hills", "--bins", "30,30", "-o", out)))
        .doesNotContain("far narrower");
    assertThat(
            Cli.messages(
                Cli.json(
                    "fes", "tests/data/runs/adaptive-kcal-wall", "--from", "hills", "-o", out)))
        .doesNotContain("far narrower");
  }

  @Test
  void theReportCannotTakeThePlaceOfAnotherResult() {
    Path errors = folder.resolve("f.error.dat");
    assertThat(Cli.refusal("fes", Cli.EXAMPLE, "-o", folder.resolve("f.dat"), "--report", errors))
        .contains("holds another result");
    assertThat(Text.read(errors)).startsWith("#! FIELDS");
  }
}
