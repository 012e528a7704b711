package org.optbias.internal.command.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.Metadynamics;
import org.optbias.testing.Text;

class InvarianceTest {
  private static final Metadynamics RUN = new Metadynamics(1, 3000, 1);
  private static final List<String> KEYS =
      List.of("target_probability", "mfpt_unbiased", "mfpt_biased", "sigma", "lambda");

  @TempDir Path folder;

  private JsonValue fit(
      String name,
      double energy,
      double time,
      double length,
      double shift,
      String target,
      Object... more) {
    List<double[]> rows =
        RUN.rows(0).stream()
            .map(
                row ->
                    new double[] {
                      row[0] * time,
                      Math.IEEEremainder(row[1] + shift, 2 * Math.PI) * length,
                      row[3] * energy
                    })
            .toList();
    String header =
        "time phi metad.rbias\n#! SET min_phi "
            + -Math.PI * length
            + "\n#! SET max_phi "
            + Math.PI * length;
    Path file = Text.write(folder.resolve(name + "/COLVAR"), Text.table(header, rows));
    return Cli.json(
        "fit",
        file,
        "--kt",
        energy,
        "--target",
        target,
        "--passage-time",
        8 * time,
        "-o",
        folder.resolve(name + "/out"),
        List.of(more));
  }

  @Test
  void otherUnitsChangeOnlyTheUnits() {
    JsonValue plain = fit("a", 1, 1, 1, 0, "phi=1:2");
    JsonValue scaled = fit("b", 0.0009, 1000, 57, 0, "phi=57:114");
    double[] factors = {1, 1000, 1000, 1e-3, 1e-3};
    for (int k = 0; k < factors.length; k++) {
      assertThat(scaled.get(KEYS.get(k)).number())
          .as(KEYS.get(k))
          .isCloseTo(factors[k] * plain.get(KEYS.get(k)).number(), withinPercentage(1e-4));
    }
    double[] bias = Text.column(folder.resolve("a/out/bias.grid"), "optbias.bias");
    assertThat(
            Text.gap(
                Fields.scaled(
                    Text.column(folder.resolve("b/out/bias.grid"), "optbias.bias"), 1 / 0.0009),
                bias))
        .isLessThan(1e-5);
  }

  @Test
  void aTargetAcrossThePeriodicBoundaryChangesNothing() {
    JsonValue plain = fit("a", 1, 1, 1, 0, "phi=1:2");
    JsonValue shifted = fit("b", 1, 1, 1, 1.7, "phi=2.7:3.7-2pi");
    for (String key : KEYS) {
      assertThat(shifted.get(key).number())
          .as(key)
          .isCloseTo(plain.get(key).number(), withinPercentage(0.5));
    }
  }

  @Test
  void theNumberOfThreadsChangesNoByte() {
    Cli.json(
        "fit",
        Cli.EXAMPLE.resolve("HILLS.gz"),
        "--temperature",
        300,
        "--target",
        Cli.ALANINE,
        "--threads",
        1,
        "-o",
        folder.resolve("1"));
    Cli.json(
        "fit",
        Cli.EXAMPLE.resolve("HILLS.gz"),
        "--temperature",
        300,
        "--target",
        Cli.ALANINE,
        "--threads",
        3,
        "-o",
        folder.resolve("3"));
    for (String name : List.of("bias.grid", "model.json", "summary.json", "fes.error.dat")) {
      assertThat(folder.resolve("3/" + name)).hasSameBinaryContentAs(folder.resolve("1/" + name));
    }
  }

  @Test
  void theThreeDialsAgree() {
    JsonValue timed = fit("a", 1, 1, 1, 0, "phi=1:2");
    List<Object> common =
        List.of(
            "fit",
            folder.resolve("a/COLVAR"),
            "--kt",
            1,
            "--target",
            "phi=1:2",
            "-o",
            folder.resolve("out"));
    assertThat(
            Cli.json(common, "--sigma", timed.get("sigma").number() * 1000 + "/ns")
                .get("mfpt_biased")
                .number())
        .isCloseTo(8, withinPercentage(0.1));
    assertThat(
            Cli.json(common, "--speedup", timed.get("mfpt_unbiased").number() / 8)
                .get("mfpt_biased")
                .number())
        .isCloseTo(8, withinPercentage(0.1));
  }
}
