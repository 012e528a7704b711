package org.optbias;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.optbias.internal.cli.Main;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.support.Words;
import org.optbias.testing.Engines;
import org.optbias.testing.Text;

/** The tutorials' commands as they are written, in a release archive's layout, with less MD. */
class TutorialTest {
  private static final String RUNS = "--runs 40";

  @TempDir Path top;

  /** The lines that a section of the Markdown sets as code. */
  private static String commands(String section) {
    return section
        .lines()
        .filter(line -> line.startsWith("    "))
        .map(String::strip)
        .collect(Collectors.joining("\n", "", "\n"));
  }

  /** The runs are cut where it is a chance of about 1 in 1,000 that none arrives. */
  @ParameterizedTest
  @CsvSource({"Alanine dipeptide,alanine-rate,4,100ps,1.4e6", "An ion pair,ion-rate,3,30ps,222"})
  void endsWithARateAndItsInterval(
      String title, String folder, int runs, String longest, double truth) throws IOException {
    Engines.requireMdrun(top, true);
    Path inputs =
        Files.createSymbolicLink(
            top.resolve("plumed-inputs"), Path.of("plumed-inputs").toAbsolutePath());
    String launcher =
        Stream.of(
                System.getProperty("java.home") + "/bin/java",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName())
            .map(Words::forShell)
            .collect(Collectors.joining(" ", "#!/bin/sh\nexec ", " \"$@\"\n"));
    assertThat(Text.write(top.resolve("bin/optbias"), launcher).toFile().setExecutable(true))
        .isTrue();
    String[] sections = Text.read(inputs.resolve("README.md")).split("\n## ");
    String script =
        commands(sections[0])
            + commands(
                Arrays.stream(sections)
                    .filter(section -> section.startsWith(title))
                    .findFirst()
                    .orElseThrow());
    assertThat(script).containsOnlyOnce(RUNS);

    Engines.run(
        top,
        "sh",
        "-ec",
        script.replace(
            RUNS, "--runs " + runs + " --max-time " + longest + " --equilibrate 2ps --seed 1"));

    JsonValue rate = Json.read(top.resolve(folder + "/rate/summary.json"));
    assertThat(rate.get("trajectories").number()).isEqualTo(3 * runs);
    assertThat(rate.get("mfpt").number())
        .isBetween(rate.get("mfpt_low").number(), rate.get("mfpt_high").number());
    // So few arrivals give only the order of the time, but every row measures the acceleration.
    assertThat(rate.get("mfpt").number()).isBetween(truth / 30, truth * 30);
    double predicted =
        Json.read(top.resolve(folder + "/ladder/rung-3/summary.json")).get("acceleration").number();
    assertThat(rate.get("ensembles").item(2).get("acceleration").number())
        .isBetween(predicted / 1.4, predicted * 1.4);
  }
}
