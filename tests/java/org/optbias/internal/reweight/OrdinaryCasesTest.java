package org.optbias.internal.reweight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.Metadynamics;
import org.optbias.testing.Text;

class OrdinaryCasesTest {
  private static final Metadynamics RUN = new Metadynamics(1, 1500, 1);

  @TempDir Path folder;
  private JsonValue summary;

  private Path put(String name, String text) {
    return Text.write(folder.resolve("run").resolve(name), text);
  }

  private double[] weights(Object... more) {
    Path out = folder.resolve("weights");
    summary =
        Cli.json(
            "reweight", folder.resolve("run"), "--kt", 1, "--skip", 0, "-o", out, List.of(more));
    return Text.column(out, "logweight");
  }

  private static double[] rbias(Metadynamics run, int walkers) {
    return IntStream.range(0, walkers)
        .boxed()
        .flatMap(w -> run.rows(w).stream())
        .mapToDouble(row -> row[3])
        .toArray();
  }

  @Test
  void aLogThatHoldsATableIsStillALog() {
    put("COLVAR", "#! FIELDS time x\n0 0.1\n1 0.3\n2 0.2\n");
    put(
        "PLUMED.OUT",
        "PLUMED: PLUMED is starting\n"
            + "PLUMED:   time: fs\n"
            + "#! FIELDS time x basin\n"
            + " 1 0.3 1\n"
            + "#! FIELDS\n");
    assertThat(weights()).containsExactly(0, 0, 0);
    assertThat(summary.get("time_unit").text()).isEqualTo("fs");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sigma_phi", "cv.node-0", "sigma_a.b_c"})
  void oddCvNames(String name) {
    put("HILLS", RUN.hills().replace("phi", name));
    put("COLVAR", RUN.colvar(0, 2).replace("phi", name));
    assertThat(Text.gap(weights(), rbias(RUN, 1))).isLessThan(0.005);
    assertThat(
            Cli.json(
                    "fit",
                    folder.resolve("run"),
                    "--kt",
                    1,
                    "--target",
                    name + ">0",
                    "-o",
                    folder.resolve("out"))
                .get("cvs")
                .texts())
        .containsExactly(name);
  }

  @Test
  void biasAndRbiasCountOnce() {
    put("COLVAR", RUN.colvar(0, 4));
    assertThat(Text.gap(weights(), rbias(RUN, 1))).isLessThan(1e-9);
  }

  @Test
  void theSameWalkerTwiceCountsOnce() {
    Path colvar = put("COLVAR.0", RUN.colvar(0, 2));
    put("COLVAR.copy", RUN.colvar(0, 2));
    put("HILLS", RUN.hills());
    put("HILLS.copy", RUN.hills());
    assertThat(Text.gap(weights(colvar), rbias(RUN, 1))).isLessThan(0.005);
    assertThat(Cli.messages(summary))
        .contains("given twice", "HILLS.copy repeats", "COLVAR.copy repeats");
  }

  @Test
  void twelveMpiWalkersStayInOrder() {
    Metadynamics run = new Metadynamics(12, 100, 2);
    put("HILLS", run.hills());
    assertThat(weights()).hasSize(1200);
    IntStream.range(0, 12).forEach(w -> put("COLVAR." + w, run.colvar(w, 2)));
    assertThat(Text.gap(weights(), rbias(run, 12))).isLessThan(0.005);
  }

  @Test
  void twelveFileWalkersShareOneBias() {
    Metadynamics run = new Metadynamics(12, 100, 2);
    List<String> lines = run.hills().replace("biasf", "biasf clock").lines().toList();
    for (int w = 0; w < 12; w++) {
      int walker = w;
      String rows =
          IntStream.range(0, 100)
              .mapToObj(k -> lines.get(5 + 12 * k + walker) + " " + k + "\n")
              .collect(Collectors.joining());
      put("HILLS." + w, String.join("\n", lines.subList(0, 5)) + "\n" + rows);
      put("COLVAR." + w, run.colvar(w, 3));
    }
    double[] gaps = weights();
    Fields.add(gaps, Fields.scaled(rbias(run, 12), -1));
    assertThat(Math.sqrt(Fields.dot(gaps, gaps) / gaps.length)).isLessThan(0.1);
    assertThat(
            Cli.json("inspect", folder.resolve("run")).get("hills").item(0).get("walkers").number())
        .isEqualTo(12);
  }

  @Test
  void timeThatStartsAgainUnderOneHeader() {
    UnaryOperator<String> reset =
        text ->
            text.lines()
                .map(
                    line -> {
                      String[] cells = line.strip().split(" ", 2);
                      return line.startsWith("#") || Double.parseDouble(cells[0]) < 75.001
                          ? line
                          : Double.parseDouble(cells[0]) - 75 + " " + cells[1];
                    })
                .collect(Collectors.joining("\n", "", "\n"));
    put("HILLS", reset.apply(RUN.hills()));
    put("COLVAR", reset.apply(RUN.colvar(0, 2)));
    assertThat(Text.gap(weights(), rbias(RUN, 1))).isLessThan(0.005);
    assertThat(Cli.json("inspect", folder.resolve("run")).get("restarts").number()).isEqualTo(1);
  }

  @Test
  void aRunInTwoFilesIsOneRun() {
    List<String> lines = RUN.hills().lines().toList();
    put("HILLS.a", String.join("\n", lines.subList(0, 700)) + "\n");
    put(
        "HILLS.b",
        String.join("\n", lines.subList(0, 5))
            + "\n"
            + String.join("\n", lines.subList(700, lines.size()))
            + "\n");
    put("COLVAR", RUN.colvar(0, 2));
    assertThat(Text.gap(weights(), rbias(RUN, 1))).isLessThan(0.005);
  }

  @Test
  void cvsAndBiasFromTwoPrintsAreJoined() {
    put("COLVAR", RUN.colvar(0, 2));
    put(
        "BIAS",
        Text.table(
            "time metad.rbias",
            RUN.rows(0).stream().map(row -> new double[] {row[0], row[3]}).toList()));
    assertThat(Text.gap(weights(), rbias(RUN, 1))).isLessThan(1e-9);
  }

  @Test
  void aRerunIsNotASecondWalker() {
    put("COLVAR", RUN.colvar(0, 4));
    put(
        "COLVAR_RERUN",
        Text.table(
            "time phi metad.bias",
            RUN.rows(0).stream()
                .map(row -> new double[] {row[0] * 50, row[1], Math.cos(row[1])})
                .toList()));
    assertThat(Cli.refusal("reweight", folder.resolve("run"), "--kt", 1, "-o", folder.resolve("w")))
        .contains("COLVAR_RERUN", "same trajectory");
  }

  @Test
  void partitionedFamiliesUseThePrintedBias() {
    put("HILLS.PF0", new Metadynamics(2, 100, 9).hills());
    put("COLVAR", RUN.colvar(0, 4));
    assertThat(Text.gap(weights(), rbias(RUN, 1))).isLessThan(1e-9);
    assertThat(Cli.messages(summary)).contains("partitioned family").doesNotContain("do not lie");
  }

  /** A hill that is far wider than the circle lifts V and c(t) alike. */
  @Test
  void aBiasOf2000KtDoesNotOverflow() {
    put(
        "HILLS",
        RUN.hills()
            .replaceFirst("max_phi pi\n", "max_phi pi\n 0.001 0 1e6 " + 2000 * 8 / 7.0 + " 8\n"));
    put("COLVAR", RUN.colvar(0, 2));
    assertThat(Text.gap(weights(), rbias(RUN, 1))).isLessThan(0.005);
    assertThat(Text.column(folder.resolve("weights"), "rct")[10]).isCloseTo(2000, within(1.0));
  }

  @Test
  void aNanRowIsLeftOutAndNamed() {
    put("COLVAR", RUN.colvar(0, 4).replaceFirst("\n 1.0 \\S+", "\n 1.0 -nan"));
    double[] all = rbias(RUN, 1);
    assertThat(Text.gap(weights(), Fields.of(all.length - 1, i -> all[i < 50 ? i : i + 1])))
        .isLessThan(1e-9);
    assertThat(Cli.messages(summary)).contains("1 row with nan", "time 1.");
  }

  @Test
  void withoutHillsTheOffsetIsEstimatedAndSaidToBe() {
    put("COLVAR", RUN.colvar(0, 3));
    double[] gaps = weights();
    Fields.add(gaps, Fields.scaled(rbias(RUN, 1), -1));
    double[] late = Fields.centred(Arrays.copyOfRange(gaps, gaps.length / 5, gaps.length));
    assertThat(Math.sqrt(Fields.dot(late, late) / late.length)).isLessThan(0.4);
    assertThat(Cli.messages(summary)).contains("c(t) is only estimated");
  }

  @Test
  void contradictionsAreNamed() {
    put("HILLS", RUN.hills());
    put("COLVAR", RUN.colvar(0, 4));
    assertThat(Cli.messages(Cli.json("inspect", folder.resolve("run"), "--kt", 1.2)))
        .contains("contradicts the temperature");
    put("HILLS", RUN.hills().replace(" 0.25 ", " 0.2 "));
    assertThat(Cli.messages(Cli.json("inspect", folder.resolve("run"), "--kt", 1)))
        .contains("do not reproduce metad.bias");
  }

  @Test
  void aBiasFactorOfOneIsNoBias() {
    put("HILLS", "#! FIELDS time x sigma_x height biasf\n1 0 1 1 1\n2 0.1 1 0.4 1\n3 0 1 0.2 1\n");
    assertThat(Cli.refusal("reweight", folder.resolve("run"), "--kt", 1, "-o", folder.resolve("w")))
        .contains("BIASFACTOR=1");
    put("plumed.dat", "m: METAD ARG=x SIGMA=1 HEIGHT=1 BIASFACTOR=1 PACE=1\n");
    assertThat(weights()).containsExactly(0, 0, 0);
  }

  @Test
  void aDrivenRunIsRefused() {
    put("COLVAR", "#! FIELDS time x pull.bias pull.x_cntr\n0 0 0 0\n1 1 1 1\n");
    assertThat(Cli.refusal("reweight", folder.resolve("run"), "--kt", 1, "-o", folder.resolve("w")))
        .contains("drives the system");
  }

  /** Nine further CVs that hardly move leave the weights of the first as they are. */
  @Test
  void tenCvsAreReweightedWithoutAGrid() {
    Metadynamics run = new Metadynamics(1, 6000, 4);
    String names = IntStream.range(1, 10).mapToObj(d -> " c" + d).collect(Collectors.joining());
    put(
        "HILLS",
        run.hills()
            .replace(
                "phi sigma_phi", "phi" + names + " sigma_phi" + names.replace(" c", " sigma_c"))
            .replace(" 0.25 ", " 0".repeat(9) + " 0.25" + " 1".repeat(9) + " "));
    double[] gaps = weights();
    assertThat(Cli.messages(summary)).contains("ITRE");
    Fields.add(gaps, Fields.of(gaps.length, k -> -run.rows(0).get(5 * k + 5)[4]));
    double[] centred = Fields.centred(gaps);
    assertThat(Fields.quantile(Fields.of(gaps.length, k -> Math.abs(centred[k])), 0.9))
        .isLessThan(0.2);
    List<Object> fit =
        List.of(
            "fit",
            folder.resolve("run"),
            "--kt",
            1,
            "--target",
            Metadynamics.TARGET,
            "-o",
            folder.resolve("out"));
    assertThat(Cli.refusal(fit)).contains("1 to 3", "--cv");
    JsonValue result = Cli.json(fit, "--cv", "phi");
    assertThat(result.get("target_probability").number())
        .isCloseTo(
            Metadynamics.probability(),
            within(3 * result.get("target_probability_error").number()));
  }
}
