package org.optbias.internal.command.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.format.plumed.RunInput;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.SampleTables;
import org.optbias.internal.support.Notes;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

class WrittenInputTest {
  private static final Toy TOY = Toy.named("double-well");

  @TempDir Path folder;

  /** Samples of the double well plus a wall 2 (x - 0.5)^2 above 0.5, whose energy is printed. */
  private Path walled(String input) {
    DoubleUnaryOperator wall = x -> x > 0.5 ? 2 * (x - 0.5) * (x - 0.5) : 0;
    Toy walled =
        new Toy(
            TOY.axes(),
            z -> TOY.potential().applyAsDouble(z) + wall.applyAsDouble(z[0]),
            TOY.start(),
            TOY.target());
    List<double[]> rows = new ArrayList<>();
    walled
        .draw(50_000, 1, 1)
        .forEach(z -> rows.add(new double[] {rows.size(), z[0], wall.applyAsDouble(z[0])}));
    Text.write(folder.resolve("run/COLVAR"), Text.table("time x wall.bias", rows));
    Text.write(folder.resolve("run/plumed.dat"), input);
    return folder.resolve("run");
  }

  private JsonValue fit(Path run, Object... more) {
    return Cli.json(
        "fit",
        run,
        "--kt",
        1,
        "--diffusion",
        1,
        "--target",
        TOY.target(),
        "-o",
        folder.resolve("out"),
        List.of(more));
  }

  @Test
  void aWallStaysInTheFileAndInTheModelOrInNeither() {
    Path run = walled("x: DISTANCE ATOMS=1,2\nwall: UPPER_WALLS ARG=x AT=0.5 KAPPA=2\n");
    DoubleUnaryOperator mass =
        x -> Math.exp(-Math.pow(x * x - 1, 2) - 2 * Math.pow(Math.max(0, x - 0.5), 2));
    double[] nodes = Fields.of(4000, i -> -2 + (i + 0.5) / 1000);
    double withWall =
        Arrays.stream(nodes).filter(x -> x < -0.5).map(mass).sum()
            / Arrays.stream(nodes).map(mass).sum();
    assertThat(fit(run).get("target_probability").number())
        .isCloseTo(withWall, withinPercentage(2));
    assertThat(Text.read(folder.resolve("out/plumed.dat")))
        .contains("wall: UPPER_WALLS ARG=x AT=0.5 KAPPA=2");
    assertThat(fit(run, "--remove-bias", "wall").get("target_probability").number())
        .isCloseTo(0.39028, withinPercentage(3));
    assertThat(Text.read(folder.resolve("out/plumed.dat"))).doesNotContain("wall: ");
    JsonValue bare = fit(run.resolve("COLVAR"));
    assertThat(bare.get("target_probability").number()).isCloseTo(0.39028, withinPercentage(3));
    assertThat(Cli.messages(bare)).contains("--keep-bias wall", "FILL IN");
  }

  @Test
  void includesAreResolvedAndNamedFilesComeAlong() {
    Path run =
        walled(
            """
            RESTART
            MOLINFO STRUCTURE=../ref/my.pdb
            WHOLEMOLECULES ENTITY0=1-22
            INCLUDE FILE=cvs.dat
            UPPER_WALLS ...
              ARG=x AT=0.5 # a comment
              KAPPA=2 LABEL=wall
            ... UPPER_WALLS
            rw: REWEIGHT_BIAS
            twice: CUSTOM ARG=rw FUNC=2*x PERIODIC=NO
            PRINT ARG=x,wall.bias STRIDE=7 FILE=COLVAR
            ENDPLUMED
            METAD ARG=x
            """);
    Text.write(
        run.resolve("cvs.dat"), "x: COORDINATION GROUPA=1 GROUPB=2 SWITCH={RATIONAL R_0=1}\n");
    Text.write(folder.resolve("ref/my.pdb"), "ATOM\n");
    assertThat(fit(run, "--label", "mine").get("plumed_input_complete").flag()).isTrue();
    assertThat(Text.read(folder.resolve("out/plumed.dat")))
        .contains(
            "MOLINFO STRUCTURE=my.pdb\n"
                + "WHOLEMOLECULES ENTITY0=1-22\n"
                + "x: COORDINATION GROUPA=1 GROUPB=2 SWITCH={RATIONAL R_0=1}\n"
                + "wall: UPPER_WALLS ARG=x AT=0.5 KAPPA=2\n\n"
                + "mine: EXTERNAL",
            "STRIDE=7")
        .doesNotContain("RESTART", "INCLUDE", "twice", "METAD");
    assertThat(folder.resolve("out/my.pdb")).hasContent("ATOM");
    assertThat(SampleTables.fields(folder.resolve("out/bias.grid")))
        .containsExactly("x", "mine.bias", "der_x");
  }

