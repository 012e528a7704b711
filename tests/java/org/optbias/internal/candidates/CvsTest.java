package org.optbias.internal.candidates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.CvRanking;
import org.optbias.Measurement;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.internal.files.Json;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.HiddenMotion;

class CvsTest {
  @TempDir Path folder;

  private static Map<String, double[]> columns(HiddenMotion system, int rows) {
    double[][] run = system.metadynamics(HiddenMotion.Hills.USUAL, rows, 3);
    return new LinkedHashMap<>(
        Map.of("time", run[0], "x", run[1], "y", run[2], "logweight", run[3], "idle", run[4]));
  }

  private static CvRanking rank(Map<String, double[]> columns) {
    return OptimalBias.toward(HiddenMotion.TARGET)
        .start(-1)
        .rankCvs(Run.ofColumns(columns).kt(1).skip("20%"));
  }

  @Test
  void thePartnerComesFirstWithItsTrueGain() {
    for (HiddenMotion system :
        List.of(HiddenMotion.TILTED, HiddenMotion.SOLVENT, HiddenMotion.CAGE)) {
      List<CvRanking.Candidate> ranked = rank(columns(system, 400_000)).candidates();
      assertThat(ranked).extracting(CvRanking.Candidate::name).containsExactly("y", "idle");
      assertThat(ranked).extracting(CvRanking.Candidate::helps).containsExactly(true, false);
      // In x alone, each of them is the plain system.
      double gain = system.truth() / HiddenMotion.PLAIN.truth();
      Measurement ratio = ranked.get(0).ratio();
      assertThat(ratio.value())
          .as(system.name())
          .isCloseTo(gain, within(Math.min(3 * ratio.error(), gain / 3)));
      assertThat(ranked.get(1).ratio().value()).isCloseTo(1, within(0.05));
    }
  }

  @Test
  void idleColumnsAndFunctionsOfTheCvNeverHelp() {
    Map<String, double[]> columns = columns(HiddenMotion.PLAIN, 100_000);
    double[] x = columns.get("x");
    SplittableRandom random = new SplittableRandom(5);
    for (double memory : new double[] {0, 0.9, 0.999, 0.9999, 1}) {
      double[] value = {0};
      columns.put(
          "idle" + memory,
          Fields.of(x.length, row -> value[0] = memory * value[0] + random.nextGaussian()));
    }
    columns.put("side", Fields.of(x.length, row -> Math.signum(x[row])));
    columns.put(
        "switch", Fields.of(x.length, row -> Math.tanh(5 * x[row]) + 0.05 * random.nextGaussian()));
    columns.put("angstrom", Fields.scaled(x, 10));
    columns.put("step", Fields.of(x.length, row -> 25.0 * row));
    CvRanking ranking = rank(columns);
    assertThat(ranking.candidates()).hasSize(8).noneMatch(CvRanking.Candidate::helps);
    assertThat(ranking.candidates())
        .allMatch(own -> Math.abs(own.ratio().value() - 1) < 3 * own.ratio().error() + 0.01);
    assertThat(ranking.summary())
        .contains(
            "y (constant)", "angstrom (a copy of x)", "step (a copy of time)", "passes the check");
  }

  @Test
  void itSaysWhenNoColumnExplainsAFailedCheck() {
    Map<String, double[]> columns = columns(HiddenMotion.SOLVENT, 300_000);
    columns.remove("y");
    assertThat(rank(columns).warnings()).anyMatch(text -> text.contains("No printed column helps"));
  }

  @Test
  void theCommandSkipsBiasColumnsAndGivesTheSameOnAnyNumberOfThreads() {
    Path run = HiddenMotion.TILTED.writeRun(folder.resolve("run"), 100_000, 1, 2);
    List<Object> command = List.of("cvs", run, "--target", HiddenMotion.TARGET, "--json");
    Cli one = Cli.run(command, "--threads", 1, "-o", folder.resolve("out"));
    assertThat(Json.parse(one.out(), "summary").get("candidates").items())
        .extracting(own -> own.get("name").value())
        .containsExactly("y", "idle");
    assertThat(Cli.run(command, "--threads", 3).out()).isEqualTo(one.out());
    assertThat(folder.resolve("out/report.html")).content().contains("<svg", "The model misses y");
  }

  @Test
  void lithiumsShellMattersMoreThanChlorides() {
    List<CvRanking.Candidate> ranked =
        OptimalBias.toward("d>0.42")
            .rankCvs(Run.of(Path.of("plumed-inputs/ion-pair")))
            .candidates();
    assertThat(ranked)
        .extracting(CvRanking.Candidate::name)
        .containsExactly("shell_li", "shell_cl");
  }
}
