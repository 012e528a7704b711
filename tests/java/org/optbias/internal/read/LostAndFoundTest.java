package org.optbias.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

/** No bias is lost in silence, no row counts twice, and a folder's clutter raises no alarm. */
class LostAndFoundTest {
  private static final int ROWS = 2000;
  private static final double[] X = walk(1);
  private static final String COLVAR = colvar(X, "%.6f", 1);
  private static final String HEADER = "#! FIELDS time x sigma_x height biasf\n";
  private static final String INPUT = "x: DISTANCE ATOMS=1,2\nPRINT ARG=x STRIDE=250 FILE=COLVAR\n";
  private static final String LOST = "may not be removed";

  @TempDir Path folder;

  private static double[] walk(long seed) {
    Random random = new Random(seed);
    double[] x = new double[ROWS];
    for (int row = 1; row < ROWS; row++) {
      x[row] = 0.8 * x[row - 1] + 0.3 * random.nextGaussian();
    }
    return x;
  }

  private static String rows(int from, int stride, IntFunction<String> row) {
    return IntStream.iterate(from, k -> k < ROWS, k -> k + stride)
        .mapToObj(k -> 0.5 * k + " " + row.apply(k) + "\n")
        .collect(Collectors.joining());
  }

  private static String colvar(double[] x, String format, int stride) {
    return "#! FIELDS time x\n" + rows(0, stride, k -> String.format(Locale.ROOT, format, x[k]));
  }

  private static String hills(double[] x, int from) {
    return rows(from, 4, k -> x[k] + " 0.1 0.001 -1");
  }

  private static String mdrunLog(String options) {
    return "  :-) GROMACS - gmx mdrun, 2025.2 (-:\n"
        + "Command line:\n"
        + "  gmx_mpi mdrun -plumed plumed.dat "
        + options
        + "\n\nInput Parameters:\n   integrator   = md\n";
  }

  private void write(String name, String text) {
    Text.write(folder.resolve(name), text);
  }

  private JsonValue run(String command, String name, Object... more) {
    return Cli.json(
        command,
        folder.resolve(name),
        "--kt",
        1,
        "--time-unit",
        "ps",
        List.of(more),
        "-o",
        folder.resolve("out-" + command));
  }

  private String doubts(String name) {
    return String.join("\n", run("reweight", name).get("doubts").texts());
  }

  @ParameterizedTest
  @ValueSource(strings = {"run/bck.0.HILLS", "run/hills/HILLS.0", "HILLS"})
  void unreadHillsAreADoubtOnlyIfTheyLieOnTheTrajectory(String name) {
    write("run/COLVAR", COLVAR);
    write(name, HEADER + hills(X, 4));
    assertThat(doubts("run")).contains(LOST, name);
    write(name, HEADER + hills(walk(2), 4));
    assertThat(doubts("run")).isEmpty();
  }

  @Test
  void hillsThatCannotBeReadOrAreNotListedAreADoubt() {
    write("run/COLVAR", COLVAR);
    for (String text : List.of(hills(X, 4), "", "PK\3\4\0\0")) {
      write("run/HILLS", text);
      assertThat(doubts("run")).contains(LOST, "run/HILLS");
    }
    write("run/HILLS", HEADER + hills(X, 4));
    assertThat(doubts("run/COLVAR")).contains(LOST, "run/HILLS");
    assertThat(doubts("run")).isEmpty();
  }

  @Test
  void theLogOrAMissingIncludeShowsABiasThatIsNotPrinted() {
    write("logged/COLVAR", COLVAR);
    write(
        "logged/md.log",
        "PLUMED: PLUMED is starting\n"
            + "PLUMED: Action OPES_METAD\n"
            + "PLUMED:   with label o\n"
            + "PLUMED: Action PRINT\n"
            + "PLUMED:   with label @2\n"
            + "PLUMED:   on file COLVAR\n");
    assertThat(doubts("logged")).contains(LOST, "o: OPES_METAD");
    write("logged/COLVAR", "#! FIELDS time x o.bias\n" + rows(0, 1, k -> X[k] + " 0"));
    assertThat(doubts("logged")).isEmpty();

    write("included/COLVAR", COLVAR);
    write("included/plumed.dat", "INCLUDE FILE=bias.dat\n" + INPUT);
    assertThat(doubts("included")).contains(LOST, "includes is missing");
  }

  @Test
  void hillsThatMayHaveBeenFrozenAreADoubt() {
    write("run/COLVAR", COLVAR);
    write("run/HILLS", HEADER + hills(X, 4));
    write("run/OLD", HEADER + hills(walk(2), 4));
    assertThat(doubts("run")).contains("OLD belongs to no bias", "frozen");
  }

  @ParameterizedTest
  @ValueSource(strings = {"%.2f", "%.3f", "%.2e"})
  void oneTrajectoryPrintedInTwoFormatsCountsOnce(String format) {
    write("run/COLVAR", COLVAR);
    write("run/CVS", colvar(X, format, 2));
    assertThat(run("reweight", "run").get("samples").number()).isEqualTo(ROWS);
    write("run/CVS", colvar(walk(2), format, 2));
    assertThat(run("reweight", "run").get("samples").number()).isEqualTo(1.5 * ROWS);
  }

