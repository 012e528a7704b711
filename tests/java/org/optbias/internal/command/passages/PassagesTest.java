package org.optbias.internal.command.passages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.Passages;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Cli;
import org.optbias.testing.Engines;
import org.optbias.testing.Text;

class PassagesTest {
  @TempDir Path folder;

  /** Free diffusion from 1 to 0.2, with D = 1 and a reflecting end at 1: the mean time is 0.32. */
  private Path freeModel() {
    Cli.json(
        "fit",
        "--potential",
        "0*x",
        "--min",
        0,
        "--max",
        1,
        "--kt",
        1,
        "--diffusion",
        1,
        "--target",
        "x<0.2",
        "--start",
        1,
        "--speedup",
        2,
        "-o",
        folder.resolve("fit"));
    return folder.resolve("fit");
  }

  private Path run(String name, String rows) {
    return Text.write(folder.resolve("runs/" + name + "/COLVAR"), "#! FIELDS time x\n" + rows);
  }

  @Test
  void eachRunIsTimedAndPredictedFromItsOwnFirstFrame() {
    Path fit = freeModel();
    run("arrives", "10 1\n11 0.5\n12 0.1\n13 0.5\n");
    run("restarts", "0 0.6\n1 0.7\n2 0.8\n#! FIELDS time x\n1 0.7\n2 0.5\n3 0.15\n");
    run("is censored", "0 1\n4 0.9\n");
    run("rounds to the edge", "0 1\n1 0.3123\n2 0.2000\n");
    run("starts inside", "0 0.1\n1 0.5\n");
    JsonValue result =
        Cli.json(
            "passages",
            fit,
            folder.resolve("runs"),
            "--unbiased",
            "-o",
            folder.resolve("each.csv"));
    assertThat(result.get("trajectories").number()).isEqualTo(4);
    assertThat(result.get("censored").number()).isEqualTo(1);
    assertThat(result.get("mfpt").number()).isCloseTo(11.0 / 3, within(1e-12));
    double predicted = (3 * 0.32 + 0.32 - 0.4 * 0.4 / 2) / 4;
    assertThat(result.get("clock_factor").number())
        .isCloseTo(11.0 / 3 / predicted, withinPercentage(0.1));
    assertThat(result.get("mfpt_unbiased").number())
        .isCloseTo(0.32 * 11 / 3 / predicted, withinPercentage(0.1));
    assertThat(Cli.messages(result)).contains("starts inside", "censored");
    assertThat(Text.read(folder.resolve("each.csv")))
        .hasLineCount(5)
        .contains("is censored/COLVAR,,4,1,0.32");
  }

  @Test
  void theFitsDoubtsAreCarriedOn() {
    Path model = freeModel().resolve("model.json");
    Text.write(
        model, Text.read(model).replaceFirst("(\"doubts\" *: *)\\[ *]", "$1[\"Too short.\"]"));
    JsonValue result = Cli.json("passages", model, run("a", "0 1\n1 0.5\n2 0.1\n"), "--unbiased");
    assertThat(result.get("doubts").texts()).contains("From the fit: Too short.");
  }

  @Test
  void withoutAnArrivalThereIsOnlyABound() {
    JsonValue result = Cli.json("passages", freeModel(), run("a", "0 1\n6 0.9\n"));
    assertThat(result.get("mfpt").isNull()).isTrue();
    assertThat(result.get("mfpt_unbiased").isNull()).isTrue();
    assertThat(Cli.messages(result)).contains("above 2 ps");
  }

  @Test
  void runsUnderAnotherBiasGiveNoRate() {
    Path other =
        Text.write(
            folder.resolve("other/COLVAR"),
            "#! FIELDS time x optbias.bias\n0 1 0\n1 0.5 20\n2 0.1 0\n");
    JsonValue result = Cli.json("passages", freeModel(), other);
    assertThat(result.get("mfpt").number()).isEqualTo(2);
    assertThat(result.get("clock_factor").isNull()).isTrue();
    assertThat(Cli.messages(result)).contains("felt another one", "--bias");
  }

