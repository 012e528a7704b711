package org.optbias.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.support.Notes;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

/** Folders as people keep them: the right input, log and parameters are found for each table. */
class RunFoldersTest {
  private static final double BOLTZMANN = 0.0083144621;
  private static final String METAD = "m: METAD ARG=x PACE=500 HEIGHT=1 SIGMA=0.1 TEMP=300\n";
  private static final String PRINT = "PRINT ARG=x,m.rbias STRIDE=250 FILE=COLVAR\n";
  private static final String CV = "x: DISTANCE ATOMS=1,2\n";
  private static final String KCAL = "UNITS ENERGY=kcal/mol\n";
  private static final String COLVAR =
      Text.table(
          "time x m.rbias",
          IntStream.range(0, 500).mapToObj(i -> new double[] {0.5 * i, Math.sin(i), 0}).toList());

  @TempDir Path folder;

  private void write(String name, String text) {
    Text.write(folder.resolve(name), text);
  }

  private JsonValue inspect(String name, Object... more) {
    return Cli.json("inspect", folder.resolve(name), List.of(more));
  }

  private static void assertKcal(JsonValue summary) {
    assertThat(summary.get("energy_unit").text()).isEqualTo("kcal/mol");
    assertThat(summary.get("kt").number()).isCloseTo(300 * BOLTZMANN / 4.184, within(1e-9));
    assertThat(summary.get("warnings").texts()).isEmpty();
  }

  private static String mdrunLog(String options, int kelvin) {
    return "   :-) GROMACS - gmx mdrun, 2025.2 (-:\nCommand line:\n  gmx mdrun "
        + options
        + "\n\nInput Parameters:\n   integrator   = md\n   dt   = 0.002\ngrpopts:\n   ref-t:   "
        + kelvin
        + "   "
        + kelvin
        + "\n";
  }

  @Test
  void inputAndOutputInSiblingFolders() {
    write("run/input/plumed.dat", KCAL + CV + METAD + PRINT);
    write("run/output/COLVAR", COLVAR);
    assertKcal(inspect("run"));
  }

  @Test
  void theInputInASubfolder() {
    write("run/input/plumed.dat", KCAL + CV + METAD + PRINT);
    write("run/COLVAR", COLVAR);
    assertKcal(inspect("run"));
  }

  @Test
  void anotherRunsInputIsNotBorrowed() {
    write("all/a/input/plumed.dat", KCAL + CV + METAD + PRINT);
    write("all/a/output/COLVAR", COLVAR);
    write("all/b/COLVAR", COLVAR.replace(" 0.0\n", " 0.5\n"));
    RunFiles files = new RunFiles(List.of(folder.resolve("all")), new Notes());
    Descriptions descriptions = new Descriptions(files, files.of(FileKind.COLVAR), new Notes());
    assertThat(descriptions.input(folder.resolve("all/a/output/COLVAR"))).isPresent();
    assertThat(descriptions.input(folder.resolve("all/b/COLVAR"))).isEmpty();
  }

  @Test
  void anInputThatIsNotUsedIsNamed() {
    write("run/analysis/rmsd.dat", KCAL + "r: RMSD REFERENCE=a.pdb\nPRINT ARG=r FILE=rmsd\n");
    write("run/output/COLVAR", COLVAR);
    JsonValue summary = inspect("run");
    assertThat(summary.get("energy_unit").text()).isEqualTo("kJ/mol");
    assertThat(summary.get("warnings").texts())
        .anyMatch(text -> text.contains("rmsd.dat, which is not used"));
    write("job/plumed.dat", KCAL + CV + METAD + PRINT);
    write("job/dir0/COLVAR", COLVAR);
    assertThat(Cli.messages(inspect("job/dir0"))).contains("job/plumed.dat, which is not used");
  }

  @Test
  void theLogLeadsToAnInputOneFolderUp() {
    write("job/plumed.dat", KCAL + CV + METAD + PRINT);
    write("job/dir0/COLVAR", COLVAR);
    write("job/dir0/md.log", mdrunLog("-plumed ../plumed.dat -nt 1", 300));
    assertKcal(inspect("job/dir0"));
  }

  @Test
  void eachReplicaIncludesItsOwnFile() {
    write("job/plumed.dat", KCAL + CV + "INCLUDE FILE=side.inc\n" + PRINT);
    write("job/side.0.inc", METAD);
    write("job/side.1.inc", METAD);
    write("job/COLVAR.0", COLVAR);
    assertKcal(inspect("job"));
    write("job/side.inc", METAD.replace("300", "400"));
    assertKcal(inspect("job"));
  }