  @Test
  void theEndOfTheHillsInAFileOfItsOwnCountsOnce() {
    write("run/HILLS", HEADER + hills(X, 4));
    write("run/HILLS_end", HEADER + hills(X, 1200));
    assertThat(run("reweight", "run", "--skip", 0).get("samples").number()).isEqualTo(ROWS / 4 - 1);
  }

  @Test
  void aHillOfNoWidthIsNamed() {
    write("run/HILLS", HEADER + hills(X, 4).replace(X[40] + " 0.1", X[40] + " 0"));
    assertThat(doubts("run")).contains("HILLS, line 11: this hill has sigma_x = 0");
  }

  @Test
  void aColumnOfWeightsThatOpensWithAGapIsNotLost() {
    String table =
        "time,x,logweight,state\n"
            + rows(0, 1, k -> X[k] + " " + (k == 0 ? "" : X[k]) + " A").replace(' ', ',');
    write("run/samples.csv", table);
    JsonValue summary = run("reweight", "run");
    assertThat(summary.get("samples").number()).isEqualTo(ROWS - 1);
    assertThat(Cli.messages(summary))
        .contains("ready-made log weights", "'state' holds no numbers");
    write("run/samples.csv", table.replace(",,", ",NA,"));
    assertThat(Cli.refusal("reweight", folder.resolve("run"), "-o", folder.resolve("w")))
        .contains("line 2", "'NA'");
  }

  @Test
  void clutterGetsNoWarning() {
    write("run/COLVAR", COLVAR);
    write("run/plumed.dat", INPUT);
    write("run/plumed.dat~", INPUT);
    write("run/#md.log.1#", mdrunLog(""));
    write("run/bck.0.fes.dat", "#! FIELDS x file.free\n#! SET nbins_x 2\n0 1\n");
    write("run/colvar_plot.gnu", "plot 'COLVAR'\n");
    write("run/README.md", "Run this:\n```\nUNITS ENERGY=kcal/mol\n" + INPUT + "```\n");
    assertThat(run("reweight", "run").get("warnings").texts()).isEmpty();
    write("run/bck.0.COLVAR", COLVAR);
    assertThat(run("reweight", "run").get("warnings").texts())
        .singleElement()
        .asString()
        .contains("the backups bck.0.COLVAR are");
  }

  @Test
  void aScriptWithPlumedLinesIsNoInput() {
    write("run/COLVAR", COLVAR);
    write("run/md.py", "import openmm\nscript = \"\"\"\n" + INPUT + "\"\"\"\nrun(script)\n");
    JsonValue fit = run("fit", "run", "--target", "x>0.5");
    assertThat(fit.get("plumed_input_complete").flag()).isFalse();
    assertThat(Cli.messages(fit)).contains("md.py is a script");
    assertThat(Text.read(folder.resolve("out-fit/plumed.dat"))).doesNotContain("openmm");
  }

  @Test
  void replicaExchangeSpoilsTheTimesAndHamiltonianExchangeThePooling() {
    write("run/0/COLVAR", COLVAR);
    write("run/1/COLVAR", colvar(walk(2), "%.6f", 1));
    write("run/0/md.log", mdrunLog("-multidir 0 1 -replex 100"));
    assertThat(doubts("run")).isEmpty();
    assertThat(run("fit", "run", "--target", "x>0.5").get("doubts").texts())
        .anyMatch(text -> text.contains("jump at each swap"));
    assertThat(Cli.messages(run("fit", "run", "--target", "x>0.5", "--diffusion", 1)))
        .doesNotContain("swap");
    write("run/0/md.log", mdrunLog("-multidir 0 1 -replex 100 -hrex"));
    assertThat(doubts("run")).contains("Hamiltonian replica exchange");
    assertThat(doubts("run/0")).isEmpty();
  }

  @Test
  void timesInFramesMakeAFitDoubtful() {
    write(
        "run/COLVAR",
        Text.table(
            "time x", IntStream.range(0, ROWS).mapToObj(k -> new double[] {k, X[k]}).toList()));
    write("run/plumed.dat", "x: READ FILE=old VALUES=x\nPRINT ARG=x FILE=COLVAR\n");
    assertThat(run("fit", "run", "--target", "x>0.5").get("doubts").texts())
        .anyMatch(text -> text.contains("count of frames"));
    assertThat(Cli.messages(run("fit", "run", "--target", "x>0.5", "--timestep", "20ps")))
        .doesNotContain("count of frames");
  }

  @Test
  void aRefusalForWantOfATemperatureNamesTheInputNearby() {
    write("run/input/plumed.dat", INPUT);
    write("run/output/HILLS", HEADER + hills(X, 4));
    write("run/output/nve.mdp", "integrator = md\ntcoupl = no\nref-t = 500\n");
    assertThat(Cli.refusal("reweight", folder.resolve("run/output"), "-o", folder.resolve("w")))
        .contains("no file gives the run's temperature", "run/input/plumed.dat");
  }
}
