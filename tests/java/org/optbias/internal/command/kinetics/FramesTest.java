package org.optbias.internal.command.kinetics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.Kinetics;
import org.optbias.Mechanism;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

/** Rows and frames, without GROMACS. A row is printed every 0.2 ps, which is 100 steps. */
class FramesTest {
  private static final String MDP = "integrator = md\ndt = 0.002\nref-t = 300\n";

  @TempDir Path folder;

  /** Independent draws from a double well, between two times; a tag is the last digit of x. */
  private static String colvar(double from, double to, int tag) {
    List<double[]> draws =
        Toy.named("double-well").draw((int) Math.round((to - from) / 0.2) + 1, 4, tag);
    return Text.table(
        "time x",
        IntStream.range(0, draws.size())
            .mapToObj(
                k ->
                    new double[] {
                      from + 0.2 * k,
                      Math.copySign(
                          (Math.floor(Math.abs(draws.get(k)[0]) * 1e3) * 10 + tag) / 1e4,
                          draws.get(k)[0])
                    })
            .toList());
  }

  private static long tag(JsonValue frame) {
    return Math.round(Math.abs(frame.get("position").numbers()[0]) * 1e4) % 10;
  }

  /** An .xtc file of one atom, which is not compressed, with a frame every so many steps. */
  private Path xtc(String name, int first, int last, int stride) {
    ByteBuffer bytes = ByteBuffer.allocate(68 * ((last - first) / stride + 1) + 30);
    for (int step = first; step <= last; step += stride) {
      bytes
          .putInt(1995)
          .putInt(1)
          .putInt(step)
          .putFloat(0.002f * step)
          .put(new byte[36])
          .putInt(1)
          .put(new byte[12]);
    }
    // A frame that is still being written.
    return Text.write(folder.resolve(name), bytes.putInt(1995).putInt(1).array());
  }

  private JsonValue kinetics(Object... options) {
    return Cli.json(
        "kinetics",
        folder,
        "--temperature",
        300,
        "--diffusion",
        1,
        "--frames",
        30,
        List.of(options));
  }

  private static void assertNumbered(JsonValue summary, double start, double interval) {
    assertThat(summary.get("frames").items())
        .hasSizeGreaterThan(50)
        .allSatisfy(
            frame ->
                assertThat(start + interval * frame.get("frame").number())
                    .isCloseTo(frame.get("time").number(), within(1e-6)));
  }

  @Test
  void withoutAnIntervalThereAreTimesAndNoIndex(@TempDir Path out) {
    Text.write(folder.resolve("COLVAR"), colvar(0, 1000, 1));
    Text.write(folder.resolve("md.mdp"), MDP);
    JsonValue summary = kinetics("-o", out);
    assertThat(summary.get("frames").items())
        .isNotEmpty()
        .allMatch(frame -> frame.get("frame").isNull());
    assertThat(Cli.messages(summary)).contains("--frame-interval");
    assertThat(out.resolve("frames.csv")).exists();
    assertThat(out.resolve("basin-0.ndx")).doesNotExist();
  }

  @Test
  void theIntervalIsThatOfTheRunThatIsLongEnough(@TempDir Path out) {
    Text.write(folder.resolve("COLVAR"), colvar(0, 1000, 1));
    Text.write(
        folder.resolve("md.mdp"),
        MDP + "nsteps = 500000\nnstxout_compressed = 250\nnstxout = 5000\n");
    Text.write(folder.resolve("nvt.mdp"), MDP + "nsteps = 5000\nnstxout-compressed = 100\n");
    JsonValue summary = kinetics("--skip", "300ps", "-o", out);
    assertNumbered(summary, 0, 0.5);
    assertThat(summary.get("frames").items()).allMatch(frame -> frame.get("time").number() >= 300);
    assertThat(Text.read(out.resolve("basin-1.ndx")).lines().skip(1).map(Double::parseDouble))
        .containsExactlyElementsOf(
            summary.get("frames").items().stream()
                .filter(frame -> frame.get("state").text().equals("basin-1"))
                .map(frame -> frame.get("frame").number() + 1)
                .sorted()
                .toList());
    assertNumbered(kinetics("--frame-interval", "0.003ns"), 0, 3);
  }

  @Test
  void rowsThatARestartReplacedHaveNoFrame() {
    Text.write(folder.resolve("COLVAR"), colvar(0, 700, 1) + colvar(400, 1000, 2));
    JsonValue summary = kinetics("--frame-interval", "1ps");
    assertNumbered(summary, 0, 1);
    assertThat(summary.get("frames").items())
        .allMatch(frame -> tag(frame) == (frame.get("time").number() < 400 ? 1 : 2))
        .anyMatch(frame -> tag(frame) == 1);
  }

