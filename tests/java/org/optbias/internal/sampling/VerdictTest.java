package org.optbias.internal.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Cli;
import org.optbias.testing.Panel;
import org.optbias.testing.RandomRun;
import org.optbias.testing.RandomRun.Kept;
import org.optbias.testing.RandomRun.Settings;
import org.optbias.testing.Text;

/** Runs that break the assumptions of the weights: the number is right, or it is doubted. */
class VerdictTest {
  private static final double UNTEMPERED = Double.POSITIVE_INFINITY;
  private static final List<Object> UNITS =
      List.of("--temperature", 300, "--energy-unit", "kJ/mol", "--time-unit", "ps");

  @TempDir Path folder;

  private JsonValue fes(Path run, Object... options) {
    return Cli.json(
        "fes",
        run,
        UNITS,
        "--difference",
        "x<0",
        "x>0",
        List.of(options),
        "-o",
        folder.resolve("fes.dat"));
  }

  private static String doubts(JsonValue summary) {
    List<String> doubts = summary.get("doubts").texts();
    assertThat(summary.get("verdict").text()).isEqualTo(doubts.isEmpty() ? "sound" : "doubtful");
    return String.join("\n", doubts);
  }

  private static void assertHolds(JsonValue summary, double truth) {
    assertThat(summary.get("difference").number())
        .isCloseTo(truth, within(3 * summary.get("difference_error").number()));
  }

  private static RandomRun fast(Kept kept, int seed) {
    return new RandomRun(
        new Settings(1, 20, 3, 1, 0.15, UNTEMPERED, 0.02, 7500, 2, 290, kept),
        new SplittableRandom(seed));
  }

  private static RandomRun late(Kept kept, int hills) {
    return new RandomRun(
        new Settings(1, 40, -6, 0.05, 0.15, 30, 0.1, hills, 4, 720, kept), new SplittableRandom(1));
  }

  @Test
  void theMeanForceIsRightWhereHillsAreTooFastForTheOffset() {
    double sum = 0;
    for (int seed = 1; seed <= 4; seed++) {
      RandomRun run = fast(Kept.BOTH, seed);
      JsonValue summary = fes(run.write(folder.resolve("run" + seed)));
      assertHolds(summary, run.difference());
      sum += summary.get("difference").number() - run.difference();
    }
    // V - c(t) is too small by about 2.6 here.
    assertThat(sum / 4).isCloseTo(0, within(0.7));
  }

  @Test
  void weightsFromFastHillsAreDoubted() {
    Path printed = fast(Kept.COLVAR_WITH_OFFSET, 1).write(folder.resolve("printed"));
    assertThat(doubts(fes(printed))).contains("too fast for its weights", "Add the HILLS file");
    Path both = fast(Kept.BOTH, 1).write(folder.resolve("both"));
    assertThat(doubts(Cli.json("reweight", both, UNITS, "-o", folder.resolve("weights"))))
        .contains("too fast for its weights", "estimators disagree");
  }

  @ParameterizedTest
  @EnumSource(names = {"BOTH", "COLVAR_WITH_OFFSET"})
  void whatPrecedesADeeperWellIsLeftOut(Kept kept) {
    RandomRun run = late(kept, 4500);
    Path files = run.write(folder.resolve("run"));
    JsonValue summary = fes(files);
    assertThat(Cli.messages(summary)).contains("is first found and left again");
    assertHolds(summary, run.difference());
    assertThat(doubts(fes(files, "--skip", "1%")))
        .contains("inside the part that is used", "--skip");
  }

  @Test
  void fewCrossingsAreDoubtedByEveryEstimate() {
    Path run =
        new RandomRun(
                new Settings(1, 15, -2, 0.05, 0.15, 10, 0.1, 500, 60, 300, Kept.BOTH),
                new SplittableRandom(1))
            .write(folder.resolve("run"));
    Path out = folder.resolve("out");
    List<JsonValue> summaries =
        List.of(
            fes(run),
            fes(run, "--from", "hills"),
            Cli.json("fes", run, UNITS, "-o", folder.resolve("plain.dat")),
            Cli.json("reweight", run, UNITS, "-o", folder.resolve("weights")),
            Cli.json("fit", run, UNITS, "--target", "x<-0.8", "-o", out),
            Cli.json("scan", out),
            Cli.json("simulate", out, "--trajectories", 20));
    assertThat(summaries)
        .allSatisfy(
            summary -> assertThat(doubts(summary)).contains("The run has only", "Run longer"));
    assertThat(Cli.run("fes", run, UNITS, "-o", folder.resolve("plain.dat")).out())
        .startsWith("Verdict: doubtful\n  - ");
    assertThat(out.resolve("report.html")).content().contains(": doubtful.</strong>");
  }

  private Path table(int rows, IntFunction<double[]> row) {
    return Text.write(
        folder.resolve("COLVAR"),
        Text.table("time x logweight", IntStream.range(0, rows).mapToObj(row).toList()));
  }

