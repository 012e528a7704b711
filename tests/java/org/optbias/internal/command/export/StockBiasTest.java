package org.optbias.internal.command.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.Engines;
import org.optbias.testing.Text;

class StockBiasTest extends ExportFixture {
  /** Each bias slopes wherever the molecule may stay, and none is the same in a mirror. */
  static Stream<List<Object>> stockBiases() {
    List<Object> torsion =
        List.of(
            "--potential",
            "0*x",
            "--period",
            "x=-pi:pi",
            "--min",
            "-pi",
            "--max",
            "pi",
            "--start",
            -1.5);
    return Stream.of(
        List.of(
            "x: TORSION ATOMS=17,15,9,7\ny: TORSION ATOMS=5,7,9,15\n",
            "x=-2.5:-1.5",
            TWO_TORSIONS.stream().map(word -> word.equals("-1.5,0") ? "1.5,0" : word).toList()),
        List.of("x: TORSION ATOMS=5,7,9,15\n", "x=-0.5:1.2", torsion),
        List.of(
            "x: ANGLE ATOMS=5,9,17\n",
            "x>2.6",
            List.of("--potential", "0*x", "--min", 1, "--max", 3, "--start", 1.9)),
        List.of(
            "UNITS LENGTH=A\nx: DISTANCE ATOMS=1,19\n",
            "x>7.5",
            List.of("--potential", "5*cos(2*x)", "--min", 3, "--max", 8, "--start", 4.7)));
  }

  @ParameterizedTest
  @MethodSource("stockBiases")
  void stockGromacsFeelsTheGridsEnergies(List<Object> system) {
    Engines.requireMdrun(folder, false);
    Engines.require("plumed");
    Path fit = fit((String) system.get(0), (String) system.get(1), (List<?>) system.get(2));
    Cli.json(export(fit, "--no-plumed", "--runs", 1, "--max-time", "20ps", "--equilibrate", "1ps"));
    Engines.run(folder, "env", "MDRUN_OPTIONS=-nt 1", ensemble().resolve("run.sh"));
    Path run = ensemble().resolve("run-001");
    List<String> tables =
        system.get(0).toString().contains("y:")
            ? List.of()
            : List.of(
                "-tableb",
                "../"
                    + Arrays.stream(ensemble().toFile().list())
                        .filter(name -> name.startsWith("table_"))
                        .findFirst()
                        .orElseThrow());
    Engines.run(
        run,
        Stream.concat(
                Stream.of(
                    "gmx",
                    "mdrun",
                    "-nt",
                    "1",
                    "-rerun",
                    "traj_comp.xtc",
                    "-e",
                    "rerun.edr",
                    "-x",
                    "again.xtc"),
                tables.stream())
            .toArray());
    Engines.run(
        run,
        "sh",
        "-c",
        "echo "
            + (tables.isEmpty() ? "CMAP" : "Tab.")
            + " | gmx energy -f rerun.edr -xvg none -o felt.xvg");
    double[] felt =
        Text.read(run.resolve("felt.xvg"))
            .lines()
            .mapToDouble(line -> Double.parseDouble(line.strip().split(" +")[1]))
            .toArray();
    Text.write(
        fit.resolve("all.dat"),
        Text.read(fit.resolve("plumed.dat")) + "PRINT ARG=*.bias STRIDE=100 FILE=BIASES\n");
    Engines.run(
        fit,
        "plumed",
        "driver",
        "--plumed",
        "all.dat",
        "--ixtc",
        run.resolve("traj_comp.xtc"),
        "--trajectory-stride",
        100);
    // A table holds the walls too, which a run may touch.
    double[] wanted =
        Text.read(fit.resolve("BIASES"))
            .lines()
            .filter(line -> !line.startsWith("#"))
            .mapToDouble(
                line ->
                    Arrays.stream(line.strip().split(" +"))
                        .skip(1)
                        .mapToDouble(Double::parseDouble)
                        .sum())
            .toArray();
    assertThat(Fields.max(wanted) - Fields.min(wanted)).isGreaterThan(1);
    assertThat(Text.gap(Fields.centred(felt), Fields.centred(wanted))).isLessThan(0.05);
    assertThat(
            Text.gap(
                Text.column(run.resolve("COLVAR"), "x"), Text.column(fit.resolve("COLVAR"), "x")))
        .isLessThan(0.01);
    JsonValue passages = Cli.json("passages", fit, ensemble());
    assertThat(passages.get("trajectories").number()).isEqualTo(1);
    assertThat(Cli.messages(passages)).doesNotContain(".xvg", "backups");
  }
}
