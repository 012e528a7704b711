package org.optbias.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.OptimalBias;
import org.optbias.Result;
import org.optbias.Run;
import org.optbias.Server;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.Engines;
import org.optbias.testing.ServerProcess;
import org.optbias.testing.Text;
import org.optbias.testing.WireWalker;

/** The action in real PLUMED. */
class PluginTest {
  private static final Path WALK = Path.of("plumed-inputs/live-pesmd/walk").toAbsolutePath();
  @TempDir static Path folder;

  @BeforeAll
  static void build() {
    Engines.require("plumed");
    Engines.run(folder, "sh", Path.of("native/build").toAbsolutePath());
  }

  /** Runs the driver on one atom's positions. */
  private static Cli drive(Path here, String action, List<double[]> points) {
    Text.write(
        here.resolve("plumed.dat"),
        "LOAD FILE="
            + folder.resolve("OptimalBias.so")
            + "\nUNITS NATURAL\nd: DISTANCE ATOMS=1,2 COMPONENTS NOPBC\n"
            + "x: COMBINE ARG=d.x PERIODIC=NO\n"
            + "y: COMBINE ARG=d.y PERIODIC=NO\n"
            + action
            + "\nPRINT ARG=b.* FILE=COLVAR FMT=%.12f\n");
    Text.write(
        here.resolve("points.xyz"),
        points.stream()
            .map(z -> "2\n100 100 100\nX 0 0 0\nX " + z[0] + " " + z[1] + " 0\n")
            .collect(Collectors.joining()));
    return Engines.attempt(
        here,
        "plumed",
        "--no-mpi",
        "driver",
        "--ixyz",
        "points.xyz",
        "--dump-forces",
        "forces",
        "--dump-forces-fmt",
        "%.12f");
  }

  private static void assertForcesMatchEnergies(Path here, String action) {
    SplittableRandom random = new SplittableRandom(1);
    double step = 1e-6;
    List<double[]> points = new ArrayList<>();
    for (int k = 0; k < 100; k++) {
      double x = random.nextDouble(-3, 3);
      double y = random.nextDouble(-3.5, 3.5);
      points.addAll(
          List.of(
              new double[] {x, y},
              new double[] {x + step, y},
              new double[] {x - step, y},
              new double[] {x, y + step},
              new double[] {x, y - step}));
    }
    Cli result = drive(here, action, points);
    assertThat(result.status()).as(result.out()).isZero();
    double[] energy = Text.column(here.resolve("COLVAR"), "b.bias");
    double[] phase = Text.column(here.resolve("COLVAR"), "b.phase");
    List<String> lines = Text.read(here.resolve("forces")).lines().toList();
    assertThat(Fields.max(energy) - Fields.min(energy)).isGreaterThan(10);
    int compared = 0;
    for (int k = 5; k < points.size(); k += 5) {
      // An arrival changes the bias from the next step on.
      if (phase[k] == phase[k + 4]) {
        String[] force = lines.get(4 * k + 3).strip().split("\\s+");
        assertThat(Double.parseDouble(force[1]))
            .isCloseTo((energy[k + 2] - energy[k + 1]) / (2 * step), within(1e-3));
        assertThat(Double.parseDouble(force[2]))
            .isCloseTo((energy[k + 4] - energy[k + 3]) / (2 * step), within(1e-3));
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(50);
  }

  @Test
  void forcesAreDerivativesOfTheEnergy(@TempDir Path here) {
    try (Server server =
        OptimalBias.toward("x>0.8")
            .passageTime("1")
            .diffusion(1)
            .range(new double[] {-1.7, -2.2}, new double[] {1.7, 2.2})
            .server(Run.ofPotential(TwoWells.FORMULA).kt(1), here.resolve("my run"))
            .start()) {
      assertForcesMatchEnergies(
          here, "b: OPTIMAL_BIAS ARG=x,y CONNECTION={my run/connection} TEMP=1 PACE=1");
      Cli warm =
          drive(
              here,
              "b: OPTIMAL_BIAS ARG=x,y CONNECTION={my run/connection} TEMP=2",
              List.of(new double[2], new double[2]));
      assertThat(warm.status()).isNotZero();
      assertThat(warm.out()).contains("refused by the server", "temperature");
      assertThat(server.stop().number("stored_samples")).isEqualTo(499);
    }
    assertForcesMatchEnergies(here, "b: OPTIMAL_BIAS ARG=x,y FILE={my run/bias.grid}");
  }

  @Test
  void twoWalkersFindTheProbability() throws Exception {
    List<String> options = new ArrayList<>(WireWalker.SERVER);
    options.addAll(List.of("--passage-time", "20", "--tolerance", "0.06"));
    try (ServerProcess server = new ServerProcess(folder.resolve("live"), options)) {
      CompletableFuture<String> other =
          CompletableFuture.supplyAsync(() -> Engines.run(folder, "sh", WALK, 1));
      Engines.run(folder, "sh", WALK, 2);
      other.join();
      JsonValue summary = server.stop();
      assertThat(summary.get("target_probability").number())
          .isCloseTo(TwoWells.probability(), withinPercentage(20));
      assertThat(summary.get("plumed_input_complete").flag()).isTrue();
    }
    assertThat(Text.read(folder.resolve("live/plumed.dat")))
        .contains("BIASVALUE")
        .doesNotContain("OPTIMAL_BIAS", "LOAD");
  }

  @Test
  void ranksStayInStep(@TempDir Path here) {
    Engines.require("mpirun");
    assumeTrue(
        Engines.attempt(here, "plumed", "--no-mpi", "config", "-q", "has", "mpi").status() == 0,
        "PLUMED has no MPI");
    Text.write(
        here.resolve("plumed.dat"),
        Text.read(WALK.resolveSibling("plumed.dat"))
            .replace("../Opt", folder + "/Opt")
            .replace("../live", "live"));
    Text.write(
        here.resolve("in"),
        "temperature 1\n"
            + "tstep 0.01\n"
            + "friction 0.1\n"
            + "dimension 2\n"
            + "periodic false\n"
            + "ipos -1 -0.5\n"
            + "nstep 50000\n");
    try (Server server =
        OptimalBias.toward("x>0.8")
            .range(new double[] {-1.7, -2.2}, new double[] {1.7, 2.2})
            .server(Run.ofWalkers(), here.resolve("live"))
            .start()) {
      assertThat(
              Engines.run(
                  here,
                  "env",
                  "OMPI_ALLOW_RUN_AS_ROOT=1",
                  "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
                  "OMPI_MCA_rmaps_base_oversubscribe=1",
                  "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe",
                  "mpirun",
                  "-np",
                  2,
                  "plumed",
                  "pesmd",
                  "in"))
          .contains("Running over 2 nodes", "exploring");
      Result result = server.stop();
      assertThat(result.number("stored_samples")).isEqualTo(5000);
      assertThat(result.number("plans")).isGreaterThan(1);
    }
  }
}
