package org.optbias.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Real PLUMED and GROMACS, for the tests that run when they are installed. With {@code
 * -DrequireEngines}, a test that would be skipped fails.
 */
public final class Engines {
  private Engines() {}

  /** Skips the test unless an engine can do what it needs. */
  public static void assume(boolean available, String lack) {
    assertThat(available || !Boolean.getBoolean("requireEngines")).as(lack).isTrue();
    assumeTrue(available, lack);
  }

  /** Skips the test unless the program is on the path. */
  public static void require(String program) {
    assume(
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, program))),
        program + " is not installed");
  }

  /** Skips the test unless GROMACS can do a step here; with PLUMED, if that is asked for. */
  public static void requireMdrun(Path scratch, boolean withPlumed) {
    require("gmx");
    Path example = Cli.EXAMPLE.toAbsolutePath();
    Path folder =
        Text.write(scratch.resolve("probe/plumed.dat"), "d: DISTANCE ATOMS=1,2\n").getParent();
    run(
        folder,
        "gmx",
        "grompp",
        "-f",
        example.resolve("md.mdp"),
        "-c",
        example.resolve("conf.gro"),
        "-p",
        example.resolve("topol.top"));
    Cli step =
        withPlumed
            ? attempt(folder, "gmx", "mdrun", "-nt", 1, "-nsteps", 1, "-plumed", "plumed.dat")
            : attempt(folder, "gmx", "mdrun", "-nt", 1, "-nsteps", 1);
    assume(
        step.status() == 0,
        "gmx mdrun does not run here" + (withPlumed ? " with PLUMED; check PLUMED_KERNEL" : ""));
  }

  /** Runs a program in a folder and returns its output. It must succeed. */
  public static String run(Path folder, Object... command) {
    require(command[0].toString());
    Cli result = attempt(folder, command);
    assertThat(result.status()).as(result.out()).isZero();
    return result.out();
  }

  /** Runs a program in a folder. */
  public static Cli attempt(Path folder, Object... command) {
    try {
      Process process =
          new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .start();
      process.getOutputStream().close();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return new Cli(process.waitFor(), output, "");
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
