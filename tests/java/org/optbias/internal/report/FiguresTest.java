package org.optbias.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

/** The files of {@code --figures}. */
class FiguresTest {
  @TempDir Path folder;

  private List<Object> fit(Object... more) {
    return Stream.concat(
            Stream.of(
                "fit",
                "--potential",
                "4*(x^2-1)^2",
                "--min",
                -1.6,
                "--max",
                1.6,
                "--kt",
                0.5,
                "--diffusion",
                1,
                "--target",
                "x>0.8",
                "--speedup",
                100,
                "-o",
                folder.resolve("out")),
            Stream.of(more))
        .toList();
  }

  /** The numbers in the rows of one series. */
  static List<double[]> rows(Path csv, String series) {
    return Text.read(csv)
        .lines()
        .filter(line -> line.startsWith(series + ","))
        .map(
            line ->
                Arrays.stream(line.substring(series.length() + 1).split(",", -1))
                    .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                    .toArray())
        .toList();
  }

  @Test
  void numbersAreThoseOfThePotential() {
    Cli.json(fit("--figures", folder, "--color-range", "0,3"));
    Path csv = folder.resolve("fit-free-energy.csv");
    assertThat(rows(csv, "F"))
        .hasSizeGreaterThan(50)
        .allSatisfy(
            row ->
                assertThat(row[1]).isCloseTo(4 * Math.pow(row[0] * row[0] - 1, 2), within(0.005)));
    assertThat(rows(csv, "saddle").get(0)).startsWith(new double[] {0, 4}, within(0.02));
    assertThat(rows(csv, "start").get(0)[0]).isCloseTo(-1, within(0.02));
    assertThat(rows(csv, "target").get(0)[2]).isCloseTo(0.8, within(0.02));
    String svg = Text.read(folder.resolve("fit-free-energy.svg"));
    assertThat(svg).contains(">3.0</text>").doesNotContain(">4</text>", ">4.0</text>");
    assertThat(folder.resolve("out/report.html")).content().contains(svg);
  }

  @Test
  void onlyOurOwnUnchangedFiguresAreReplaced() {
    Path figures = folder.resolve("out/figures");
    Cli.json(fit("--figures", figures));
    Cli.json("scan", folder.resolve("out"), "--figures", figures);
    Cli.json(fit("--figures", figures, "--color-range", 3));
    assertThat(figures.resolve("scan-force-against-passage-time.svg")).exists();

    Path paper = folder.resolve("paper");
    Path mine = Text.write(paper.resolve("notes.txt"), "mine");
    Cli.json(fit("--figures", paper));
    Path edited = Text.write(paper.resolve("fit-optimal-bias.svg"), "edited");
    assertThat(Cli.run(fit("--figures", paper)).err()).contains("fit-optimal-bias.svg", "--force");
    assertThat(edited).hasContent("edited");
    Cli.json(fit("--figures", paper, "--force"));
    assertThat(paper.resolve("bck.0.fit-optimal-bias.svg")).hasContent("edited");
    assertThat(mine).hasContent("mine");
  }

  @Test
  void badOptionsAreRefusedBeforeTheWork() {
    assertThat(Cli.refusal(fit("--color-range", "5,1"))).contains("--color-range", "from 5 to 1");
    assertThat(Cli.refusal(fit("--color-range", "1,2,3"))).contains("one or two numbers");
    assertThat(Cli.refusal(fit("--figures", Text.write(folder.resolve("file"), ""))))
        .contains("needs a folder");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  /**
   * The way winds through all three CVs, so that an average over any would mix start and target.
   */
  @Test
  void slicesShowTheWholeBiasAtTheStartAndNoneInTheTarget() {
    double height =
        Cli.json(
                "fit",
                "--potential",
                "4*(x^2-1)^2+4*(y-x)^2+4*(z-0.6*x)^2",
                "--min",
                "-1.6,-2,-2",
                "--max",
                "1.6,2,2",
                "--bins",
                20,
                "--kt",
                0.5,
                "--diffusion",
                1,
                "--target",
                "x>0.8",
                "--start",
                "-1,-1,-0.6",
                "--speedup",
                100,
                "-o",
                folder.resolve("out"),
                "--figures",
                folder)
            .get("largest_bias")
            .number();
    String name = "fit-optimal-bias-on-x-and-y-through-the-";
    assertThat(valueAt(folder.resolve(name + "start.csv"), -1, -1))
        .isCloseTo(height, within(0.05 * height));
    assertThat(valueAt(folder.resolve(name + "target.csv"), 1, 1))
        .isCloseTo(0, within(0.05 * height));
    assertThat(folder.resolve(name + "saddle.svg")).content().contains(">z = 0<");
    assertThat(folder.resolve("fit-optimal-bias-on-x-and-z-through-the-start.svg")).exists();
  }

  private static double valueAt(Path csv, double x, double y) {
    return rows(csv, "map").stream()
        .min(Comparator.comparingDouble(row -> Math.hypot(row[0] - x, row[1] - y)))
        .orElseThrow()[2];
  }
}
