package org.optbias.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.OptimalBias;
import org.optbias.Result;
import org.optbias.Run;
import org.optbias.Server;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Region;
import org.optbias.internal.live.protocol.Protocol;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.Engines;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;
import org.optbias.testing.TwoWells;

/** The plug-in's core, compiled without PLUMED, against the real server. */
class NativeCoreTest {
  @TempDir static Path built;
  @TempDir Path scratch;

  @BeforeAll
  static void compile() {
    Engines.run(
        Path.of("").toAbsolutePath(),
        "c++",
        "-std=c++11",
        "-O1",
        "-Wall",
        "-Wextra",
        "-Wpedantic",
        "-Wshadow",
        "-Werror",
        "-pthread",
        "-Inative",
        "tests/native/probe.cpp",
        "-o",
        built.resolve("probe"));
  }

  private OptimalBias bias() {
    return OptimalBias.toward("x>0.8")
        .passageTime("1")
        .range(new double[] {-1.7, -2.2}, new double[] {1.7, 2.2});
  }

  private Cli walk(int seed, long steps, double kt, int buffer) {
    return Engines.attempt(
        scratch,
        built.resolve("probe"),
        "walk",
        "live/connection",
        seed + ".state",
        steps,
        seed,
        kt,
        buffer);
  }

  @Test
  void walkerWithAWrongTokenStopsAndTheServerSaysSo() {
    Path real = scratch.resolve("real");
    try (Server server = bias().server(Run.ofWalkers(), real).start()) {
      Text.write(
          scratch.resolve("live/connection"),
          Text.read(real.resolve("connection")).replaceAll("[0-9a-f]{48}", "0".repeat(48)));
      Cli walker = walk(1, 100_000, 1, 1000);
      assertThat(walker.status()).isNotZero();
      assertThat(walker.out()).contains("refused by the server: the token is wrong");
      assertThat(server.stop().warnings())
          .anyMatch(warning -> warning.startsWith("Refused the walker at 127.0.0.1: the token"));
    }
  }

