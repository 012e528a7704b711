package org.optbias.internal.reweight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.SampleTables;
import org.optbias.internal.support.Notes;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

/** Rebuilt biases and summed hills, against what PLUMED printed. */
class RebuiltBiasTest {
  @TempDir Path folder;

  private Path rebuild(Object... run) {
    Path out = folder.resolve("weights");
    JsonValue summary = Cli.json("reweight", List.of(run), "--from-hills", "--skip", 0, "-o", out);
    assertThat(Cli.messages(summary))
        .doesNotContain("do not reproduce", "contradicts", "do not follow", "do not lie");
    return out;
  }

  @ParameterizedTest
  @CsvSource({
    "restart-overlap,metad.bias,",
    "adaptive-kcal-wall,metad.bias,wall.bias",
    "untempered-interval,metad.bias,walls.bias",
    "pbmetad,pb.bias,"
  })
  void runsWithoutAGrid(String name, String column, String wall) {
    Path run = Path.of("tests/data/runs", name);
    double[] printed = Text.column(run.resolve("COLVAR.gz"), column);
    if (wall != null) {
      Fields.add(printed, Text.column(run.resolve("COLVAR.gz"), wall));
    }
    assertThat(Text.gap(Text.column(rebuild(run), "bias"), printed)).isLessThan(1e-4);
    try (Stream<Path> files = Stream.of(run.toFile().listFiles()).map(File::toPath)) {
      List<String> tables =
          files.map(Path::toString).filter(file -> file.matches(".*(COLVAR|HILLS).*")).toList();
      List<String> unit =
          List.of(
              "--temperature",
              "300",
              "--energy-unit",
              name.contains("kcal") ? "kcal/mol" : "kj/mol");
      assertThat(
              Text.gap(
                  Text.column(
                      rebuild(Stream.concat(tables.stream(), unit.stream()).toArray()), "bias"),
                  printed))
          .as("without the input")
          .isLessThan(1e-4);
    }
  }

  @Test
  void aRunWithAGrid() {
    Path out = rebuild(Cli.EXAMPLE);
    Path colvar = Cli.EXAMPLE.resolve("COLVAR.gz");
    assertThat(Text.gap(Text.column(out, "bias"), Text.column(colvar, "metad.bias")))
        .isLessThan(0.02);
    double[] ours = Text.column(out, "rct");
    assertThat(
            Text.gap(
                Arrays.copyOfRange(ours, 1, ours.length),
                Arrays.copyOf(Text.column(colvar, "metad.rct"), ours.length - 1)))
        .isLessThan(1e-4);
  }

  @ParameterizedTest
  @CsvSource({"walkers,nothing records", "opes,unmerged"})
  void runsThatCannotBeRebuiltSayWhy(String name, String reason) {
    assertThat(
            Cli.messages(
                Cli.json(
                    "reweight",
                    Cli.shared("runs/" + name),
                    "--from-hills",
                    "-o",
                    folder.resolve("w"))))
        .contains("printed bias is used", reason);
  }

  private void assertSum(Path expected, Object... arguments) {
    Path out = folder.resolve("fes.dat");
    Cli.json("fes", List.of(arguments), "--from", "hills", "-o", out);
    assertThat(SampleTables.fields(out)).isEqualTo(SampleTables.fields(expected));
    for (String column : SampleTables.fields(out)) {
      assertThat(Text.gap(Text.column(out, column), Text.column(expected, column)))
          .as(column)
          .isLessThan(1e-4);
    }
  }

  @Test
  void sumsMatchSumHills() {
    assertSum(
        Path.of("tests/data/alanine-vacuum-sum_hills.dat.gz"),
        Cli.EXAMPLE,
        "--bins",
        "64,64",
        "--min",
        "-pi,-pi",
        "--max",
        "pi,pi");
    assertSum(
        Path.of("tests/data/runs/restart-overlap/sum_hills.dat.gz"),
        "tests/data/runs/restart-overlap",
        "--bins",
        "64,64");
  }

  @Test
  void hillsWithoutAKernelTypeMatchSumHills() {
    Path run = Cli.shared("public/alanine-water-1d");
    assertSum(run.resolve("sum_hills.dat.gz"), run, "--bins", 256);
  }

  @Test
  void adaptiveHillsAreSummedWhole() {
    Path run = Path.of("tests/data/runs/adaptive-kcal-wall");
    Path out = folder.resolve("fes.dat");
    Cli.json("fes", run, "--from", "hills", "--bins", "12,10", "-o", out);
    double[][] h =
        Stream.of("phi", "d", "sigma_phi_phi", "sigma_d_d", "sigma_d_phi", "height")
            .map(name -> Text.column(run.resolve("HILLS.gz"), name))
            .toArray(double[][]::new);
    DoubleBinaryOperator sum =
        (phi, d) ->
            Fields.sum(
                Fields.of(
                    h[0].length,
                    k -> {
                      double u = Math.IEEEremainder(phi - h[0][k], 2 * Math.PI) / h[2][k];
                      double v = (d - h[1][k] - h[4][k] * u) / h[3][k];
                      return -h[5][k]
                          * Math.max(0, Math.exp(-(u * u + v * v) / 2) - Math.exp(-6.25))
                          / (1 - Math.exp(-6.25));
                    }));
    double[] phi = Text.column(out, "phi");
    double[] d = Text.column(out, "d");
    assertThat(
            Text.gap(
                Text.column(out, "file.free"),
                Fields.of(d.length, i -> sum.applyAsDouble(phi[i], d[i]))))
        .isLessThan(1e-8);
    double[] slope =
        Fields.of(
            d.length,
            i ->
                (sum.applyAsDouble(phi[i] + 1e-7, d[i]) - sum.applyAsDouble(phi[i] - 1e-7, d[i]))
                    / 2e-7);
    assertThat(Text.gap(Text.column(out, "der_phi"), slope)).isLessThan(1e-5);
  }

  @Test
  void aRestartStretchesOldHillsAndRescalesThem() {
    String header = "#! FIELDS time x sigma_x height biasf\n#! SET kerneltype ";
    Text.write(
        folder.resolve("run/HILLS"),
        header + "gaussian\n1 0 1 2 2\n" + header + "stretched-gaussian\n3 50 1 1 4\n");
    Text.write(
        folder.resolve("run/COLVAR"), "#! FIELDS time x\n0 0\n2 2\n#! FIELDS time x\n2 2\n4 2\n");
    double stretched = 1.5 * (Math.exp(-2) - Math.exp(-6.25)) / (1 - Math.exp(-6.25));
    assertThat(Text.column(rebuild(folder.resolve("run"), "--kt", 1), "bias"))
        .containsExactly(new double[] {0, Math.exp(-2), stretched, stretched}, within(1e-9));
  }

  @Test
  void opesStateGivesTheLastPrintedBias() {
    Path run = Cli.shared("runs/opes");
    Path out = folder.resolve("fes.dat");
    Cli.json("fes", run, "--from", "hills", "--bins", "200,200", "-o", out);
    Tabulated surface = GridFile.read(out, new Notes());
    double[][] rows =
        Stream.of("phi", "psi", "opes.bias")
            .map(name -> Text.column(run.resolve("COLVAR.gz"), name))
            .toArray(double[][]::new);
    int last = rows[0].length - 1;
    double free =
        Stencil.cubic(surface.grid())
            .at(new double[] {rows[0][last], rows[1][last]})
            .read(surface.values());
    assertThat(-free * (1 - 1 / 20.0454)).isCloseTo(rows[2][last], within(0.1));
  }
}
