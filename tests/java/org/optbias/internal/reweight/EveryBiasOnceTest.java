package org.optbias.internal.reweight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

/** Stacked, frozen, grid-restarted and clipped METADs from PLUMED, against what it printed. */
class EveryBiasOnceTest {
  private static final Path DATA = Path.of("tests/data/pesmd");

  /** F(x > 0) - F(x < 0) of 7 (x^2 - 1)^2 + 1.5 x, by quadrature. */
  private static final double DIFFERENCE = 2.90;

  /** What PLUMED's spline and the printed digits leave between its bias and an exact sum. */
  private static final double DIGITS = 0.01;

  @TempDir Path folder;
  private JsonValue summary;

  private Path put(String name, String source, UnaryOperator<String> edit) {
    Path file = DATA.resolve(source + (source.endsWith("plumed.dat") ? "" : ".gz"));
    return Text.write(folder.resolve("run").resolve(name), edit.apply(Text.read(file)));
  }

  private void copy(String... sources) {
    for (String source : sources) {
      put(source.replaceFirst(".*/", ""), source, text -> text);
    }
  }

  /** The table with only the columns at these places, in this order. */
  private static UnaryOperator<String> columns(int... kept) {
    return text ->
        text.lines()
            .map(
                line -> {
                  String[] cells = line.replace("#! FIELDS", "").strip().split("\\s+");
                  return (line.startsWith("#") ? "#! FIELDS " : "")
                      + Arrays.stream(kept)
                          .mapToObj(c -> cells[c])
                          .collect(Collectors.joining(" "));
                })
            .collect(Collectors.joining("\n", "", "\n"));
  }

  private static double[] printed(String run, String... columns) {
    double[] sum = Text.column(DATA.resolve(run + "/COLVAR.gz"), columns[0]);
    for (int c = 1; c < columns.length; c++) {
      Fields.add(sum, Text.column(DATA.resolve(run + "/COLVAR.gz"), columns[c]));
    }
    return sum;
  }

  private List<Object> run() {
    Path run = folder.resolve("run");
    return run.resolve("plumed.dat").toFile().exists()
        ? List.of(run, "--kt", 1, "--keep-bias", "pot")
        : List.of(run, "--kt", 1);
  }

  private double[] reweighted(String column, Object... more) {
    Path out = folder.resolve("weights");
    summary = Cli.json("reweight", run(), "--skip", 0, "-o", out, "--force", List.of(more));
    return Text.column(out, column);
  }

  private String doubts() {
    return String.join("\n", summary.get("doubts").texts());
  }

  private void assertNoDoubtOfTheBias() {
    assertThat(doubts())
        .doesNotContain("do not", "contradicts", "c(t)", "started from", "hills end");
  }

  private void assertDifference() {
    JsonValue fes =
        Cli.json(
            "fes", run(), "--difference", "x<0", "x>0", "-o", folder.resolve("fes"), "--force");
    double error = fes.get("difference_error").number();
    assertThat(error).isLessThan(0.5);
    assertThat(fes.get("difference").number()).isCloseTo(DIFFERENCE, within(3 * error));
  }

  @ParameterizedTest
  @CsvSource({"true,true", "true,false", "false,true"})
  void aFrozenBiasActsWholeFromTheFirstRow(boolean withInput, boolean withColumn) {
    copy("first/HILLS");
    put("COLVAR", "frozen/COLVAR", withColumn ? columns(0, 1, 2) : columns(0, 1));
    if (withInput) {
      copy("frozen/plumed.dat");
    }
    assertThat(Text.gap(reweighted("bias"), printed("frozen", "m.bias"))).isLessThan(DIGITS);
    double[] offset = Text.column(folder.resolve("weights"), "rct");
    assertThat(Fields.max(offset) - Fields.min(offset)).isLessThan(1e-6);
    assertNoDoubtOfTheBias();
    assertDifference();
  }

