package org.optbias.internal.command.rate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.optbias.testing.Cli.json;
import static org.optbias.testing.Cli.refusal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.Flooding;
import org.optbias.Ladder;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.FloodedRuns;
import org.optbias.testing.HiddenMotion;
import org.optbias.testing.Text;

/** Passages under a ladder's rungs, by an integrator that shares nothing with the model. */
class LadderRateTest {
  private static final HiddenMotion SYSTEM = HiddenMotion.PLAIN;
  private static final int RUNS = 80;

  @TempDir static Path shared;
  @TempDir Path folder;

  /** Each rung's runs, which print the bias as PLUMED would, with its lift. */
  private static final List<List<List<double[]>>> ROWS = new ArrayList<>();

  @BeforeAll
  static void flood() {
    json(
        "fit",
        "--potential",
        SYSTEM.potential(),
        "--kt",
        1,
        "--diffusion",
        HiddenMotion.DIFFUSION,
        "--min",
        -1.7,
        "--max",
        1.7,
        "--target",
        HiddenMotion.TARGET,
        "--start",
        -1,
        "-o",
        shared.resolve("fit"));
    Ladder ladder = Flooding.of(shared.resolve("fit")).passageTimes("16", "50", "150").run();
    ladder.write(shared.resolve("ladder"));
    SplittableRandom seeds = new SplittableRandom(3);
    for (Ladder.Rung rung : ladder.rungs()) {
      double[] bias = FloodedRuns.table(rung);
      double lift =
          Json.read(rung(ROWS.size()).resolve("summary.json")).get("bias_offset").number();
      ROWS.add(
          seeds
              .longs(RUNS)
              .<List<double[]>>mapToObj(
                  seed -> {
                    List<double[]> rows = new ArrayList<>();
                    SYSTEM.passage(
                        bias,
                        seed,
                        (time, x, felt) -> rows.add(new double[] {time, x, felt + lift}));
                    return rows;
                  })
              .toList());
    }
  }

  private static Path rung(int index) {
    return shared.resolve("ladder/rung-" + (index + 1));
  }

  /** Writes a rung's runs up to a time, with as many columns as the header has. */
  private static Path write(Path to, int rung, String header, double longest) {
    int width = header.split(" ").length;
    for (int run = 0; run < RUNS; run++) {
      StringBuilder text = new StringBuilder("#! FIELDS " + header + "\n");
      ROWS.get(rung).get(run).stream()
          .filter(row -> row[0] <= longest)
          .forEach(
              row -> {
                Arrays.stream(row, 0, width)
                    .forEach(value -> text.append(' ').append((float) value));
                text.append('\n');
              });
      Text.write(to.resolve("run-" + run + "/COLVAR"), text);
    }
    return to;
  }

  private static double rescaled(JsonValue rate, int ensemble) {
    return rate.get("ensembles").item(ensemble).get("mfpt_rescaled").number();
  }

  @Test
  void runsInTheLaddersFolderNeedNoOptions() {
    Path ladder = folder.resolve("ladder");
    json("flood", shared.resolve("fit"), "--passage-times", "16,50,150", "-o", ladder);
    IntStream.range(0, 3)
        .forEach(k -> write(ladder.resolve("rung-" + (k + 1)), k, "time x optbias.bias", 1e9));
    Path out = folder.resolve("rate");
    JsonValue rate = json("rate", ladder, "-o", out);
    assertThat(rate.get("verdict").text()).isEqualTo("sound");
    assertThat(rate.get("trajectories").number()).isEqualTo(3 * RUNS);
    assertThat(rate.get("mfpt").number()).isCloseTo(SYSTEM.truth(), withinPercentage(20));
    assertThat(SYSTEM.truth())
        .isBetween(rate.get("mfpt_low").number(), rate.get("mfpt_high").number());
    assertThat(rate.get("rate").number() * rate.get("mfpt").number()).isCloseTo(1, within(1e-9));
    assertThat(Text.read(out.resolve("report.html")))
        .contains("Rescaled against biased time", "Survival");
    assertThat(json("rate", out.resolve("passages.csv")).get("mfpt").number())
        .isCloseTo(rate.get("mfpt").number(), withinPercentage(0.01));

    JsonValue one = json("rate", ladder.resolve("rung-1"));
    assertThat(one.get("method").text()).isEqualTo("upper_bound");
    assertThat(one.get("doubts").texts())
        .singleElement()
        .asString()
        .contains("upper bound", "--passage-times 64");
  }

