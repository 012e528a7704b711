package org.optbias.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Cli;
import org.optbias.testing.Metadynamics;
import org.optbias.testing.Text;

/** What plumed driver, Colvars, GROMACS's tools and programs without headers write. */
class OtherProgramsTest {
  private static final Metadynamics RUN = new Metadynamics(1, 200, 3);
  private static final String RERUN =
      "x: DISTANCE ATOMS=1,2\n"
          + "m: METAD ARG=x PACE=100000000 HEIGHT=0 SIGMA=0.1 TEMP=300 RESTART=YES\n"
          + "PRINT ARG=x,m.bias FILE=COLVAR_REWEIGHT\n";

  @TempDir Path folder;

  private Path write(String name, String text) {
    return Text.write(folder.resolve("run").resolve(name), text);
  }

  private JsonValue reweight(Object... more) {
    return Cli.json(
        "reweight",
        folder.resolve("run"),
        "--skip",
        0,
        "-o",
        folder.resolve("w"),
        "--force",
        List.of(more));
  }

  private double[] column(String name) {
    return Text.column(folder.resolve("w"), name);
  }

  private static String rows(int count, String format, IntFunction<Object[]> values) {
    return IntStream.range(0, count)
        .mapToObj(i -> String.format(Locale.ROOT, format, values.apply(i)) + "\n")
        .collect(Collectors.joining());
  }

  private static String colvar(double spacing) {
    return "#! FIELDS time x m.bias\n"
        + rows(300, "%f %f 1.5", i -> new Object[] {spacing * i, Math.sin(i * spacing)});
  }

  @Test
  void framesFromTheDriverAreRecognisedAndTakeATimeStep() {
    write("reweight.dat", RERUN);
    write("COLVAR_REWEIGHT", colvar(1));
    assertThat(Cli.messages(reweight())).contains("is a count of frames", "--timestep");
    assertThat(reweight("--timestep", "20ps").get("warnings").texts())
        .noneMatch(text -> text.contains("--timestep"));
    assertThat(column("time")).startsWith(0, 20, 40).endsWith(5980);
  }

  @Test
  void aRealRunWithARowEveryPicosecondIsLeftAlone() {
    write("plumed.dat", "x: DISTANCE ATOMS=1,2\nPRINT ARG=x STRIDE=500 FILE=COLVAR\n");
    write("COLVAR", colvar(1).replace(" m.bias", " y"));
    assertThat(reweight().get("warnings").texts()).isEmpty();
    assertThat(Cli.messages(reweight("--timestep", "20ps"))).contains("--timestep has no effect");
    assertThat(column("time")).startsWith(0, 1, 2);
  }

  @Test
  void aRerunIsNotPooledWithItsOwnRun() {
    write("reweight.dat", RERUN);
    write("COLVAR_REWEIGHT", colvar(1));
    write("plumed.dat", "x: DISTANCE ATOMS=1,2\nPRINT ARG=x STRIDE=100 FILE=COLVAR\n");
    write("COLVAR", colvar(0.2).replace(" m.bias", " y"));
    assertThat(Cli.messages(reweight())).contains("COLVAR_REWEIGHT is from plumed driver");
    assertThat(column("time")).hasSize(300).startsWith(0, 0.2);
  }

  @Test
  void gromacsToolsRoundTheSameTimesDifferently() {
    String head = "@ xaxis label \"Time (ps)\"\n@ s0 legend \"%s\"\n";
    write(
        "a.xvg",
        head.formatted("a") + rows(501, "%.5f %d", i -> new Object[] {(double) (i * 0.2f), i}));
    write(
        "b.xvg",
        head.formatted("b") + rows(501, "%.6f %d", i -> new Object[] {(double) (i * 0.2f), -i}));
    reweight();
    assertThat(column("a")).hasSize(501).endsWith(500);
    assertThat(column("b")).hasSize(501).endsWith(-500);
  }

  private double[] summed(Object... more) {
    Cli.json(
        "fes",
        folder.resolve("run"),
        "--from",
        "hills",
        "--bins",
        40,
        "-o",
        folder.resolve("f"),
        "--force",
        List.of(more));
    return Text.column(folder.resolve("f"), "file.free");
  }