  /** 150 independent samples give the difference of two equal wells to 2 kT / sqrt(150). */
  @Test
  void weightInOneBlockHasTheErrorOfItsOwnSamples() {
    Random random = new Random(2);
    JsonValue summary =
        fes(
            table(
                8000,
                row ->
                    new double[] {
                      row,
                      (random.nextBoolean() ? 1 : -1) + 0.4 * random.nextGaussian(),
                      row >= 4050 && row < 4200 ? 40 : 0
                    }));
    assertThat(doubts(summary)).contains("one stretch of the run");
    assertThat(summary.get("difference_error").number())
        .isCloseTo(2 * RandomRun.KT / Math.sqrt(150), withinPercentage(30));
    assertThat(summary.get("basins").items()).hasSize(2);
  }

  @Test
  void aDeepBasinIsListedHoweverUncertain() {
    Random random = new Random(1);
    Path file =
        table(
            16_000,
            row -> {
              boolean rare = row % 10_000 >= 3000 && row % 10_000 < 3450;
              double x = rare ? random.nextDouble(-3.14, -1.05) : random.nextDouble(-1.05, 3.14);
              double energy = 12.5 * (1 - Math.cos(3 * x)) + (rare ? 3 : x > 1.05 ? 8 : 0);
              return new double[] {
                row, x, -energy / RandomRun.KT - Math.log(rare ? 900 / 2.09 : 15_100 / 4.19)
              };
            });
    JsonValue summary =
        Cli.json("fes", file, UNITS, "--period", "x=-pi:pi", "-o", folder.resolve("fes.dat"));
    List<JsonValue> basins = summary.get("basins").items();
    assertThat(basins).hasSize(3);
    assertThat(basins.get(1).get("position").numbers()[0]).isCloseTo(-2.09, within(0.1));
    assertThat(basins.get(1).get("free_energy").number()).isCloseTo(3, within(0.7));
    assertThat(basins.get(1).get("free_energy_error").number()).isGreaterThan(1);
    assertThat(doubts(summary)).contains("only 4 crossings");
  }

  @Test
  void aTargetThatIsReachedAcrossThePeriodicEndIsDoubted() {
    JsonValue summary =
        Cli.json("fit", Cli.EXAMPLE, "--target", "phi>0", "-o", folder.resolve("out"));
    Matcher meant =
        Pattern.compile("first reached at its edge.*--target (phi=\\S+)\\.$")
            .matcher(doubts(summary));
    assertThat(meant.find()).as(doubts(summary)).isTrue();
    JsonValue again =
        Cli.json("fit", Cli.EXAMPLE, "--target", meant.group(1), "-o", folder.resolve("out"));
    assertThat(doubts(again)).isEmpty();
    assertThat(again.get("mfpt_unbiased").number()).isCloseTo(6.1e5, withinPercentage(15));
  }

  @Test
  void exactResultsPrintNoError() {
    Cli result =
        Cli.run(
            "fit",
            "--potential",
            "3*(x^2-1)^2",
            "--min",
            -2,
            "--max",
            2,
            "--kt",
            1,
            "--diffusion",
            1,
            "--target",
            "x>0.8",
            "-o",
            folder.resolve("out"));
    assertThat(result.out()).startsWith("Verdict: sound").doesNotContain("+-");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "runs/alanine-vacuum-500K",
        "runs/alanine-water",
        "runs/opes",
        "runs/walkers",
        "runs/ion-pair",
        "public/alanine-water-1d",
        "public/alanine-water-2d"
      })
  void convergedRunsAreSound(String name) {
    Object temperature = name.startsWith("public") ? List.of("--temperature", 300) : List.of();
    assertThat(
            doubts(Cli.json("fes", Cli.shared(name), temperature, "-o", folder.resolve("fes.dat"))))
        .isEmpty();
  }

  /** A slice of the benchmark's panel. At its rate of 2%, two misses in 24 have a chance of 8%. */
  @Test
  void soundResultsOfRandomRunsHoldTheTruth() {
    List<Panel.Trial> trials =
        LongStream.range(500, 524)
            .parallel()
            .mapToObj(seed -> Panel.trials(seed, folder, false).get(0))
            .toList();
    assertThat(trials.stream().filter(trial -> trial.sound() && trial.off())).hasSizeLessThan(2);
    assertThat(trials.stream().filter(Panel.Trial::sound)).hasSizeGreaterThanOrEqualTo(12);
    // The mean square of 12 or more standard normal numbers is within these bounds 99 times in 100.
    assertThat(
            trials.stream()
                .filter(Panel.Trial::sound)
                .mapToDouble(trial -> Math.pow(trial.miss() / trial.error(), 2))
                .average()
                .orElseThrow())
        .isBetween(0.25, 2.4);
  }
}
