package org.optbias.testing;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.optbias.internal.control.Problem;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.table.TableWriter;

/** A model potential in a box, with a start and a target. */
public record Toy(
    List<Axis> axes, ToDoubleFunction<double[]> potential, double[] start, String target) {
  private static final String LEMON =
      "cos(4*atan2(y,x))+1/cos(atan2(y,x)/2)+10*(hypot(x,y)-1)^2+1/hypot(x,y)";

  /** The three-hole potential as a formula. */
  public static final String HOLES =
      "3*exp(-x^2-(y-1/3)^2)-3*exp(-x^2-(y-5/3)^2)-5*exp(-(x-1)^2-y^2)-5*exp(-(x+1)^2-y^2)+0.2*x^4+0.2*(y-1/3)^4";

  /** One of the paper's three systems. */
  public static Toy named(String name) {
    Axis x = Axis.bounded("x", -2, 2);
    return switch (name) {
      case "double-well" ->
          new Toy(List.of(x), z -> square(z[0] * z[0] - 1), new double[] {1}, "x<=-0.5");
      case "lemon-slice" ->
          new Toy(
              List.of(x, Axis.bounded("y", -2, 2)),
              Toy::lemon,
              new double[] {0.7, 0.7},
              "abs(atan2(y,x)-0.75*pi)<=pi/6 and " + LEMON + "<=4.5");
      default ->
          new Toy(
              List.of(x, Axis.bounded("y", -1.5, 2.5)),
              Toy::holes,
              new double[] {-1, 0},
              "y>1 and " + HOLES + "<=-1.8");
    };
  }

  private static double square(double x) {
    return x * x;
  }

  private static double lemon(double[] z) {
    double r = Math.hypot(z[0], z[1]);
    double angle = Math.atan2(z[1], z[0]);
    return Math.cos(4 * angle) + 1 / Math.cos(angle / 2) + 10 * square(r - 1) + 1 / r;
  }

  private static double holes(double[] z) {
    double x = z[0];
    double y = z[1];
    return 3 * Math.exp(-x * x - square(y - 1.0 / 3))
        - 3 * Math.exp(-x * x - square(y - 5.0 / 3))
        - 5 * Math.exp(-square(x - 1) - y * y)
        - 5 * Math.exp(-square(x + 1) - y * y)
        + 0.2 * square(x * x)
        + 0.2 * square(square(y - 1.0 / 3));
  }

  /** Independent draws at an inverse temperature, by rejection. */
  public List<double[]> draw(int count, double beta, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Supplier<double[]> uniform =
        () ->
            axes.stream().mapToDouble(axis -> random.nextDouble(axis.min(), axis.max())).toArray();
    double lowest =
        Stream.generate(uniform).limit(200_000).mapToDouble(potential).min().orElseThrow() - 0.05;
    return Stream.generate(uniform)
        .filter(z -> random.nextDouble() < Math.exp(-beta * (potential.applyAsDouble(z) - lowest)))
        .limit(count)
        .toList();
  }

  /** Writes draws as a COLVAR whose column logw adds that much to the inverse temperature. */
  public Path colvar(Path file, List<double[]> draws, double extraBeta) {
    List<double[]> rows = new ArrayList<>();
    for (double[] z : draws) {
      rows.add(
          DoubleStream.concat(
                  DoubleStream.of(rows.size(), -extraBeta * potential.applyAsDouble(z)),
                  Arrays.stream(z))
              .toArray());
    }
    StringBuilder header =
        new StringBuilder("time logw " + String.join(" ", Axis.names(axes)) + "\n");
    TableWriter.periods(axes)
        .forEach((key, value) -> header.append("#! SET " + key + " " + value + "\n"));
    return Text.write(file, Text.table(header.toString(), rows));
  }

  /** The options that fit such a COLVAR with D = kT. */
  public List<Object> options(double beta) {
    return List.of(
        "--target",
        target,
        "--log-weight",
        "logw",
        "--kt",
        1 / beta,
        "--diffusion",
        1 / beta,
        "--start",
        join(start));
  }

  /** The options that give one of the paper's systems as a formula. */
  public List<Object> formulaOptions(double beta) {
    String formula = axes.size() == 1 ? "(x^2-1)^2" : target.contains(LEMON) ? LEMON : HOLES;
    return List.of(
        "--potential",
        formula,
        "--min",
        join(axes.stream().mapToDouble(Axis::min).toArray()),
        "--max",
        join(axes.stream().mapToDouble(Axis::max).toArray()),
        "--target",
        target,
        "--kt",
        1 / beta,
        "--diffusion",
        1 / beta,
        "--start",
        join(start));
  }

  /** Numbers with commas between them. */
  public static String join(double... values) {
    return Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(","));
  }

  /** The true system on a grid, with D = kT. */
  public Problem exact(double beta, int bins) {
    Grid grid = Grid.withBins(axes, axes.stream().mapToInt(axis -> bins).toArray());
    double[] energy =
        Fields.of(
            grid.size(), node -> Math.min(1e6, beta * potential.applyAsDouble(grid.point(node))));
    double lowest = Fields.min(energy);
    Landscape landscape =
        Landscape.of(grid, energy, Fields.where(grid.size(), node -> energy[node] < lowest + 80));
    Model model =
        new Model(
            landscape,
            DiffusionFit.given(grid, new double[] {1 / beta}).diffusion(),
            1 / beta,
            Units.DEFAULT);
    return new Problem(model, new Region(target, axes), start, new Notes());
  }

  /** A true system's passage time under a written bias, interpolated as PLUMED would. */
  public static double passageTime(Problem exact, Path biasFile) {
    Tabulated table = GridFile.read(biasFile, new Notes());
    Grid grid = exact.model().grid();
    double[] gradient = new double[grid.dimension()];
    double[] bias =
        Fields.of(
            grid.size(), node -> table.evaluate(grid.point(node), gradient) / exact.model().kt());
    return exact.passageTimes(bias).at(exact.start());
  }
}