  @Test
  void thePrintedBiasAndTheGridGiveOneClock() throws IOException {
    Path printed = write(folder.resolve("printed"), 0, "time x ext.bias", 1e9);
    Path bare = write(folder.resolve("bare"), 0, "time x bias", 1e9);
    Path gridded = write(folder.resolve("gridded"), 0, "time x", 1e9);
    List<Object> options = List.of("--kt", 1, "--target", HiddenMotion.TARGET);
    assertThat(refusal("rate", gridded, options)).contains("prints no bias", "--unbiased");
    assertThat(refusal("rate", printed, "--kt", 1)).contains("--target");
    assertThat(refusal("rate", printed, "--target", HiddenMotion.TARGET)).contains("--temperature");
    assertThat(refusal("rate", printed, "--kt", 1, "--target", "x>5")).contains("no run arrived");
    assertThat(refusal("rate", printed, "--kt", 1, "--target", "x<0"))
        .contains("starts in the target");
    Files.copy(rung(0).resolve("bias.grid"), gridded.resolve("bias.grid"));

    double lift = Json.read(rung(0).resolve("summary.json")).get("bias_offset").number();
    double expected =
        ROWS.get(0).stream().flatMap(List::stream).mapToDouble(row -> Math.exp(row[2] - lift)).sum()
            * HiddenMotion.STEP
            * HiddenMotion.STRIDE
            / RUNS;
    for (Path runs : List.of(printed, bare, gridded)) {
      assertThat(rescaled(json("rate", runs, options), 0)).isCloseTo(expected, withinPercentage(1));
    }
  }

  /** Without its censored runs, the mean would be 40% of the whole. */
  @Test
  void runsThatEndEarlyAreCensored() {
    List<Object> options = List.of("--kt", 1, "--target", HiddenMotion.TARGET);
    JsonValue cut = json("rate", write(folder.resolve("cut"), 1, "time x ext.bias", 50), options);
    assertThat(cut.get("censored").number())
        .isEqualTo(
            (double) ROWS.get(1).stream().filter(rows -> rows.get(rows.size() - 1)[0] > 50).count())
        .isGreaterThan(20);
    assertThat(rescaled(cut, 0)).isCloseTo(SYSTEM.truth(), withinPercentage(30));
  }

  @Test
  void runsInCopiesOfARungAreOneEnsemble() throws IOException {
    write(folder, 0, "time x optbias.bias", 1e9);
    for (int run = 0; run < RUNS; run++) {
      for (String name : List.of("bias.grid", "plumed.dat", "model.json", "summary.json")) {
        Files.copy(rung(0).resolve(name), folder.resolve("run-" + run).resolve(name));
      }
    }
    assertThat(json("rate", folder).get("ensembles").items())
        .singleElement()
        .matches(one -> one.get("trajectories").number() == RUNS);
  }

  @Test
  void anotherRungsGridIsDoubted() throws IOException {
    Path runs = write(folder, 0, "time x optbias.bias", 1e9);
    Files.copy(rung(1).resolve("bias.grid"), runs.resolve("bias.grid"));
    assertThat(
            json("rate", runs, "--kt", 1, "--target", HiddenMotion.TARGET)
                .get("doubts")
                .texts()
                .get(0))
        .contains("from their grid");
  }

  @Test
  void theOptimalBiasGivesNoRate() {
    Path runs = folder.resolve("runs");
    json("simulate", shared.resolve("fit"), "--trajectories", 30, "--write-runs", 30, "-o", runs);
    assertThat(json("rate", runs).get("doubts").texts())
        .singleElement()
        .asString()
        .contains("not level across the transition region");
  }
}
