package org.optbias.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.Server;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Engines;
import org.optbias.testing.TwoWells;

/** The core of the released plug-in, which knows of no ladder, against today's server. */
class ReleasedPluginTest {
  /** By an independent solver of the backward equation in x and y, at D = 1. */
  private static final double TRUE_TIME = 73_507;

  @TempDir Path folder;

  @Test
  void itMakesTheRescaledPassagesOfARung() {
    Engines.run(folder, "tar", "xzf", Release.FOLDER.resolve("plugin.tar.gz").toAbsolutePath());
    Engines.run(
        folder,
        "c++",
        "-std=c++11",
        "-O1",
        "-pthread",
        "-Inative",
        "tests/native/probe.cpp",
        "-o",
        "probe");
    try (Server server =
        OptimalBias.toward("x>0.8")
            .range(new double[] {-1.7, -2.2}, new double[] {1.7, 2.2})
            .diffusion(1)
            .server(Run.ofPotential(TwoWells.FORMULA).kt(1), folder.resolve("live"))
            .ladder()
            .passages(1000)
            .start()) {
      assertThat(
              Engines.attempt(
                      folder,
                      folder.resolve("probe"),
                      "walk",
                      "live/connection",
                      "state",
                      -50,
                      1,
                      1,
                      500_000)
                  .out())
          .contains("dropped 0 unsent 0");
      JsonValue result = Json.parse(server.stop().json(), "status");
      JsonValue rung = result.get("ensembles").item(0);
      assertThat(rung.get("trajectories").number()).isEqualTo(50);
      // The first rest is the model's passage time, and 50 real ones give theirs to 14%.
      double predicted = result.get("rungs").item(0).get("rest").number();
      assertThat(rung.get("mfpt_biased").number() / predicted).isBetween(0.5, 1.8);
      // The acceleration is known far better. The first rung is too long by up to a quarter.
      assertThat(rung.get("acceleration").number() * predicted / TRUE_TIME).isBetween(0.95, 1.35);
    }
  }
}
