package org.optbias.internal.command.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.Problem;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Spline;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.SampleTables;
import org.optbias.internal.support.Notes;
import org.optbias.testing.Cli;
import org.optbias.testing.Engines;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

/** The written files in real PLUMED. */
class PlumedTest {
  private static final String DEFINITIONS =
      "UNITS NATURAL\n"
          + "p: DISTANCE ATOMS=1,2 COMPONENTS\n"
          + "x: COMBINE ARG=p.x PERIODIC=NO\n"
          + "y: COMBINE ARG=p.y PERIODIC=-pi,pi\n"
          + "z: COMBINE ARG=p.z PERIODIC=NO\n";

  @TempDir Path folder;

  private Toy fit(int cvs) {
    Engines.require("plumed");
    List<Axis> axes =
        List.of(
                Axis.bounded("x", -1.5, 1.5),
                Axis.periodic("y", "-pi", "pi"),
                Axis.bounded("z", -1, 1))
            .subList(0, cvs);
    ToDoubleFunction<double[]> potential =
        q ->
            6 * Math.pow(q[0] * q[0] - 1, 2)
                + (cvs > 1 ? Math.cos(q[1] + q[0]) : 0)
                + (cvs > 2 ? 2 * Math.pow(q[2] - 0.3 * q[0], 2) : 0);
    Toy toy = new Toy(axes, potential, Arrays.copyOf(new double[] {1, 2, 0.3}, cvs), "x<-0.8");
    toy.colvar(folder.resolve("run/COLVAR"), toy.draw(50_000, 0.1, 1), 0.9);
    Text.write(folder.resolve("run/plumed.dat"), DEFINITIONS);
    Cli.json(
        "fit", folder.resolve("run"), toy.options(1), "--sigma", 0.5, "-o", folder.resolve("out"));
    return toy;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void energiesAndForcesAgreeBetweenTheNodes(int cvs) {
    Toy toy = fit(cvs);
    Path out = folder.resolve("out");
    ModelFile stored = ModelFile.read(out);
    Spline ours =
        new Spline(
            stored.model().grid(),
            Control.of(
                    new Problem(stored.model(), stored.target(), stored.start(), new Notes()), 0.5)
                .bias());
    List<double[]> points =
        toy.draw(3000, 0, 2).stream().filter(stored.model().grid()::contains).toList();
    StringBuilder frames = new StringBuilder();
    for (double[] point : points) {
      frames
          .append("2\n100 100 100\nX 0 0 0\nX ")
          .append(Toy.join(Arrays.copyOf(point, 3)).replace(',', ' '))
          .append('\n');
    }
    Text.write(out.resolve("frames.xyz"), frames);
    Engines.run(
        out,
        "plumed",
        "driver",
        "--ixyz",
        "frames.xyz",
        "--trajectory-stride",
        100,
        "--dump-forces",
        "forces",
        "--dump-forces-fmt",
        "%.9f");
    List<String[]> forces =
        Text.read(out.resolve("forces")).lines().map(line -> line.strip().split("\\s+")).toList();
    double[][] gradients = new double[points.size()][cvs];
    double[] energies = Fields.of(points.size(), i -> ours.evaluate(points.get(i), gradients[i]));
    double[] printed = Text.column(out.resolve("COLVAR"), "optbias.bias");
    assertThat(Text.gap(Fields.centred(printed), Fields.centred(energies)))
        .isLessThan(0.01 * (Fields.max(energies) - Fields.min(energies)));
    double[] expected = Arrays.stream(gradients).flatMapToDouble(Arrays::stream).toArray();
    double[] felt =
        Fields.of(
            expected.length, k -> -Double.parseDouble(forces.get(4 * (k / cvs) + 3)[1 + k % cvs]));
    assertThat(Text.gap(felt, expected))
        .isLessThan(0.01 * (Fields.max(expected) - Fields.min(expected)));
  }

  @Test
  void wallsKeepAFreeParticleOnTheGrid() {
    fit(1);
    Path out = folder.resolve("out");
    Text.write(
        out.resolve("input"),
        "temperature 1\n"
            + "tstep 0.002\n"
            + "friction 1\n"
            + "dimension 3\n"
            + "nstep 200000\n"
            + "ipos 1,0,0\n"
            + "periodic false\n");
    Engines.run(out, "plumed", "pesmd", "input");
    double[] x = Text.column(out.resolve("COLVAR"), "x");
    assertThat(Fields.min(x)).isBetween(-1.9, -1.5);
    assertThat(Fields.max(x)).isLessThan(1.9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "plumed-inputs/alanine-vacuum|phi>0",
        "tests/data/runs/adaptive-kcal-wall|d>4",
        "tests/data/runs/untempered-interval|d>0.4"
      })
  void theInputForARealRunLoadsUnchanged(Path run, String target) {
    Engines.require("plumed");
    Path out = folder.resolve("out");
    Cli.json("fit", run, "--target", target, "-o", out);
    Engines.run(
        out, "plumed", "driver", "--igro", Cli.EXAMPLE.resolve("conf.gro").toAbsolutePath());
    assertThat(Text.column(out.resolve("COLVAR"), "optbias.bias")[0]).isPositive();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "untempered-interval|stretched-gaussian|",
        "restart-overlap|gaussian|",
        "restart-overlap||",
        "restart-overlap|stretched-gaussian|psi"
      })
  void sumsMatchSumHillsOnItsOwnDefaultGrid(String run, String type, String kept) {
    String hills =
        Text.read(Path.of("tests/data/runs", run, "HILLS.gz"))
            .replace(
                "#! SET kerneltype stretched-gaussian\n",
                type == null ? "" : "#! SET kerneltype " + type + "\n");
    Path file = Text.write(folder.resolve("HILLS"), hills);
    Stream<String> projection =
        kept == null ? Stream.of() : Stream.of("--idw", kept, "--kt", "2.5");
    Engines.run(
        folder,
        Stream.concat(Stream.of("plumed", "sum_hills", "--hills", "HILLS"), projection).toArray());
    Path ours = folder.resolve("ours.dat");
    Cli.json(
        "fes",
        file,
        "--from",
        "hills",
        "-o",
        ours,
        kept == null ? List.of() : List.of("--cv", kept, "--kt", 2.5));
    for (String column : SampleTables.fields(folder.resolve("fes.dat"))) {
      assertThat(
              Text.gap(Text.column(ours, column), Text.column(folder.resolve("fes.dat"), column)))
          .as(column)
          .isLessThan(1e-4);
    }
  }
}
