package org.optbias.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

class ReportTest {
  @TempDir Path folder;

  private Path fit(String cv, String run) {
    Toy toy = Toy.named("double-well");
    Path colvar = toy.colvar(folder.resolve(run).resolve("COLVAR"), toy.draw(5000, 1, 1), 1);
    Text.write(colvar, Text.read(colvar).replace("logw x", "logw " + cv));
    Cli.json(
        "fit",
        colvar,
        "--target",
        "'" + cv + "'<-0.5",
        "--log-weight",
        "logw",
        "--kt",
        0.5,
        "--diffusion",
        0.5,
        "--sigma",
        1,
        "-o",
        folder.resolve("out"));
    return folder.resolve("out/report.html");
  }

  private static List<String> titles(Path report) {
    return Pattern.compile("<figcaption><strong>(.*)\\.</strong>")
        .matcher(Text.read(report))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  @Test
  void opensWithTheVerdictAndEndsWithItsOrigin() throws Exception {
    Path out = folder.resolve("out");
    Cli.json("fit", Cli.EXAMPLE, "--target", Cli.ALANINE, "--passage-time", "10ps", "-o", out);
    String checksum =
        HexFormat.of()
            .formatHex(
                MessageDigest.getInstance("SHA-256")
                    .digest(Files.readAllBytes(Cli.EXAMPLE.resolve("HILLS.gz"))));
    String page = Text.read(out.resolve("report.html"));
    assertThat(
            Stream.of(
                    "default-src 'none'",
                    "Verdict",
                    "reaches the target in 10\u00a0\u00b1",
                    "What to distrust",
                    "F (kJ/mol)",
                    "phi (degrees)",
                    "How this was made",
                    "optbias fit ",
                    checksum)
                .map(page::indexOf)
                .toList())
        .doesNotContain(-1)
        .isSorted();
    assertThat(titles(out.resolve("report.html")))
        .contains(
            "Free energy",
            "Error of the free energy",
            "Optimal bias",
            "Biased landscape",
            "Diffusion of phi",
            "D of psi against the lag",
            "Convergence of the target probability");
  }

  @Test
  void usersTextStaysText() {
    assertThat(Text.read(fit("<b>x</b>", "<!--verdict--><i>")))
        .contains("&lt;b&gt;x&lt;/b&gt;", "&lt;i&gt;")
        .doesNotContain("<b>", "<i>");
  }

  @Test
  void laterCommandsAddAChapterEachAndReplaceTheirOwn() {
    Path report = fit("x", "run");
    int figures = titles(report).size();
    for (int round = 0; round < 2; round++) {
      Cli.json("scan", report.getParent());
      Cli.json("simulate", report.getParent(), "--trajectories", 50);
    }
    assertThat(titles(report))
        .hasSize(figures + 4)
        .doesNotHaveDuplicates()
        .contains("Force against passage time");
  }

  @Test
  void editedReportIsLeftAlone() {
    Path report = fit("x", "run");
    Text.write(report, "mine");
    Cli result = Cli.run("scan", report.getParent());
    assertThat(result.status()).isZero();
    assertThat(result.err()).contains("was edited");
    assertThat(report).hasContent("mine");
  }
}
