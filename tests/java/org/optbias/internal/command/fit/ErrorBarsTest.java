package org.optbias.internal.command.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Cli;
import org.optbias.testing.Metadynamics;
import org.optbias.testing.Text;

class ErrorBarsTest {
  @TempDir Path folder;

  private JsonValue fit(String colvar, Object... more) {
    return Cli.json(
        "fit",
        Text.write(folder.resolve("COLVAR"), colvar),
        "--kt",
        1,
        "--target",
        Metadynamics.TARGET,
        "--sigma",
        0.1,
        "-o",
        folder.resolve("out"),
        List.of(more));
  }

  @Test
  void oneSigmaHoldsTheTruthInAboutTwoRunsOfThree() {
    int covered = 0;
    for (int seed = 0; seed < 40; seed++) {
      JsonValue fit = fit(new Metadynamics(1, 8000, seed).colvar(0, 4));
      covered +=
          Math.abs(fit.get("target_probability").number() - Metadynamics.probability())
                  < fit.get("target_probability_error").number()
              ? 1
              : 0;
    }
    System.out.println("One sigma held the true value in " + covered + " of 40 runs.");
    assertThat(covered).isBetween(22, 34);
  }

  @Test
  void aShortRunIsCalledShort() {
    assertThat(Cli.messages(fit(new Metadynamics(1, 250, 3).colvar(0, 4), "--skip", 0)))
        .contains("between the start and the target");
  }

  @Test
  void driftAndCollapsedWeightsAreNamed() {
    List<double[]> rows = new Metadynamics(1, 8000, 1).rows(0);
    List<double[]> drifting =
        rows.stream()
            .map(
                row -> new double[] {row[0], row[1], row[3] + (row[1] > 0 && row[0] > 480 ? 2 : 0)})
            .toList();
    assertThat(Cli.messages(fit(Text.table("time phi metad.rbias\n" + Text.PHI, drifting))))
        .contains("target probability still drifts");
    List<double[]> spiked =
        rows.stream()
            .map(row -> new double[] {row[0], row[1], row[3] + (row[0] > 799 ? 30 : 0)})
            .toList();
    Path file =
        Text.write(
            folder.resolve("spiked"), Text.table("time phi metad.rbias\n" + Text.PHI, spiked));
    assertThat(Cli.messages(Cli.json("reweight", file, "--kt", 1, "-o", folder.resolve("w"))))
        .contains("effective samples");
  }
}