  @Test
  void anIncludedFileInTheWorkingFolderIsNotTheInput() {
    write("job/plumed.dat", KCAL + CV + "INCLUDE FILE=local.dat\n" + PRINT);
    write("job/dir0/local.dat", METAD);
    write("job/dir0/COLVAR.0", COLVAR);
    assertKcal(inspect("job"));
  }

  @Test
  void anInputInLowerCase() {
    write("run/plumed.dat", (KCAL + CV + METAD).toLowerCase(Locale.ROOT));
    write("run/environment.yml", "name: md\ncommand: python run=1\n");
    write("run/COLVAR", COLVAR);
    assertKcal(inspect("run"));
  }

  @Test
  void theTemperatureOfTheGromacsRunThatHadPlumed() {
    write("run/plumed.dat", CV + METAD.replace(" TEMP=300", "") + PRINT);
    write("run/COLVAR", COLVAR);
    write("run/heat.log", mdrunLog("-deffnm heat", 200));
    write("run/md.log", mdrunLog("-plumed plumed.dat", 320));
    JsonValue summary = inspect("run");
    assertThat(summary.get("kt").number()).isCloseTo(320 * BOLTZMANN, within(1e-9));
    assertThat(summary.get("warnings").texts()).isEmpty();
    assertThat(Cli.messages(summary)).contains("heat.log");
  }

  @Test
  void tablesThatHoldNoSamplesArePassedOverByName() {
    write("run/plumed.dat", KCAL + CV + METAD + PRINT + "DUMPFORCES ARG=x FILE=forces\n");
    write(
        "run/coeffs.data",
        "#! FIELDS idx_x c.coeffs index description\n0 0.0 0 1\n1 2.5 1 T1(s)\n");
    write("run/STATE", "#! FIELDS ecv.ene DeltaF\n#! SET time 100\n300 0\n450 12.5\n");
    write("run/forces", "#! FIELDS time x\n0 3\n1 4\n");
    write("run/0/COLVAR", COLVAR);
    JsonValue summary = inspect("run");
    assertKcal(summary);
    assertThat(summary.get("rows").number()).isEqualTo(500);
    assertThat(Cli.messages(summary)).contains("coeffs.data", "STATE", "forces");
  }

  @Test
  void dataThatCannotBeReadIsNamed() {
    write("run/plumed.dat", KCAL + CV + METAD + PRINT);
    write("run/COLVAR", COLVAR);
    write("run/COLVAR.old.zip", "PK\3\4\0\0");
    write("run/HILLS.lz4", "\4\"M\0\0\0");
    write("run/COLVAR.1", "#! FIELDS time x m.rbias\n");
    assertThat(String.join("\n", inspect("run").get("warnings").texts()))
        .contains("COLVAR.old.zip is an archive", "HILLS.lz4 is in no format", "COLVAR.1 is empty");
  }

  @Test
  void everythingThatAShellListsMayBeGiven() {
    write("run/plumed.dat", KCAL + CV + METAD + PRINT);
    write("run/COLVAR", COLVAR);
    write("run/topol.top", "[ system ]\nwater\n");
    write("run/job.err", "");
    assertKcal(
        inspect(
            "run/COLVAR",
            folder.resolve("run/plumed.dat"),
            folder.resolve("run/topol.top"),
            folder.resolve("run/job.err")));
  }

  @Test
  void anOptionWithoutEffectSaysWhy() {
    write("run/plumed.dat", KCAL + CV + METAD + PRINT);
    write("run/COLVAR", COLVAR);
    for (List<String> option :
        List.of(
            List.of("--timestep", "2ps"),
            List.of("--columns", "time,a,b"),
            List.of("--degrees", "x"),
            List.of("--residue", "ALA-2"))) {
      assertThat(inspect("run", option.toArray()).get("warnings").texts())
          .singleElement()
          .asString()
          .startsWith(option.get(0) + " has no effect, because");
    }
    assertKcal(inspect("run", "--timestep", "0.5ps"));
    assertThat(
            Cli.refusal(
                "reweight", folder.resolve("run"), "--period", "y=0:1", "-o", folder.resolve("w")))
        .contains("--period", "'y'");
  }
}
