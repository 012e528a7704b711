package org.optbias.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.OptimalBias;
import org.optbias.Result;
import org.optbias.Run;
import org.optbias.Server;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.Driver;
import org.optbias.testing.Engines;
import org.optbias.testing.ServerProcess;
import org.optbias.testing.Text;
import org.optbias.testing.TwoWells;
import org.optbias.testing.WireWalker;

/**
 * The action in real PLUMED. A walker never waits for its server, so each test runs until the
 * server has got far enough, and never for a set time or number of steps.
 */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class PluginTest {
  private static final Path WALK = Path.of("plumed-inputs/live-pesmd/walk").toAbsolutePath();
  @TempDir static Path folder;

  @BeforeAll
  static void build() {
    Engines.require("plumed");
    Engines.run(folder, "sh", Path.of("native/build").toAbsolutePath());
  }

  private static Driver drive(Path here, String action) throws IOException {
    return new Driver(
        here,
        "LOAD FILE="
            + folder.resolve("OptimalBias.so")
            + "\nUNITS NATURAL\nd: DISTANCE ATOMS=1,2 COMPONENTS NOPBC\n"
            + "x: COMBINE ARG=d.x PERIODIC=NO\n"
            + "y: COMBINE ARG=d.y PERIODIC=NO\n"
            + action
            + "\nPRINT ARG=b.* FILE=COLVAR FMT=%.12f\n");
  }

  private static JsonValue status(Server server) {
    return Json.parse(server.status().json(), "status");
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(200);
    }
  }

  private static void assertForcesMatchEnergies(Path here, Driver driver) throws Exception {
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
    int first = driver.frames();
    for (double[] point : points) {
      driver.feed(point);
    }
    Cli result = driver.finish();
    assertThat(result.status()).as(result.out()).isZero();
    double[] energy = Text.column(here.resolve("COLVAR"), "b.bias");
    double[] phase = Text.column(here.resolve("COLVAR"), "b.phase");
    List<String> lines = Text.read(here.resolve("forces")).lines().toList();
    assertThat(Fields.max(energy) - Fields.min(energy)).isGreaterThan(10);
    int compared = 0;
    for (int k = first + 5; k < first + points.size(); k += 5) {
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
  void forcesAreDerivativesOfTheEnergy(@TempDir Path here) throws Exception {
    try (Server server =
        OptimalBias.toward("x>0.8")
            .passageTime("1")
            .diffusion(1)
            .range(new double[] {-1.7, -2.2}, new double[] {1.7, 2.2})
            .server(Run.ofPotential(TwoWells.FORMULA).kt(1), here.resolve("my run"))
            .start()) {
      String action = "b: OPTIMAL_BIAS ARG=x,y CONNECTION={my run/connection}";
      int samples;
      try (Driver driver = drive(here, action + " TEMP=1 PACE=1")) {
        driver.idleUntil(
            () ->
                status(server).get("walkers").items().stream()
                    .anyMatch(walker -> walker.get("phase").text().matches("toward|back")));
        assertForcesMatchEnergies(here, driver);
        samples = driver.frames() - 1;
      }
      try (Driver driver = drive(here, action + " TEMP=2 PACE=1")) {
        driver.idleUntil(() -> false);
        Cli warm = driver.finish();
        assertThat(warm.status()).isNotZero();
        assertThat(warm.out()).contains("refused by the server", "temperature");
      }
      await(() -> server.status().number("stored_samples") >= samples);
      assertThat(server.stop().number("stored_samples")).isEqualTo(samples);
    }
    try (Driver driver = drive(here, "b: OPTIMAL_BIAS ARG=x,y FILE={my run/bias.grid}")) {
      assertForcesMatchEnergies(here, driver);
    }
  }

  /**
   * Starts an endless walker in the example's wells. With a quarter of the example's friction, it
   * crosses the barrier more often.
   */
  private static Process walker(int seed) throws IOException {
    Path here = folder.resolve("walker-" + seed);
    Text.write(here.resolve("plumed.dat"), Text.read(WALK.resolveSibling("plumed.dat")));
    Text.write(
        here.resolve("in"),
        "temperature 1\ntstep 0.02\nfriction 1\ndimension 2\nipos -1 -0.5\n"
            + "periodic true\nmin -50 -50\nmax 50 50\n"
            + "nstep 2000000000\nidum -"
            + seed
            + "\n");
    return new ProcessBuilder("plumed", "--no-mpi", "pesmd", "in")
        .directory(here.toFile())
        .redirectErrorStream(true)
        .redirectOutput(here.resolve("log").toFile())
        .start();
  }

  /**
   * No two live runs are alike. This one goes on until its error is 3%, however fast the machine
   * is, so the bound is more than six standard errors.
   */
  @Test
  void twoWalkersFindTheProbability() throws Exception {
    List<String> options = new ArrayList<>(WireWalker.SERVER);
    options.addAll(List.of("--passage-time", "20", "--tolerance", "0.03"));
    Path status = folder.resolve("live/summary.json");
    try (ServerProcess server = new ServerProcess(folder.resolve("live"), options)) {
      List<Process> walkers = List.of(walker(1), walker(2));
      try {
        await(
            () -> {
              assertThat(walkers).allMatch(Process::isAlive);
              return Files.exists(status)
                  && Json.read(status).get("phase").text().equals("driving");
            });
      } finally {
        walkers.forEach(walker -> walker.destroyForcibly().onExit().join());
      }
      Engines.run(folder, "sh", WALK, 3, 20_000);
      assertThat(Files.size(folder.resolve("walker-3/pesmd.log"))).isBetween(1000L, 10_000L);
      JsonValue summary = server.stop();
      assertThat(summary.get("walkers").items()).hasSize(3);
      assertThat(summary.get("target_probability").number())
          .isCloseTo(TwoWells.probability(), withinPercentage(20));
      assertThat(summary.get("plumed_input_complete").flag()).isTrue();
    }
    assertThat(Text.read(folder.resolve("live/plumed.dat")))
        .contains("BIASVALUE")
        .doesNotContain("OPTIMAL_BIAS", "LOAD");
  }

  @Test
  void ranksStayInStep(@TempDir Path here) throws Exception {
    Engines.require("mpirun");
    Engines.assume(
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
      int runs = 0;
      String log;
      do {
        log =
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
                "in");
        runs++;
      } while (runs < 10 && !(log.contains("exploring") && server.status().number("plans") > 1));
      assertThat(log).contains("Running over 2 nodes", "exploring");
      int samples = 5000 * runs;
      await(() -> server.status().number("stored_samples") >= samples);
      Result result = server.stop();
      assertThat(result.number("stored_samples")).isEqualTo(samples);
      assertThat(result.number("plans")).isGreaterThan(1);
    }
  }
}
