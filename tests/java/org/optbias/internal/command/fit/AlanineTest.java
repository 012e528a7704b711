package org.optbias.internal.command.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

/** Real runs, against the figures of the independent prototype in the shared material. */
class AlanineTest {
  @TempDir Path folder;

  private JsonValue fit(Path run, Object... more) {
    return Cli.json(
        "fit",
        run,
        "--target",
        Cli.ALANINE,
        "--passage-time",
        "10ps",
        "-o",
        folder.resolve("out"),
        List.of(more));
  }

  @Test
  void theExampleFromItsColvarAndFromItsHills() {
    JsonValue whole = fit(Cli.EXAMPLE);
    assertThat(whole.get("target_probability").number()).isCloseTo(0.0227, within(0.0012));
    assertThat(whole.get("target_probability_error").number()).isBetween(0.0003, 0.0012);
    assertThat(whole.get("mfpt_unbiased").number()).isCloseTo(610e3, withinPercentage(15));
    assertThat(whole.get("mfpt_biased").number()).isCloseTo(10, withinPercentage(0.1));
    assertThat(Text.read(folder.resolve("out/plumed.dat")))
        .contains("phi: TORSION ATOMS=5,7,9,15", "optbias: EXTERNAL ARG=phi,psi FILE=bias.grid")
        .doesNotContain("METAD");
    JsonValue hills = fit(Cli.EXAMPLE.resolve("HILLS.gz"), "--temperature", 300);
    assertThat(hills.get("target_probability").number())
        .isCloseTo(whole.get("target_probability").number(), withinPercentage(5));
    // D depends on the lag, so the times agree only where the rows are as far apart as the hills.
    Path thinned =
        Text.write(
            folder.resolve("thinned/COLVAR"),
            Text.read(Cli.EXAMPLE.resolve("COLVAR.gz"))
                .lines()
                .filter(line -> line.matches("#.*| *\\d+\\.0+ .*"))
                .collect(Collectors.joining("\n", "", "\n")));
    assertThat(hills.get("mfpt_unbiased").number())
        .isCloseTo(
            fit(thinned, "--temperature", 300).get("mfpt_unbiased").number(), withinPercentage(15));
  }

  private static Path inWater(String name) {
    return Cli.shared("public/alanine-water-" + name);
  }

  @Test
  void otherPeoplesRunsInWater() {
    // The backward equation on the 1d run's summed hills, by an independent solver.
    assertThat(
            fit(inWater("1d"), "--temperature", 300, "--diffusion", 1)
                .get("mfpt_unbiased")
                .number())
        .isCloseTo(11.8e3, withinPercentage(20));
    List<JsonValue> fits =
        Stream.of("1d", "2d", "3d").map(name -> fit(inWater(name), "--temperature", 300)).toList();
    for (JsonValue fit : fits) {
      assertThat(fit.get("target_probability").number()).isBetween(0.022, 0.040);
    }
    // Three separate runs of one system, each with an error of about 10%.
    double[] times = fits.stream().mapToDouble(fit -> fit.get("mfpt_unbiased").number()).toArray();
    assertThat(Fields.max(times) / Fields.min(times)).isLessThan(1.4);
  }

  @Test
  void metadynamicsOpesAndWalkersAgree() {
    List<JsonValue> fits =
        Stream.of(Cli.shared("runs/opes"), Cli.shared("runs/walkers"), Cli.EXAMPLE)
            .map(this::fit)
            .toList();
    for (int i = 0; i < 3; i++) {
      JsonValue a = fits.get(i);
      JsonValue b = fits.get((i + 1) % 3);
      double error =
          Math.hypot(
              a.get("target_probability_error").number(),
              b.get("target_probability_error").number());
      assertThat(a.get("target_probability").number())
          .isCloseTo(b.get("target_probability").number(), within(3 * error));
    }
  }
}
