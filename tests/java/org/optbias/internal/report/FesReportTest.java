package org.optbias.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.sampling.Convergence;
import org.optbias.testing.Cli;
import org.optbias.testing.Metadynamics;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

/** The page of {@code fes}, judged by the numbers of its figures. */
class FesReportTest {
  private static final String SECOND = "F(basin 1) \u2212 F(basin 0)";
  private static final Metadynamics RUN = new Metadynamics(1, 4000, 1);

  @TempDir Path folder;

  private JsonValue fes(String hills, String colvar, Object... more) {
    Text.write(folder.resolve("run/HILLS"), hills);
    Text.write(folder.resolve("run/COLVAR"), colvar);
    return Cli.json(
        "fes",
        folder.resolve("run"),
        "--kt",
        1,
        "--report",
        folder.resolve("fes.html"),
        "--figures",
        folder,
        List.of(more));
  }

  private List<double[]> rows(String figure, String series) {
    return FiguresTest.rows(folder.resolve("fes-" + figure + ".csv"), series);
  }

  private static <T> T last(List<T> items) {
    return items.get(items.size() - 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"weights", "hills"})
  void basinSettlesAtItsExactFreeEnergy(String from) {
    // A sum of hills needs a longer run than the weights do.
    int hills = from.equals("hills") ? 16_000 : 4000;
    Metadynamics run = new Metadynamics(1, hills, 1);
    assertThat(fes(run.hills(), run.colvar(0, 4), "--from", from).get("doubts").texts()).isEmpty();
    // The potential's two tops part the basins.
    double[] potential = Fields.of(720, k -> Metadynamics.potential(Math.PI * (k / 360.0 - 1)));
    int[] tops =
        IntStream.range(0, 720)
            .filter(
                k ->
                    potential[k] >= potential[(k + 719) % 720]
                        && potential[k] > potential[(k + 1) % 720])
            .toArray();
    assertThat(tops).hasSize(2);
    double[] mass = Fields.exp(Fields.scaled(potential, -1));
    double between = Fields.sum(Arrays.copyOfRange(mass, tops[0], tops[1]));
    double exact = Math.abs(Math.log(between / (Fields.sum(mass) - between)));
    double[] band = last(rows("free-energy-of-the-basins-against-time", "\u0394F"));
    double error = band[3] - band[1];
    assertThat(error).isBetween(0.02, Convergence.ROUGH);
    assertThat(last(rows("free-energy-of-the-basins-against-time", SECOND))[1])
        .isCloseTo(exact, within(3 * error));
    assertThat(rows("hill-heights-against-time", "height").get(0)[1])
        .as("as laid")
        .isCloseTo(0.3, within(1e-6));
    assertThat(last(rows("phi-against-time", "phi"))[0]).isCloseTo(hills / 10.0, within(1.0));
  }

  /** A sign that flips with probability p at each row has an error of sqrt((1 - p) / (p n)). */
  @Test
  void blockErrorsRiseToTheErrorOfCorrelatedSamples() {
    int count = 65_536;
    double flip = 0.004;
    SplittableRandom random = new SplittableRandom(1);
    List<double[]> rows = new ArrayList<>();
    for (int row = 0, sign = 1; row < count; row++) {
      sign *= random.nextDouble() < flip ? -1 : 1;
      rows.add(new double[] {row, sign + 0.25 * random.nextGaussian()});
    }
    Cli.json(
        "fes",
        Text.write(folder.resolve("COLVAR"), Text.table("time x\n", rows)),
        "--kt",
        1,
        "--skip",
        0,
        "--figures",
        folder);
    double exact = 2 * Math.sqrt((1 - flip) / (flip * count));
    List<double[]> errors = rows("error-against-the-block-size", SECOND);
    assertThat(errors.get(0)[1]).as("blocks shorter than a stay").isLessThan(0.6 * exact);
    assertThat(errors.get(5)[1])
        .as("32 blocks")
        .isCloseTo(exact, within(3 * exact / Math.sqrt(62)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"weights", "hills"})
  void pageFollowsAJobWhoseFilesAreCutAndOutOfStep(String from) {
    String hills = RUN.hills();
    String colvar = RUN.colvar(0, 4);
    for (double[] shares : new double[][] {{0.004, 0.003}, {0.1, 0.12}, {0.2, 0.15}}) {
      JsonValue summary =
          fes(
              hills.substring(0, hills.indexOf('\n', (int) (shares[0] * hills.length())) + 9),
              colvar.substring(0, colvar.indexOf('\n', (int) (shares[1] * colvar.length())) + 9),
              "--from",
              from);
      assertThat(Cli.messages(summary)).contains("cut short");
      assertThat(folder.resolve("fes.html"))
          .content()
          .contains(
              "phi against time",
              shares[0] < 0.01
                  ? "Do not take this run as converged"
                  : "Error against the block size")
          .doesNotContain("NaN");
    }
  }

  @Test
  void timeRunsOnWhereARestartSetItBack() {
    List<double[]> rows = Toy.named("double-well").draw(2000, 2, 1);
    String part =
        Text.table(
            "time x\n",
            IntStream.range(0, 2000)
                .mapToObj(k -> new double[] {k / 2.0, rows.get(k)[0]})
                .toList());
    Cli.json("fes", Text.write(folder.resolve("COLVAR"), part), "--kt", 0.5, "--figures", folder);
    double once = last(rows("x-against-time", "x"))[0];
    String other =
        Text.table(
            "time x\n",
            IntStream.range(0, 1000)
                .mapToObj(k -> new double[] {k / 2.0, -rows.get(k)[0]})
                .toList());
    Cli.json(
        "fes",
        Text.write(folder.resolve("COLVAR"), part + other),
        "--kt",
        0.5,
        "--figures",
        folder);
    assertThat(last(rows("x-against-time", "x"))[0]).isCloseTo(once + 500, within(1.0));
    assertThat(last(rows("free-energy-of-the-basins-against-time", SECOND))[0])
        .isCloseTo(once + 500, within(1.0));
  }

  /** Hills of 0.25 kT fill two wells in turn, 20 at a time, so the wells' gap swings by 5 kT. */
  @Test
  void hillsThatSwingAreDoubted() {
    String hills =
        Text.table(
            "time phi sigma_phi height biasf\n" + Text.PHI,
            IntStream.range(0, 1130)
                .mapToObj(k -> new double[] {k, k / 20 % 2 == 0 ? -1.5 : 1.5, 0.4, 0.25, 1})
                .toList());
    JsonValue summary =
        Cli.json(
            "fes",
            Text.write(folder.resolve("HILLS"), hills),
            "--from",
            "hills",
            "--kt",
            1,
            "-o",
            folder.resolve("fes.dat"));
    assertThat(summary.get("doubts").texts()).singleElement().asString().contains("scatters by");
    assertThat(folder).isDirectoryNotContaining("glob:**.{html,svg}");
  }

  @Test
  void pageNeverReplacesAUsersFile() {
    Path hills = Text.write(folder.resolve("HILLS"), RUN.hills());
    Path mine = Text.write(folder.resolve("mine.html"), "mine");
    assertThat(Cli.refusal("fes", hills, "--report", mine)).contains("--force");
    assertThat(
            Cli.refusal("fes", hills, "--report", folder.resolve("a"), "-o", folder.resolve("a")))
        .contains("same file");
    assertThat(Cli.refusal("fes", hills)).contains("-o FILE", "--report FILE");
    assertThat(mine).hasContent("mine");
  }
}