  @Test
  void whenTheClockStartsAgainOnlyTheLastRunCounts() {
    Text.write(folder.resolve("COLVAR"), colvar(0, 1000, 1) + colvar(0, 1000, 2));
    JsonValue summary = kinetics("--frame-interval", "1ps");
    assertThat(summary.get("frames").items()).isNotEmpty().allMatch(frame -> tag(frame) == 2);
    assertThat(Cli.messages(summary)).contains("starts again");
    assertThat(
            Cli.refusal(
                "kinetics",
                folder,
                "--temperature",
                300,
                "--diffusion",
                1,
                "--trajectory",
                xtc("both.xtc", 0, 1_000_000, 500)))
        .contains("its last run");
  }

  @Test
  void theTrajectoryBesideTheRowsIsTheOneThatEndsWithThem() {
    Text.write(folder.resolve("COLVAR"), colvar(0, 1000, 1));
    Text.write(folder.resolve("md.mdp"), MDP + "nstxout-compressed = 100\n");
    xtc("eq.xtc", 0, 50_000, 100);
    xtc("prod.xtc", 100_000, 500_000, 500);
    xtc("prod_centred.xtc", 0, 500_000, 5000);
    JsonValue summary = kinetics();
    assertNumbered(summary, 200, 1);
    assertThat(summary.get("frames").item(0).get("trajectory").text()).endsWith("prod.xtc");
    xtc("other.xtc", 0, 500_000, 500);
    assertThat(Cli.messages(kinetics())).contains("Choose with --trajectory");
  }

  @Test
  void aResultAmongTheWalkersFoldersIsNotReadAsOne() {
    Text.write(folder.resolve("0/COLVAR"), colvar(0, 200, 1));
    double samples = kinetics("-o", folder.resolve("mechanism")).get("samples").number();
    JsonValue again = kinetics("-o", folder.resolve("mechanism"));
    assertThat(again.get("samples").number()).isEqualTo(samples);
    assertThat(again.get("warnings").texts()).noneMatch(text -> text.contains("mechanism"));
  }

  @Test
  void samplesFromMemoryHaveFramesToo() {
    double[] x =
        Toy.named("double-well").draw(5000, 4, 1).stream().mapToDouble(z -> z[0]).toArray();
    Run run = Run.ofColumns(Map.of("time", Fields.of(x.length, row -> 0.2 * row), "x", x)).kt(1);
    Mechanism found =
        new Kinetics(OptimalBias.withoutGoal().diffusion(1))
            .frames(30)
            .frameInterval("1ps")
            .of(run);
    assertNumbered(Json.parse(found.json(), "summary"), 0, 1);
  }

  @Test
  void aLateStartWithoutATrajectoryIsAnAssumption() {
    Text.write(folder.resolve("COLVAR"), colvar(500, 1500, 1));
    assertThat(kinetics("--frame-interval", "1ps").get("warnings").texts())
        .anyMatch(text -> text.contains("starts at 500 ps"));
  }

  @Test
  void framesThatMissEveryRowAreNotRounded() {
    Text.write(folder.resolve("COLVAR"), colvar(0, 1000, 1));
    JsonValue summary = kinetics("--trajectory", xtc("off.xtc", 10, 500_000, 500));
    assertThat(summary.get("frames").items()).isEmpty();
    assertThat(Cli.messages(summary)).contains("No frame of the trajectory");
  }

  @Test
  void refusesWhatIsNoTrajectoryOfTheseWalkers() {
    Text.write(folder.resolve("0/COLVAR"), colvar(0, 100, 1));
    Text.write(folder.resolve("1/COLVAR"), colvar(0, 100, 2));
    List<Object> run =
        List.of("kinetics", folder, "--temperature", 300, "--diffusion", 1, "--trajectory");
    Path good = xtc("a.xtc", 0, 50_000, 500);
    assertThat(Cli.refusal(run, good)).contains("each of the 2 walkers");
    assertThat(
            Cli.refusal(
                run, good, "--trajectory", Text.write(folder.resolve("b.xtc"), new byte[200])))
        .contains("b.xtc: is not an .xtc");
    assertThat(Cli.refusal(run, folder.resolve("none.xtc"))).contains("no such file");
    assertThat(Cli.refusal(run, good, "--frame-interval", 1)).contains("not both");
  }
}
