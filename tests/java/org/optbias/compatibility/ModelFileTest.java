package org.optbias.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.Fit;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.Simulation;
import org.optbias.testing.Cli;

/** A fit that the release wrote still means what it did. */
class ModelFileTest {
  @TempDir Path folder;

  private static void assertSame(double now, double released) {
    assertThat(now).isCloseTo(released, withinPercentage(1e-4));
  }

  @Test
  void releasedModelGivesTheReleasedFigures() {
    JsonPaths fit = Release.json("fit");
    JsonPaths scan =
        new JsonPaths(Fit.scan(Release.copyFit(folder), fit.values(".sigma").get(0)).json());
    for (String path :
        List.of(".target", ".cvs[]", ".start[]", ".kt", ".energy_unit", ".time_unit")) {
      assertThat(scan.values(path)).as(path).isEqualTo(fit.values(path));
    }
    assertSame(scan.number(".target_probability"), fit.number(".target_probability"));
    assertSame(scan.number(".mfpt_unbiased"), fit.number(".mfpt_unbiased"));
    assertSame(scan.number(".scan.lambda[]"), fit.number(".lambda"));
    assertSame(scan.number(".scan.mfpt[]"), fit.number(".mfpt_biased"));
  }

  @Test
  void releasedBiasGivesTheReleasedPassageTime() {
    assertSame(
        Simulation.of(Release.copyFit(folder)).maxSteps(1).run().number("mfpt_backward"),
        Release.json("simulate").number(".mfpt_backward"));
  }

  @Test
  void newModelAndSummaryKeepTheKeys() {
    OptimalBias.toward(Cli.ALANINE)
        .passageTime("10ps")
        .bins(32, 24)
        .fit(Run.of(Cli.EXAMPLE))
        .write(folder);
    JsonPaths.read(folder.resolve("model.json"))
        .assertKeeps(JsonPaths.read(Release.FOLDER.resolve("fit/model.json.gz")));
    JsonPaths.read(folder.resolve("summary.json")).assertKeeps(Release.json("fit"));
  }
}
