package org.optbias.internal.command.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Cli;
import org.optbias.testing.Engines;
import org.optbias.testing.Text;

/** Exported runs in real GROMACS. */
class ExportedRunsTest {
  @TempDir Path folder;

  private JsonValue passages(Path fit, Path ensemble) {
    Engines.run(folder, "env", "JOBS=2", ensemble.resolve("run.sh"));
    return Cli.json("passages", fit, ensemble, "-o", folder.resolve("each.csv"));
  }

  @Test
  void theExamplesRunsStartApartAndEndAtTheirFirstStepInTheTarget() {
    Engines.requireMdrun(folder, true);
    Path fit = folder.resolve("fit");
    Path ensemble = folder.resolve("ensemble");
    // This target is no basin, so visits to it are short.
    Cli.json(
        "fit", Cli.EXAMPLE, "--target", "phi>-0.7 and phi<0", "--passage-time", "10ps", "-o", fit);
    Cli.json(
        "export",
        fit,
        "--from",
        Cli.EXAMPLE,
        "--runs",
        4,
        "--equilibrate",
        "5ps",
        "--max-time",
        "2ns",
        "-o",
        ensemble);
    Path input = ensemble.resolve("plumed.dat");
    Text.write(input, Text.read(input) + "PRINT ARG=phi STRIDE=1 FILE=.steps FMT=%.9f\n");
    JsonValue result = passages(fit, ensemble);
    double sum = 0;
    Set<Double> starts = new HashSet<>();
    for (int run = 1; run <= 4; run++) {
      Path steps = ensemble.resolve("run-00" + run + "/.steps");
      double[] phi = Text.column(steps, "phi");
      sum +=
          0.002
              * IntStream.range(0, phi.length)
                  .filter(k -> phi[k] > -0.7 && phi[k] < 0)
                  .findFirst()
                  .orElseThrow();
      starts.add(phi[0]);
      assertThat(phi.length).as("a run that nothing stopped").isLessThan(1_000_000);
    }
    assertThat(starts).hasSize(4);
    assertThat(result.get("censored").number()).isZero();
    assertThat(result.get("mfpt").number()).isCloseTo(sum / 4, within(1e-6));
    assertThat(Cli.messages(result))
        .doesNotContain("Print more often", "felt another", "backups", "left out");
  }

  /**
   * Two free Brownian atoms, whose separation along z diffuses with D = 2 kT / friction. The bias
   * falls by about 30 kT, so the times scatter by 26%, and 24 runs give their mean to 5%.
   */
  @Test
  void brownianAtomsArriveWhenTheModelSays() {
    Engines.requireMdrun(folder, true);
    Engines.require("plumed");
    Path system =
        Text.write(
                folder.resolve("system/conf.gro"),
                """
                two atoms
                    2
                    1A        A    1   2.000   2.000   2.000
                    2A        A    2   2.500   2.000   2.050
                   6.00000   6.00000   6.00000
                """)
            .getParent();
    Text.write(
        system.resolve("topol.top"),
        """
        [ defaults ]
        1 1
        [ atomtypes ]
        A 10 0 A 0 0
        [ moleculetype ]
        A 0
        [ atoms ]
        1 A 1 A A 1
        [ system ]
        two atoms
        [ molecules ]
        A 2
        """);
    Text.write(
        system.resolve("md.mdp"),
        """
        integrator = bd
        dt = 0.004
        bd-fric = 5000
        tc-grps = System
        tau-t = 1
        ref-t = 300
        comm-mode = none
        nstlist = 100
        verlet-buffer-tolerance = -1
        """);
    Path fit = folder.resolve("fit");
    Path ensemble = folder.resolve("ensemble");
    Cli.json(
        "fit",
        "--potential",
        "0*x",
        "--min",
        0,
        "--max",
        0.6,
        "--start",
        0,
        "--temperature",
        300,
        "--diffusion",
        2 * 0.0083144626 * 300 / 5000,
        "--target",
        "x>0.5",
        "--speedup",
        15,
        "-o",
        fit);
    Text.write(
        fit.resolve("plumed.dat"),
        "d: DISTANCE ATOMS=1,2 COMPONENTS\nx: COMBINE ARG=d.z PERIODIC=NO\n"
            + Text.read(fit.resolve("plumed.dat")));
    Cli.json("export", fit, "--from", system, "--runs", 24, "--seed", 1, "-o", ensemble);
    JsonValue result = passages(fit, ensemble);
    assertThat(result.get("trajectories").number()).isEqualTo(24);
    assertThat(result.get("clock_factor").number()).isCloseTo(1, within(0.2));
    // The unbiased time from x is (0.25 - x^2) / 2D, which is within 10% of the start's below 0.16.
    double[] starts =
        IntStream.rangeClosed(1, 24)
            .mapToDouble(k -> Text.column(ensemble.resolve("run-%03d/COLVAR".formatted(k)), "x")[0])
            .sorted()
            .toArray();
    assertThat(starts[12]).isBetween(0.03, 0.16);
    assertThat(starts[23]).isBetween(0.1, 0.3);
  }
}