  @Test
  void copiesCountOnceAndUnfitRunsAreRefused() {
    Path fit = freeModel();
    String rows =
        IntStream.range(0, 20)
            .mapToObj(k -> k + " " + (1 - k / 20.0) + "\n")
            .collect(Collectors.joining());
    JsonValue result = Cli.json("passages", fit, run("a", rows), run("b", rows));
    assertThat(result.get("trajectories").number()).isEqualTo(1);
    assertThat(Cli.messages(result)).contains("own seed");
    assertThat(Cli.refusal("passages", fit, run("c", "0 0.1\n1 0.1\n")))
        .contains("starts in the target");
    assertThat(
            Cli.refusal(
                "passages", fit, Text.write(folder.resolve("y"), "#! FIELDS time y\n0 1\n")))
        .contains("needs the columns time, x");
    Text.write(folder.resolve("runs/a/md.mdp"), "ref-t = 300\n");
    assertThat(Cli.refusal("passages", fit, folder.resolve("runs/a"))).contains("300 K");
  }

  private static String descent(int rows) {
    return IntStream.range(0, rows)
        .mapToObj(k -> k + " " + (1 - k / 20.0) + "\n")
        .collect(Collectors.joining());
  }

  @Test
  void aCopyIsKnownByItsRowsUpToTheArrival() {
    run("cut short", descent(10));
    run("long tail", descent(20));
    run("short tail", descent(18) + "18 0.7\n");
    run("parts ways", descent(12) + "12 0.1\n");
    JsonValue result = Cli.json("passages", freeModel(), folder.resolve("runs"), "--unbiased");
    assertThat(result.get("trajectories").number()).isEqualTo(2);
    assertThat(result.get("censored").number()).isZero();
    assertThat(Cli.messages(result))
        .contains("cut short", "short tail")
        .doesNotContain("parts ways");
  }

  @Test
  void anArrivalThatCommittorRecordedBetweenRowsCounts() {
    Path stopped = run("stopped", "0 1\n1 0.5\n");
    Path wentOn = run("went on", "0 1\n1 0.6\n2 0.4\n3 0.1\n");
    Path elsewhere = run("other target", "0 1\n1 0.7\n2 0.1\n");
    Map.of(stopped, "1.25 0.19", wentOn, "1.5 0.18", elsewhere, "0.5 0.8")
        .forEach(
            (run, row) ->
                Text.write(
                    run.resolveSibling(".arrived"),
                    "#! FIELDS time x basin\n " + row + " 1\n#! FIELDS\n"));
    assertThat(Passages.of(freeModel(), stopped, wentOn, elsewhere).unbiased().run().times())
        .containsExactly(1.25, 1.5, 2);
  }

  @Test
  void rowsThatMissVisitsAreDoubted() {
    // Looks every dt move the boundary by 0.5826 sqrt(2 D dt), and the time is L^2 / 2D. So for dt
    // =
    // 0.02, it grows by 2 * 0.1165 / 0.8 = 29% to first order, and for 0.001 by 6.5%.
    Path fit = freeModel();
    for (double interval : new double[] {0.02, 0.001}) {
      String rows =
          IntStream.range(0, 20)
              .mapToObj(k -> k * interval + " " + (1 - k / 20.0) + "\n")
              .collect(Collectors.joining());
      String messages = Cli.messages(Cli.json("passages", fit, run("a", rows), "--unbiased"));
      assertThat(messages.matches("(?s).*miss short visits.* about (2[6-9]|3[0-2])% too long.*"))
          .as(messages)
          .isEqualTo(interval == 0.02);
    }
  }

