package org.optbias.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.Server;
import org.optbias.testing.Browser;
import org.optbias.testing.Cli;
import org.optbias.testing.Metadynamics;
import org.optbias.testing.Text;
import org.optbias.testing.WireWalker;

/** Opens one page of each kind in Chromium, as wide as a desktop's window and as a phone. */
class PagesTest {
  /** A double well along x, for one, two or three CVs. */
  private static final List<String> WELLS = List.of("4*(x^2-1)^2", "+3*(y-x/2)^2", "+3*(z+x/2)^2");

  @TempDir static Path folder;
  private static Browser browser;

  @BeforeAll
  static void start() throws Exception {
    browser = new Browser(folder.resolve("profile"));
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  private static void assertFaultless(String url) throws InterruptedException {
    for (int width : Browser.WIDTHS) {
      assertThat(browser.faults(url, width)).as("%s at %d pixels", url, width).isEmpty();
    }
  }

  private static void assertFaultless(Path page) throws InterruptedException {
    assertFaultless(
        (Files.isDirectory(page) ? page.resolve("report.html") : page).toUri().toString());
  }

  private static List<Object> model(int cvs) {
    return List.of(
        "--potential",
        String.join("", WELLS.subList(0, cvs)),
        "--kt",
        0.5,
        "--diffusion",
        1,
        "--min",
        String.join(",", Collections.nCopies(cvs, "-1.6")),
        "--max",
        String.join(",", Collections.nCopies(cvs, "1.6")),
        "--bins",
        List.of(200, 40, 20).get(cvs - 1));
  }

  private static Path fit(int cvs, String name) {
    Path out = folder.resolve(name);
    Cli.json("fit", model(cvs), "--target", "x>0.8", "--speedup", 100, "-o", out);
    return out;
  }

  @Test
  void browserSeesEachKindOfFault() throws Exception {
    Path page =
        Text.write(
            folder.resolve("faulty.html"),
            """
            <figure><svg width="20" height="20"><text y="15">far too long</text></svg></figure>
            <p style="width: 600px">NaN</p><img src="beside.png"><script>missing();</script>
            """);
    assertThat(String.join("\n", browser.faults(page.toUri().toString(), 375)))
        .contains("wider than the window", "cut off: far too long", "NaN", "missing is not defined")
        .containsPattern("request: .*beside.png");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void fitOfSeveralCvs(int cvs) throws Exception {
    assertFaultless(fit(cvs, "fit-" + cvs));
  }

  @Test
  void fitWithItsSequelsAndItsLadder() throws Exception {
    Path fit = fit(1, "fit");
    Cli.json("scan", fit);
    Cli.json("simulate", fit, "--trajectories", 30);
    assertFaultless(fit);
    assertThat(
            browser
                .evaluate(
                    "document.querySelectorAll('button').length /"
                        + " document.querySelectorAll('figure').length")
                .number())
        .isEqualTo(2);
    Cli.json("flood", fit, "-o", folder.resolve("ladder"));
    assertFaultless(folder.resolve("ladder"));
    assertFaultless(folder.resolve("ladder/rung-1"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"weights", "hills"})
  void freeEnergy(String from) throws Exception {
    Metadynamics run = new Metadynamics(1, 600, 1);
    Text.write(folder.resolve("run/HILLS"), run.hills());
    Text.write(folder.resolve("run/COLVAR"), run.colvar(0, 4));
    Path page = folder.resolve(from + ".html");
    Cli.json("fes", folder.resolve("run"), "--kt", 1, "--from", from, "--report", page);
    assertFaultless(page);
  }

  @Test
  void kinetics() throws Exception {
    Cli.json("kinetics", model(2), "-o", folder.resolve("kinetics"));
    assertFaultless(folder.resolve("kinetics"));
  }

  @Test
  void missingCvs() throws Exception {
    List<double[]> rows = new Metadynamics(1, 1500, 1).rows(0);
    SplittableRandom random = new SplittableRandom(1);
    Path colvar =
        Text.write(
            folder.resolve("columns/COLVAR"),
            Text.table(
                "time phi metad.bias metad.rbias idle\n" + Text.PHI,
                rows.stream()
                    .map(
                        row -> new double[] {row[0], row[1], row[2], row[3], random.nextGaussian()})
                    .toList()));
    Cli.json(
        "cvs",
        colvar,
        "--cv",
        "phi",
        "--kt",
        1,
        "--target",
        Metadynamics.TARGET,
        "-o",
        folder.resolve("cvs"));
    assertFaultless(folder.resolve("cvs"));
  }

  @Test
  void rate() throws Exception {
    StringBuilder times = new StringBuilder("time,acc\n");
    new SplittableRandom(1)
        .doubles(40)
        .forEach(share -> times.append(-50 * Math.log(share)).append(",1000\n"));
    Cli.json(
        "rate",
        Text.write(folder.resolve("times.csv"), times.toString()),
        "--time-unit",
        "ps",
        "-o",
        folder.resolve("rate"));
    assertFaultless(folder.resolve("rate"));
  }

  @Test
  void status() throws Exception {
    Path live = folder.resolve("live");
    try (Server server =
            OptimalBias.toward("x>0.8")
                .range(new double[] {-1.7, -2.2}, new double[] {1.7, 2.2})
                .server(Run.ofWalkers(), live)
                .start();
        WireWalker walker = new WireWalker(live).join(1)) {
      walker.send(0, 3000, WireWalker::inWell);
      walker.await(2999);
      assertFaultless(server.url());
      assertThat(browser.evaluate("document.getElementById('walkers').innerText").text())
          .contains("<b>x</b>");
    }
  }
}