  @Test
  void whatCannotBeFoundIsMarked() {
    Path run =
        walled(
            "MOLINFO STRUCTURE=lost.pdb\n"
                + "INCLUDE FILE=/scratch/run/cvs.dat\n"
                + "x: COMBINE ARG=d PERIODIC=NO\n");
    assertThat(fit(run).get("plumed_input_complete").flag()).isFalse();
    assertThat(Text.read(folder.resolve("out/plumed.dat")))
        .contains("FILL IN  lost.pdb", "FILL IN  /scratch/run/cvs.dat", "x: COMBINE ARG=d");
    Text.write(run.resolve("lost.pdb"), "ATOM\n");
    Text.write(run.resolve("cvs.dat"), "d: DISTANCE ATOMS=1,2\n");
    assertThat(fit(run).get("plumed_input_complete").flag()).isTrue();
    assertThat(Text.read(folder.resolve("out/plumed.dat"))).contains("d: DISTANCE ATOMS=1,2\n");
  }

  @Test
  void pathsAreTakenFromTheFolderInWhichTheRunWorked() throws IOException {
    Path run =
        walled("MOLINFO STRUCTURE=../ref.pdb\nx: DISTANCE ATOMS=1,2\nINCLUDE FILE=../walls.dat\n");
    Files.move(run.resolve("COLVAR"), Files.createDirectory(run.resolve("dir0")).resolve("COLVAR"));
    Text.write(run.resolve("walls.dat"), "wall: UPPER_WALLS ARG=x AT=0.5 KAPPA=2\n");
    Text.write(run.resolve("ref.pdb"), "ours");
    Text.write(folder.resolve("ref.pdb"), "another");
    assertThat(fit(run).get("plumed_input_complete").flag()).isTrue();
    assertThat(Text.read(folder.resolve("out/plumed.dat"))).contains("wall: UPPER_WALLS");
    assertThat(folder.resolve("out/ref.pdb")).hasContent("ours");
  }

  @Test
  void theTimeStepOfTheParameterFileSetsTheStride() {
    Path run = walled("x: DISTANCE ATOMS=1,2\nPRINT ARG=x,wall.bias STRIDE=5000 FILE=COLVAR\n");
    Text.write(run.resolve("em.mdp"), "integrator = steep\ndt = 0.1\n");
    Text.write(run.resolve("md.mdp"), "integrator = md\ndt = 0.0002\n");
    double steps = fit(run).get("mfpt_biased").number() / 0.0002;
    assertThat(Text.read(folder.resolve("out/plumed.dat")))
        .contains("STRIDE=" + Math.round(steps / 100) + " ");
  }

  @Test
  void theGridAndTheWallsHoldASkippedFirstFrame() {
    List<double[]> rows = new ArrayList<>(List.of(new double[] {0, 4.5}));
    TOY.draw(5000, 1, 1).forEach(z -> rows.add(new double[] {rows.size(), z[0]}));
    Path colvar = Text.write(folder.resolve("COLVAR"), Text.table("time x", rows));
    assertThat(Cli.messages(fit(colvar, "--skip", "20%"))).contains("The run began at x = 4.5");
    String wall =
        Text.read(folder.resolve("out/plumed.dat"))
            .replaceAll("(?s).*UPPER_WALLS ARG=x AT=(\\S+).*", "$1");
    assertThat(Double.parseDouble(wall)).isBetween(4.5, 4.6);
    assertThat(Fields.max(Text.column(folder.resolve("out/bias.grid"), "x"))).isGreaterThan(4.8);
  }

  @Test
  void runsOneFolderDownFindEveryFile() {
    Text.write(folder.resolve("groups.ndx"), "[ a ]\n1 2\n");
    Text.write(folder.resolve("ref.pdb"), "ATOM\n");
    Path file =
        Text.write(
            folder.resolve("plumed.dat"),
            "MOLINFO STRUCTURE={ref.pdb}\nx: DISTANCE ATOMS={@ndx:{groups.ndx a}}\n");
    RunInput input = new RunInput(PlumedInput.read(file, new Notes()), Set.of(), action -> true);
    Outputs outputs = new Outputs();
    input
        .files(List.of())
        .forEach((name, content) -> outputs.add(folder.resolve("out/" + name), content));
    outputs.writeFolder(folder.resolve("out"), false);
    assertThat(Text.read(folder.resolve("out/plumed.dat")))
        .contains("STRUCTURE=../ref.pdb", "ATOMS={@ndx:{../groups.ndx a}}");
    assertThat(folder.resolve("out/groups.ndx")).hasContent("[ a ]\n1 2");
  }

  @Test
  void theUsersTextCannotBecomeAnAction() {
    Path colvar = TOY.colvar(folder.resolve("COLVAR"), TOY.draw(2000, 1, 1), 0);
    Cli.json(
        "fit",
        colvar,
        "--kt",
        1,
        "--log-weight",
        "logw",
        "--diffusion",
        1,
        "--target",
        "x<\n-0.5",
        "-o",
        folder.resolve("out"));
    assertThat(Text.read(folder.resolve("out/plumed.dat"))).contains("toward x< -0.5\n");
    assertThat(
            Cli.refusal(
                "fit",
                colvar,
                "--kt",
                1,
                "--target",
                "x<0",
                "--label",
                "a\nLOAD FILE=x",
                "-o",
                folder.resolve("out")))
        .contains("--label");
  }
}
