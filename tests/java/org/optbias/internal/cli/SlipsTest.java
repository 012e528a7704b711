package org.optbias.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.InputException;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.support.Version;
import org.optbias.testing.Cli;
import org.optbias.testing.Engines;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

/** A slip of the hand loses no file and leaves no rubbish. */
class SlipsTest {
  private static final Toy TOY = Toy.named("double-well");

  @TempDir Path folder;

  private static List<Object> fit(Path out, Object... source) {
    return Stream.concat(
            Stream.of("fit", "--kt", 0.25, "--diffusion", 0.25, "--target", "x<0", "-o", out),
            Stream.of(source))
        .toList();
  }

  private static List<Object> fit(Path out) {
    return fit(out, "--potential", "(x^2-1)^2", "--min", -2, "--max", 2);
  }

  private static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.map(file -> folder.relativize(file).toString()).sorted().toList();
    }
  }

  @Test
  void forceNeverReplacesWhatWasRead() throws IOException {
    Path colvar = TOY.colvar(folder.resolve("COLVAR"), TOY.draw(5000, 1, 1), 3);
    Path input = Text.write(folder.resolve("plumed.dat"), "x: DISTANCE ATOMS=1,2\n");
    Path link = Files.createSymbolicLink(folder.resolve(".link"), folder).resolve("COLVAR");
    String rows = Text.read(colvar);
    List<String> before = names(folder);
    List<Object> options = List.of("--log-weight", "logw", "--force");
    assertThat(Cli.refusal(fit(folder, folder), options)).contains("plumed.dat: is an input");
    assertThat(Cli.refusal("reweight", colvar, options, "-o", link)).contains("is an input");
    assertThat(Cli.refusal("fes", colvar, "--cv", "x", "--kt", 0.25, options, "-o", colvar))
        .contains("is an input");
    assertThat(input).hasContent("x: DISTANCE ATOMS=1,2");
    assertThat(Text.read(colvar)).isEqualTo(rows);
    assertThat(names(folder)).isEqualTo(before);
  }

  @Test
  void ourOwnOutputIsSafeWhileItIsAnInput() {
    Cli.json(fit(folder));
    String model = Text.read(folder.resolve("model.json"));
    assertThat(Cli.refusal(fit(folder, "--fes", folder.resolve("fes.dat")), "--bins", 50))
        .contains("fes.dat: is an input");
    assertThat(Cli.refusal("scan", folder, "-o", folder.resolve("model.json"), "--force"))
        .contains("is an input");
    assertThat(Text.read(folder.resolve("model.json"))).isEqualTo(model);
  }

  @Test
  void earlierOutputInOrBesideTheRunIsNoInput() {
    Path run = folder.resolve("run");
    TOY.colvar(run.resolve("COLVAR"), TOY.draw(5000, 1, 1), 3);
    List<Object> options = List.of("--log-weight", "logw", "--cv", "x");
    for (int bins : new int[] {30, 40}) {
      Cli.json(fit(folder.resolve("out"), run), options, "--bins", bins, "--label", "b" + bins);
      Cli.json(fit(run.resolve("out"), run), options, "--bins", bins, "--label", "b" + bins);
      Cli.json("fes", run, options, "--kt", 0.25, "--bins", bins, "-o", run.resolve("fes.dat"));
      Cli.json("reweight", run, options, "--skip", bins + "%", "-o", run.resolve("weights"));
    }
    assertThat(Text.read(folder.resolve("out/plumed.dat"))).contains("b40");
  }

  @Test
  void forceKeepsABackupOfAnyOtherFile() {
    Text.write(folder.resolve("plumed.dat"), "mine");
    assertThat(Cli.run(fit(folder), "--force").err()).contains("note: ", "bck.0.plumed.dat");
    Cli.json(fit(folder));
    Text.write(folder.resolve("plumed.dat"), "edited");
    Cli.json(fit(folder), "--force");
    assertThat(folder.resolve("bck.0.plumed.dat")).hasContent("mine");
    assertThat(folder.resolve("bck.1.plumed.dat")).hasContent("edited");
  }

  @Test
  void noOtherCommandReplacesAFit() throws IOException {
    Cli.json(fit(folder));
    List<String> before = names(folder);
    List<Object> kinetics =
        List.of(
            "kinetics",
            "--potential",
            "(x^2-1)^2",
            "--min",
            -2,
            "--max",
            2,
            "--kt",
            0.25,
            "--diffusion",
            0.25);
    for (List<?> command : List.of(kinetics, List.of("paper", "slope", "--quick"))) {
      assertThat(Cli.refusal(command, "-o", folder, "--force")).contains("holds a fit");
    }
    assertThat(names(folder)).isEqualTo(before);
  }

  @Test
  void refitSaysWhatItReplaced() {
    assertThat(Cli.run(fit(folder), "--passage-time", 5).err()).doesNotContain("Replaced");
    Cli.json("scan", folder);
    assertThat(Cli.run(fit(folder), "--passage-time", 9).err())
        .contains("note: Replaced the earlier fit", "passage time of 5 ", "chapters from scan");
    assertThat(Cli.run(fit(folder)).err())
        .contains("passage time of 9 ")
        .doesNotContain("chapters");
  }

  @Test
  void fullDiskLeavesNothing() throws IOException {
    Path out = folder.resolve("new/ensemble");
    Outputs outputs =
        new Outputs()
            .add(out.resolve("run-1/a"), Outputs.Content.of("a"))
            .add(
                out.resolve("run-2/b"),
                stream -> {
                  throw new IOException("No space left on device");
                });
    assertThatThrownBy(() -> outputs.writeFolder(out, false))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("No space left");
    assertThat(folder).isEmptyDirectory();
  }

  /** Writes two files, and waits in the middle of the second. */
  static final class SlowWriter {
    private SlowWriter() {}

    public static void main(String[] args) {
      Path out = Path.of(args[0]);
      new Outputs()
          .add(out.resolve("run-1/a"), Outputs.Content.of("a"))
          .add(
              out.resolve("run-2/b"),
              stream -> {
                System.out.println("writing");
                new CompletableFuture<>().join();
              })
          .writeFolder(out, false);
    }
  }

  /** Java treats SIGTERM as it does Ctrl-C, which a test's process may have been told to ignore. */
  @Test
  void signalLeavesNothing() throws Exception {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                SlowWriter.class.getName(),
                folder.resolve("ensemble").toString())
            .start();
    try {
      assertThat(process.inputReader(StandardCharsets.UTF_8).readLine()).isEqualTo("writing");
      assertThat(folder.resolve("ensemble/run-2")).isNotEmptyDirectory();
    } finally {
      process.toHandle().destroy();
    }
    assertThat(process.getErrorStream()).isEmpty();
    process.waitFor();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void interruptedCommandIsQuiet() {
    Thread.currentThread().interrupt();
    Cli result = Cli.run(fit(folder.resolve("out")));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(result).isEqualTo(new Cli(130, "", ""));
    assertThat(folder).isEmptyDirectory();
  }

  /** The launcher as a release has it, on a jar that only points to the classes under test. */
  @Test
  void launcherFitsALimitOnAddresses() throws IOException {
    assumeTrue(System.getProperty("os.name").equals("Linux"), "only Linux has that limit");
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Main-Class", Main.class.getName());
    manifest
        .getMainAttributes()
        .putValue(
            "Class-Path",
            Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(Collectors.joining(" ")));
    Path jar = Files.createDirectory(folder.resolve("lib")).resolve("optbias-cli.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    Files.copy(Path.of("optbias"), Files.createDirectory(folder.resolve("bin")).resolve("optbias"));
    String script = "ulimit -v $0 && exec sh bin/optbias --version";
    assertThat(Engines.run(folder, "sh", "-c", script, 2_000_000)).contains(Version.text());
    assertThat(Engines.attempt(folder, "sh", "-c", script, 300_000).out())
        .contains("ulimit -v", "OPTBIAS_JAVA_OPTIONS");
  }
}
