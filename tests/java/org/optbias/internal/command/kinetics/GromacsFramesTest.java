package org.optbias.internal.command.kinetics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.format.plumed.PlumedTableReader;
import org.optbias.internal.support.Notes;
import org.optbias.testing.Cli;
import org.optbias.testing.Engines;
import org.optbias.testing.Text;

/**
 * Short runs of real GROMACS. Each checks that {@code gmx trjconv}, through the written script and
 * indices, gives frames whose torsions are those of the rows that were picked.
 */
class GromacsFramesTest {
  private static final String TORSIONS =
      "phi: TORSION ATOMS=5,7,9,15\npsi: TORSION ATOMS=7,9,15,17\n";
  private static final String BIAS =
      "metad: METAD ARG=phi SIGMA=0.3 HEIGHT=0.2 PACE=40 BIASFACTOR=10 TEMP=300\n"
          + "PRINT ARG=phi,psi,metad.bias STRIDE=20 FILE=COLVAR\n";

  @TempDir Path folder;

  @BeforeEach
  void requireEngines() {
    Engines.require("plumed");
    Engines.requireMdrun(folder, true);
  }

  private Path prepare(String name, String parameters, String units) {
    Path run =
        Text.write(folder.resolve(name + "/plumed.dat"), units + TORSIONS + BIAS).getParent();
    Path example = Cli.EXAMPLE.toAbsolutePath();
    Text.write(
        run.resolve("md.mdp"),
        Text.read(example.resolve("md.mdp")).replaceAll("(?m)^(nsteps|nstlist|ld-seed).*$", "")
            + "nstlist = 20\nnsteps = 6000\nld-seed = "
            + name.length()
            + "\n"
            + parameters);
    Engines.run(
        run,
        "gmx",
        "grompp",
        "-f",
        "md.mdp",
        "-c",
        example.resolve("conf.gro"),
        "-p",
        example.resolve("topol.top"),
        "-o",
        "md.tpr");
    return run;
  }

  private static void mdrun(Path run, Object... options) {
    Engines.run(
        run,
        Stream.concat(
                Stream.of("gmx", "mdrun", "-nt", 1, "-deffnm", "md", "-plumed", "plumed.dat"),
                Stream.of(options))
            .toArray());
  }

  /** Runs kinetics and its script, and returns the frames, all of which were checked. */
  private List<JsonValue> extracted(List<Object> arguments, Object... trajectories) {
    Path out = folder.resolve("out");
    List<JsonValue> frames =
        Cli.json("kinetics", arguments, "--diffusion", 1, "--frames", 60, "-o", out)
            .get("frames")
            .items();
    Path work =
        Text.write(
                folder.resolve("work" + System.nanoTime() + "/plumed.dat"),
                TORSIONS + "PRINT ARG=phi FILE=seen\n")
            .getParent();
    Engines.run(
        work,
        Stream.concat(Stream.of("sh", out.resolve("frames.sh")), Stream.of(trajectories))
            .toArray());
    List<Double> seen = new ArrayList<>();
    try (Stream<Path> files = Files.list(work)) {
      for (Path file : files.filter(one -> one.toString().matches(".*\\.(pdb|xtc)")).toList()) {
        Path packed = work.resolve("packed.trr");
        Files.deleteIfExists(packed);
        Engines.run(work, "gmx", "trjconv", "-f", file, "-o", packed);
        Engines.run(work, "plumed", "--no-mpi", "driver", "--itrr", packed);
        Arrays.stream(
                PlumedTableReader.read(work.resolve("seen"), new Notes()).first().column("phi"))
            .forEach(seen::add);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    double[] picked =
        frames.stream().mapToDouble(frame -> frame.get("position").numbers()[0]).sorted().toArray();
    // Coordinates are rounded to 0.00001 nm in the trajectory, and to 0.0001 nm in a .pdb file.
    assertThat(seen.stream().mapToDouble(phi -> phi).sorted().toArray())
        .hasSizeGreaterThan(20)
        .containsExactly(picked, within(0.003));
    return frames;
  }

  @Test
  void aCrashAndARestartThatAppends() throws IOException {
    Path run =
        prepare(
            "append",
            "nstxout-compressed = 30\ncompressed-x-precision = 100000\n",
            "UNITS TIME=ns\n");
    crashAndRestart(run);
    assertThat(extracted(List.of(run)))
        .anyMatch(frame -> frame.get("time").number() < 0.006)
        .anyMatch(frame -> frame.get("time").number() > 0.008);
    // The same from the log alone, and then from the hills alone.
    Path moved = Files.move(run.resolve("md.xtc"), folder.resolve("moved.xtc"));
    extracted(List.of(run), moved);
    Files.delete(run.resolve("COLVAR"));
    extracted(List.of(run, "--trajectory", moved));
  }

  @Test
  void aCrashAndARestartInParts() throws IOException {
    Path run = prepare("parts", "nstxout-compressed = 30\ncompressed-x-precision = 100000\n", "");
    crashAndRestart(run, "-noappend");
    assertThat(
            extracted(List.of(run)).stream()
                .map(frame -> frame.get("trajectory").text())
                .distinct())
        .hasSize(2);
    Path joined = folder.resolve("joined.xtc");
    Engines.run(run, "gmx", "trjcat", "-f", "md.xtc", "md.part0002.xtc", "-o", joined);
    extracted(List.of(run, "--frame-interval", "60fs"), joined);
  }

  /**
   * Goes 1,000 steps past a checkpoint, and then on from it. The bias makes the two versions
   * differ.
   */
  private static void crashAndRestart(Path run, Object... options) throws IOException {
    mdrun(run, "-nsteps", 3000);
    Files.copy(run.resolve("md.cpt"), run.resolve("early.cpt"));
    Text.write(run.resolve("plumed.dat"), "RESTART\n" + Text.read(run.resolve("plumed.dat")));
    mdrun(run, "-cpi", "md.cpt", "-nsteps", 1000);
    mdrun(run, Stream.concat(Stream.of("-cpi", "early.cpt"), Stream.of(options)).toArray());
  }

  @Test
  void walkersWithALateClockAndFramesWithoutCoordinates() {
    Path late =
        prepare(
            "late",
            "tinit = 100\n"
                + "init-step = 1000\n"
                + "nstxout-compressed = 100\n"
                + "compressed-x-precision = 100000\n",
            "");
    Path full = prepare("precise", "nstxout = 60\nnstvout = 40\n", "");
    mdrun(late);
    mdrun(full);
    assertThat(
            extracted(List.of(late, full)).stream()
                .map(frame -> frame.get("walker").number())
                .distinct())
        .hasSize(2);
  }
}