  @Test
  void aFrozenBiasThatNothingTellsIsDoubted() {
    copy("first/HILLS");
    put("COLVAR", "frozen/COLVAR", columns(0, 1));
    reweighted("bias");
    assertThat(doubts()).contains("do not lie on the trajectory", "frozen");
  }

  @Test
  void aFrozenPartFollowsAGrowingOne() {
    copy("first/HILLS");
    put("COLVAR", "first/COLVAR", text -> text + Text.read(DATA.resolve("frozen/COLVAR.gz")));
    double[] offset = reweighted("rct");
    int grown = printed("first", "x").length;
    assertThat(offset[0]).isZero();
    assertThat(offset[grown])
        .isEqualTo(offset[offset.length - 1], within(1e-6))
        .isCloseTo(offset[grown - 1], within(0.05));
    assertNoDoubtOfTheBias();
  }

  @Test
  void aFrozenBiasTakesTheBiasFactorOfItsInput() {
    copy("first/HILLS");
    put("COLVAR", "frozen/COLVAR", columns(0, 1));
    put("plumed.dat", "frozen/plumed.dat", text -> text.replace(" BIASFACTOR=8", ""));
    assertThat(Text.gap(reweighted("bias"), Fields.scaled(printed("frozen", "m.bias"), 8.0 / 7)))
        .isLessThan(DIGITS);
  }

  @ParameterizedTest
  @CsvSource({
    "true,0 1 2 3",
    "true,0 1 3 2",
    "true,0 1 2",
    "true,0 1 3",
    "true,0 1",
    "false,0 1 3 2",
    "false,0 1 3"
  })
  void twoMetadsOnOneCvAreBothRemoved(boolean withInput, String kept) {
    copy("two/HILLS_A", "two/HILLS_B");
    put(
        "COLVAR",
        "two/COLVAR",
        columns(Arrays.stream(kept.split(" ")).mapToInt(Integer::parseInt).toArray()));
    if (withInput) {
      copy("two/plumed.dat");
    }
    assertThat(Text.gap(reweighted("bias"), printed("two", "a.bias", "b.bias"))).isLessThan(DIGITS);
    assertNoDoubtOfTheBias();
    assertDifference();
  }

  @Test
  void labelsAndFileNamesDoNotMislead() {
    put("HILLS_B", "two/HILLS_A", text -> text);
    put("HILLS_A", "two/HILLS_B", text -> text);
    put("plumed.dat", "two/plumed.dat", text -> text.replaceAll("(?m)^[ab]: ", ""));
    put("COLVAR", "two/COLVAR", text -> text.replace("a.bias b.bias", "@5.bias @6.bias"));
    assertThat(Text.gap(reweighted("bias", "--from-hills"), printed("two", "a.bias", "b.bias")))
        .isLessThan(DIGITS);
    assertNoDoubtOfTheBias();
  }

  @Test
  void twoFilesOfHillsAloneAreOneTrajectory() {
    copy("two/HILLS_A", "two/HILLS_B");
    double[] both = printed("two", "a.bias", "b.bias");
    assertThat(Text.gap(reweighted("bias"), Fields.of(both.length / 2, k -> both[2 * k + 2])))
        .isLessThan(DIGITS);
  }

  @Test
  void replicasWithTwoMetadsKeepTheirOwnHills() {
    UnaryOperator<String> mirrored =
        text -> text.replaceAll("(?m)^( *[\\d.]+) +(-?)", "$1 -$2").replace("--", "");
    for (String name : List.of("COLVAR", "HILLS_A", "HILLS_B")) {
      put(name + ".0", "two/" + name, text -> text);
      put(name + ".1", "two/" + name, mirrored);
    }
    copy("two/plumed.dat");
    double[] both = printed("two", "a.bias", "b.bias");
    assertThat(
            Text.gap(
                reweighted("bias", "--from-hills"),
                Fields.of(2 * both.length, k -> both[k % both.length])))
        .isLessThan(DIGITS);
    assertNoDoubtOfTheBias();
  }