  private List<double[]> probe(List<double[]> points, Object... command) throws Exception {
    Path input =
        Text.write(
            scratch.resolve("points"),
            points.stream()
                .map(z -> Toy.join(Arrays.copyOf(z, 3)).replace(',', ' ') + "\n")
                .collect(Collectors.joining()));
    Process process =
        new ProcessBuilder(
                Stream.concat(Stream.of(built.resolve("probe")), Stream.of(command))
                    .map(String::valueOf)
                    .toList())
            .redirectInput(input.toFile())
            .start();
    List<double[]> rows =
        process
            .inputReader()
            .lines()
            .map(line -> Stream.of(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    assertThat(rows).hasSameSizeAs(points);
    return rows;
  }

  /**
   * Plans reach a walker when they are ready, so no two runs are alike. The bounds are five
   * standard errors.
   */
  @Test
  void fromNoDataToARate() {
    Path folder = scratch.resolve("live");
    Result result;
    try (Server server = bias().server(Run.ofWalkers(), folder).start()) {
      CompletableFuture<Cli> other = CompletableFuture.supplyAsync(() -> walk(1, -300, 1, 100_000));
      assertThat(walk(2, -300, 1, 100_000).out()).contains("dropped 0 unsent 0");
      assertThat(other.join().status()).isZero();
      result = server.stop();
    }
    assertThat(result.number("target_probability"))
        .isCloseTo(TwoWells.probability(), within(5 * 0.1 * TwoWells.probability()));
    assertThat(result.number("passages")).isEqualTo(600);
    assertThat(result.summary()).startsWith("Verdict: ").containsOnlyOnce("Verdict: ");
    assertThat(result.warnings())
        .anyMatch(doubt -> doubt.matches("The calibrated .* ladder\\(\\)\\."));
    assertThat(result.number("clock_factor")).isBetween(0.75, 1.3);
    assertThat(result.number("mfpt_unbiased") / TwoWells.passageTime()).isBetween(0.7, 1.7);
    assertThat(Text.column(folder.resolve("passages.dat"), "live.duration").length)
        .isGreaterThanOrEqualTo(1198);
    assertThat(Text.read(folder.resolve("report.html"))).contains("600 driven passages");

    // The table has every sample, while a long run's own fit has only every second one.
    JsonValue again =
        Cli.json(
            "fit",
            folder,
            "--target",
            "x>0.8",
            "--min",
            "-1.7,-2.2",
            "--max",
            "1.7,2.2",
            "-o",
            scratch.resolve("again"));

    assertThat(again.get("target_probability").number())
        .isCloseTo(
            result.number("target_probability"),
            within(result.number("target_probability_error") / 2));
    assertThat(Cli.run("simulate", folder, "--trajectories", 10).out()).contains("Added this to");
    assertThat(Cli.refusal("passages", folder, folder.resolve("COLVAR"))).contains("passages.dat");
  }

  @Test
  void givenModelDrivesAtOnce() {
    try (Server server =
        bias()
            .diffusion(1)
            .server(Run.ofPotential(TwoWells.FORMULA).kt(1), scratch.resolve("live"))
            .start()) {
      assertThat(walk(1, -1000, 1, 100_000).status()).isZero();
      Result result = server.stop();
      assertThat(result.number("exploring_samples")).isZero();
      // Euler steps miss some arrivals, which makes the passages a few percent longer.
      assertThat(result.number("clock_factor"))
          .isCloseTo(1, within(4 * result.number("clock_factor_error")));
    }
  }

  @Test
  void restartNeitherLosesNorRepeats() {
    assertThat(walk(1, 3000, 1, 100).out()).contains("no server", "dropped 200 unsent 100");
    try (Server server = bias().server(Run.ofWalkers(), scratch.resolve("live")).start()) {
      assertThat(walk(1, 5000, 1, 1000).out()).contains("dropped 200 unsent 0");
      assertThat(walk(1, 6000, 1, 1000).out()).contains("up to step 5000");
      assertThat(walk(2, 100, 2, 1000).out()).contains("refused by the server", "temperature");
      assertThat(server.stop().number("dropped_samples")).isEqualTo(200);
    }
    assertThat(
            Text.gap(
                Text.column(scratch.resolve("live/COLVAR"), "time"),
                Fields.of(400, k -> 5e-3 * (k < 100 ? k + 1 : k + 201))))
        .isLessThan(1e-9);
  }

  @Test
  void tableIsSmoothAndSafeBeyondItsGrid() throws Exception {
    List<double[]> nodes = new ArrayList<>();
    for (int k = 0; k < 60 * 41; k++) {
      double phi = -Math.PI + k % 60 * Math.PI / 30;
      double d = k / 60 / 40.0;
      nodes.add(
          new double[] {
            phi,
            d,
            Math.sin(phi) * Math.exp(d),
            Math.cos(phi) * Math.exp(d),
            Math.sin(phi) * Math.exp(d)
          });
    }
    Path grid =
        Text.write(
            scratch.resolve("bias.grid"),
            Text.table(
                "phi d b.bias der_phi der_d\n"
                    + Text.PHI
                    + "#! SET nbins_phi 60\n"
                    + "#! SET periodic_phi true\n"
                    + "#! SET min_d 0\n"
                    + "#! SET max_d 1\n"
                    + "#! SET nbins_d 41\n"
                    + "#! SET periodic_d false",
                nodes));
    SplittableRandom random = new SplittableRandom(1);
    List<double[]> points =
        Stream.generate(() -> new double[] {random.nextDouble(-7, 7), random.nextDouble()})
            .limit(500)
            .toList();
    List<double[]> found = probe(points, "grid", grid, "phi", "d");
    for (int k = 0; k < points.size(); k++) {
      double[] z = points.get(k);
      double value = Math.sin(z[0]) * Math.exp(z[1]);
      assertThat(found.get(k))
          .containsExactly(
              new double[] {value, Math.cos(z[0]) * Math.exp(z[1]), value, 0}, within(1e-3));
    }
    List<double[]> beyond =
        probe(
            List.of(new double[] {1, 1 - 1e-9}, new double[] {1, 1 + 1e-9}, new double[] {1, 1e6}),
            "grid",
            grid,
            "phi",
            "d");
    assertThat(beyond.get(1)).containsExactly(beyond.get(0), within(1e-6));
    assertThat(beyond.get(2)[0]).isCloseTo(beyond.get(0)[0], within(0.1));
    assertThat(beyond.get(2)[2]).isZero();
  }

  @Test
  void bothSidesAgreeOnRegions() throws Exception {
    List<Axis> axes = List.of(Axis.periodic("phi", "-pi", "pi"), Axis.open("d"));
    SplittableRandom random = new SplittableRandom(2);
    List<double[]> points =
        Stream.generate(
                () -> new double[] {random.nextDouble(-Math.PI, Math.PI), random.nextDouble(-2, 2)})
            .limit(300)
            .toList();
    List<String> conditions =
        new ArrayList<>(
            List.of(
                "phi=2.8:-2.8 or d=0:1",
                "not -1<phi<=1 and d>=-1e-3",
                "-d^2+phi/2*3-1>-2",
                "floor(d)==0 or ceil(phi)!=1"));
    Stream.of(
            "abs sqrt exp log ln log10 sin cos tan sec asin acos atan sinh cosh tanh floor ceil sign step"
                .split(" "))
        .forEach(name -> conditions.add(name + "(d)<phi"));
    Stream.of("atan2 hypot min max pow mod".split(" "))
        .forEach(name -> conditions.add(name + "(phi,d)<0.7"));
    for (String condition : conditions) {
      Region region = new Region(condition, axes);
      assertThat(
              probe(points, "region", Protocol.postfix(region.syntax())).stream()
                  .map(row -> row[0] == 1)
                  .toList())
          .as(condition)
          .isEqualTo(points.stream().map(region::contains).toList());
    }
  }
}