  @Test
  void hillsWithoutAHeaderAreNamedByTheUser() {
    write("HILLS", RUN.hills().replaceAll("#! SET kerneltype.*\n", ""));
    double[] expected = summed();
    write("HILLS", RUN.hills().replaceAll("#!.*\n", ""));
    assertThat(Cli.refusal("fes", folder.resolve("run"), "--kt", 1, "-o", folder.resolve("g")))
        .contains("--columns time,a,sigma_a,height");
    assertThat(summed("--columns", "time,phi,sigma_phi,height,biasf", "--period", "phi=-pi:pi"))
        .containsExactly(expected);
  }

  @Test
  void temperedHillsWithoutTheirBiasFactorAreDoubted() {
    write("HILLS", RUN.hills().replaceAll("#!.*\n", "").replaceAll(" \\S+\n", "\n"));
    assertThat(reweight("--kt", 1, "--columns", "time,phi,sigma_phi,height").get("doubts").texts())
        .anyMatch(text -> text.contains("no column biasf"));
  }

  @Test
  void hillsAndSamplesWithHeadersInCapitals() {
    write("HILLS", RUN.hills());
    write("COLVAR", RUN.colvar(0, 3));
    reweight("--kt", 1);
    double[] expected = column("logweight");
    write("HILLS", RUN.hills().toUpperCase(Locale.ROOT));
    write("COLVAR", RUN.colvar(0, 3).replace("time phi metad.bias", "TIME PHI METAD.BIAS"));
    reweight("--kt", 1);
    assertThat(column("logweight")).containsExactly(expected);
    assertThat(Text.read(folder.resolve("w"))).contains("#! SET min_phi -pi");
  }

  @ParameterizedTest
  @CsvSource({"1,1e6,phi", "2,50,sigma_phi", "3,4000,height", "3,-4000,height", "3,nan,nan or inf"})
  void oneWildHillIsNamedByItsLineAndLeftOut(int field, String value, String said) {
    List<String> lines = new ArrayList<>(RUN.hills().lines().toList());
    lines.add(50, "# a comment, which counts as a line");
    String[] cells = lines.remove(119).strip().split(" +");
    write("HILLS", String.join("\n", lines) + "\n");
    double[] expected = summed();
    cells[field] = value;
    lines.add(119, String.join(" ", cells));
    write("HILLS", String.join("\n", lines) + "\n");
    assertThat(summed()).containsExactly(expected);
    assertThat(Cli.json("inspect", folder.resolve("run")).get("warnings").texts())
        .anyMatch(text -> text.contains("HILLS, line 120") && text.contains(said));
  }

  private void colvars(String titles, String more) {
    String header = "# step         phi                   " + titles + "\n";
    String format = "%12d   %21.14e " + more;
    write(
        "md.colvars.traj",
        header
            + rows(200, format, i -> new Object[] {100 * i, 90.0})
            + header
            + rows(100, format, i -> new Object[] {100 * (200 + i), -45.0}));
  }

  @Test
  void aBiasedColvarsRunIsNotTakenForAnUnbiasedOne() {
    List<Object> command =
        List.of("fes", folder.resolve("run"), "--kt", 1, "-o", folder.resolve("f"));
    colvars("E_metadynamics1", "2.5");
    assertThat(Cli.refusal(command)).contains("Colvars", "E_metadynamics1", "--log-weight");
    colvars("fa_phi", "0.1");
    assertThat(Cli.refusal(command)).contains("the force fa_phi");
    colvars("", "");
    assertThat(reweight().get("verdict").text()).isEqualTo("doubtful");
    write("colvars.in", "colvar {\n  name phi\n}\nmetadynamics {\n  colvars phi\n}\n");
    assertThat(Cli.refusal(command)).contains("metadynamics in", "colvars.in");
  }

  @Test
  void anUnbiasedColvarsRunIsReadWithItsStepsAndVectors() {
    colvars("v", "( 1.0e+00 , 2.0e+00 , 3.0e+00 )");
    write("colvars.in", "colvar {\n  name phi\n}\n");
    write("md.mdp", "integrator = md\ndt = 0.002\nref-t = 300\n");
    assertThat(reweight("--degrees", "phi").get("verdict").text()).isEqualTo("sound");
    assertThat(column("time")[299]).isCloseTo(59.8, within(1e-9));
    assertThat(column("phi")[299]).isCloseTo(-Math.PI / 4, within(1e-9));
    assertThat(column("v.2")).hasSize(300).containsOnly(2);
  }
}