  @Test
  void theSuggestedTimeUndoesASlowClock() {
    List<Object> well =
        List.of(
            "--potential",
            "6*(x^2-1)^2",
            "--min",
            -1.8,
            "--max",
            1.8,
            "--kt",
            1,
            "--target",
            "x>0.8",
            "--start",
            -1);
    Path fit = folder.resolve("fit");
    Path slow = folder.resolve("slow");
    Path runs = folder.resolve("runs");
    Cli.json("fit", well, "--diffusion", 1, "--passage-time", 3, "-o", fit);
    // The real system diffuses at a third of the model's rate, so every time is three times as
    // long.
    Cli.json("fit", well, "--diffusion", 1.0 / 3, "--passage-time", 9, "-o", slow);
    Cli.json(
        "simulate",
        slow,
        "--bias",
        fit.resolve("bias.grid"),
        "--trajectories",
        400,
        "--write-runs",
        400,
        "-o",
        runs);
    JsonValue result = Cli.json("passages", fit, runs);
    assertThat(result.get("passage_time_wanted").number()).isCloseTo(3, withinPercentage(0.1));
    assertThat(result.get("passage_time_suggested").number()).isCloseTo(1, withinPercentage(15));
    assertThat(result.get("verdict").text()).isEqualTo("doubtful");
    assertThat(Cli.run("passages", fit, runs, "--passage-time", "1e6").out())
        .contains("No bias on this model");
  }

  private Path fitted(String run) {
    Cli.json(
        "fit",
        Cli.shared("runs/" + run),
        "--target",
        Cli.ALANINE,
        "--passage-time",
        "10ps",
        "-o",
        folder.resolve("fit"));
    return folder.resolve("fit");
  }

  private Path unpacked(String name) {
    Engines.run(folder, "tar", "xzf", Cli.shared("passages/" + name + ".tar.gz").toAbsolutePath());
    return folder.resolve(name);
  }

  @Test
  void at500KelvinTheCalibratedTimeIsThatOfBruteForce() {
    JsonValue result =
        Cli.json(
            "passages",
            fitted("alanine-vacuum-500K"),
            unpacked("vacuum-500K-sigma-0.1"),
            unpacked("vacuum-500K-sigma-0.03"));
    assertThat(result.get("mfpt").number()).isCloseTo(55.2, within(0.05));
    assertThat(result.get("mfpt_error").number()).isCloseTo(2.6, within(0.05));
    assertThat(result.get("censored").number()).isZero();
    assertThat(result.get("mfpt_unbiased").number()).isCloseTo(4960, withinPercentage(25));
    assertThat(Cli.messages(result)).contains("barrier's top").doesNotContain("not constant");
    assertThat(result.get("doubts").texts()).singleElement().asString().contains("optbias flood");
  }

  @Test
  void inWaterEveryEnsembleGivesTheSameRate() {
    Path fit = fitted("alanine-water");
    Map.of("0.02", 14.9, "0.1", 3.87, "1", 0.759)
        .forEach(
            (sigma, mean) -> {
              Path runs = unpacked("water-300K-sigma-" + sigma);
              JsonValue result =
                  Cli.json("passages", fit, runs, "--bias", runs.resolve("bias.grid"));
              assertThat(result.get("mfpt").number()).isCloseTo(mean, withinPercentage(0.4));
              assertThat(result.get("mfpt_unbiased").number())
                  .isCloseTo(35e3, withinPercentage(30));
            });
  }

  @Test
  void inVacuumTheFactorDriftsAndTheGentlestBiasDecides() {
    JsonValue result =
        Cli.json(
            "passages",
            fitted("alanine-vacuum"),
            Stream.of("1", "0.01", "0.1")
                .map(sigma -> unpacked("vacuum-300K-sigma-" + sigma))
                .toList());
    List<JsonValue> ensembles = result.get("ensembles").items();
    double[] listed = {131, 16.7, 2.14};
    IntStream.range(0, 3)
        .forEach(
            k ->
                assertThat(ensembles.get(k).get("mfpt").number())
                    .isCloseTo(listed[k], withinPercentage(0.4)));
    assertThat(result.get("clock_factor").number())
        .isEqualTo(ensembles.get(0).get("clock_factor").number());
    assertThat(Cli.messages(result)).contains("not constant", "inertia");
  }
}