  @ParameterizedTest
  @CsvSource({"hills,true", "hills,false", "grid,true", "grid,false", "nothing,true"})
  void aGrowingBiasOnAFrozenOne(String frozenFrom, boolean withColumns) {
    copy("stacked/HILLS_NEW");
    put("COLVAR", "stacked/COLVAR", withColumns ? columns(0, 1, 2, 3) : columns(0, 1));
    put(
        "plumed.dat",
        "stacked/plumed.dat",
        text ->
            frozenFrom.equals("grid") ? text.replace("RESTART=YES", "GRID_RFILE=grid.dat") : text);
    if (!frozenFrom.equals("nothing")) {
      copy(frozenFrom.equals("grid") ? "first/grid.dat" : "first/HILLS");
    }
    assertThat(Text.gap(reweighted("bias"), printed("stacked", "m.bias", "old.bias")))
        .isLessThan(DIGITS);
    assertNoDoubtOfTheBias();
    assertDifference();
  }

  @Test
  void aMetadBesideOpesLeavesItsColumn() {
    copy("two/HILLS_A");
    put(
        "COLVAR",
        "two/COLVAR",
        text -> columns(0, 1, 3).apply(text).replace("b.bias", "opes.bias"));
    assertThat(Text.gap(reweighted("bias"), printed("two", "a.bias", "b.bias"))).isLessThan(DIGITS);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRestartFromAGridStartsOnThatBias(boolean overwritten) {
    copy("from-grid/HILLS");
    put("COLVAR", "from-grid/COLVAR", columns(0, 1));
    put("grid.dat", overwritten ? "from-grid/last.dat" : "first/grid.dat", text -> text);
    put(
        "plumed.dat",
        "from-grid/plumed.dat",
        text -> overwritten ? text.replace("last.dat", "grid.dat") : text);
    assertThat(Text.gap(reweighted("bias"), printed("from-grid", "m.bias"))).isLessThan(DIGITS);
    // Without RESTART, PLUMED's c(t) is zero until the first hill.
    double[] gaps = Fields.difference(reweighted("logweight"), printed("from-grid", "m.rbias"));
    assertThat(Text.gap(Arrays.copyOfRange(gaps, 3, gaps.length), new double[gaps.length - 3]))
        .isLessThan(DIGITS);
    assertNoDoubtOfTheBias();
    assertDifference();
  }

  @Test
  void aGridOfHillsThatAreInTheFileCountsOnce() {
    copy("first/grid.dat", "from-grid/plumed.dat");
    put("HILLS", "first/HILLS", text -> text + Text.read(DATA.resolve("from-grid/HILLS.gz")));
    put("COLVAR", "from-grid/COLVAR", columns(0, 1));
    assertThat(Text.gap(reweighted("bias"), printed("from-grid", "m.bias"))).isLessThan(DIGITS);
    assertNoDoubtOfTheBias();
  }

  @Test
  void aMissingStartingGridIsNamed() {
    copy("from-grid/HILLS", "from-grid/plumed.dat");
    put("COLVAR", "from-grid/COLVAR", columns(0, 1));
    reweighted("bias");
    assertThat(doubts()).contains("started from the bias in grid.dat");
    put("COLVAR", "from-grid/COLVAR", columns(0, 1, 2));
    double[] gaps =
        Fields.centred(Fields.difference(reweighted("logweight"), printed("from-grid", "m.rbias")));
    assertThat(Fields.quantile(Fields.of(gaps.length, k -> Math.abs(gaps[k])), 0.9))
        .isLessThan(0.2);
    assertThat(doubts()).contains("do not reproduce m.bias", "started from", "grid.dat");
    assertDifference();
  }

  @Test
  void adaptiveHillsAreClippedOnTheirGrid() {
    copy("adaptive/HILLS", "adaptive/COLVAR", "adaptive/plumed.dat");
    assertThat(Text.gap(reweighted("bias", "--from-hills"), printed("adaptive", "metad.bias")))
        .isLessThan(1e-3);
    assertNoDoubtOfTheBias();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theGridOfAdaptiveHillsIsFoundWithoutTheInput(boolean fromColumn) {
    copy("adaptive/HILLS");
    double[] printed = printed("adaptive", "metad.bias");
    if (fromColumn) {
      copy("adaptive/COLVAR");
    }
    double[] ours = reweighted("bias", "--from-hills");
    double[] gaps =
        Fields.difference(ours, Arrays.copyOfRange(printed, fromColumn ? 0 : 1, printed.length));
    assertThat(Math.sqrt(Fields.dot(gaps, gaps) / gaps.length)).isLessThan(0.05);
    assertNoDoubtOfTheBias();
  }

  @Test
  void aPbmetadNeedsNoGridBin() {
    Path run = Path.of("tests/data/runs/pbmetad");
    for (String name : List.of("COLVAR", "HILLS.phi", "HILLS.psi")) {
      Text.write(folder.resolve("run/" + name), Text.read(run.resolve(name + ".gz")));
    }
    Text.write(
        folder.resolve("run/plumed.dat"),
        Text.read(run.resolve("plumed.dat"))
            .replace("PBMETAD ", "PBMETAD GRID_MIN=-pi,-pi GRID_MAX=pi,pi "));
    Path out = folder.resolve("weights");
    Cli.json("reweight", folder.resolve("run"), "--from-hills", "--skip", 0, "-o", out);
    assertThat(Text.gap(Text.column(out, "bias"), Text.column(run.resolve("COLVAR.gz"), "pb.bias")))
        .isLessThan(1e-4);
  }

  private static UnaryOperator<String> heightsTimes(double factor) {
    return text ->
        text.lines()
            .map(
                line -> {
                  String[] cells = line.strip().split("\\s+");
                  if (!line.startsWith("#")) {
                    cells[3] = Double.toString(factor * Double.parseDouble(cells[3]));
                  }
                  return String.join(" ", cells);
                })
            .collect(Collectors.joining("\n", "", "\n"));
  }

  @Test
  void heightsWithoutTheirFactorAreGivenIt() {
    put("HILLS", "first/HILLS", heightsTimes(7.0 / 8));
    double[] printed = printed("first", "m.bias");
    assertThat(Text.gap(reweighted("bias"), Fields.of(printed.length / 2, k -> printed[2 * k + 2])))
        .isLessThan(DIGITS);
    assertThat(doubts()).contains("lack PLUMED's factor", "kT = 0.87");
    copy("first/COLVAR");
    assertThat(Text.gap(reweighted("bias", "--from-hills"), printed)).isLessThan(DIGITS);
    assertThat(Cli.messages(summary)).contains("lack the factor");
    assertThat(doubts()).doesNotContain("factor");
  }

  @Test
  void aBiasThatTheHillsDoNotGiveIsDoubtedWithItsCause() {
    copy("first/COLVAR");
    UnaryOperator<String> cut =
        text -> text.lines().limit(500).collect(Collectors.joining("\n", "", "\n"));
    Map<String, UnaryOperator<String>> causes =
        Map.of(
            "kcal/mol",
            heightsTimes(1 / 4.184),
            "They end at time 497",
            cut,
            "none between the times 199 and 400",
            text -> text.replaceAll("(?m)^ *[23]\\d\\d\\.0+ .*\n", ""),
            "from another run",
            text -> Text.read(DATA.resolve("two/HILLS_A.gz")));
    causes.forEach(
        (cause, edit) -> {
          put("HILLS", "first/HILLS", edit);
          reweighted("bias");
          assertThat(doubts()).contains("do not reproduce m.bias", cause);
        });
  }
}
