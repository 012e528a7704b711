package org.optbias.internal.command.kinetics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.Field;
import org.optbias.Kinetics;
import org.optbias.Mechanism;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.testing.Engines;
import org.optbias.testing.Text;

/** Real PLUMED runs the written input. */
class CommittorCvTest {
  private static final double STEP = 1e-4;

  @TempDir Path folder;

  /**
   * Runs the input on the x and y of one atom, with more lines after it, and returns the forces.
   */
  private double[][] drive(
      Mechanism mechanism, String periodic, List<double[]> points, String more) {
    Path out = folder.resolve("out" + more.length());
    mechanism.write(out);
    Text.write(
        out.resolve("plumed.dat"),
        "d: DISTANCE ATOMS=1,2 COMPONENTS NOPBC\nx: COMBINE ARG=d.x PERIODIC="
            + periodic
            + "\ny: COMBINE ARG=d.y PERIODIC="
            + periodic
            + "\n"
            + Text.read(out.resolve("plumed.dat")).replace("STRIDE=100", "STRIDE=1")
            + more);
    Text.write(
        out.resolve("frames.xyz"),
        points.stream()
            .map(point -> "2\n100 100 100\nX 0 0 0\nX " + point[0] + " " + point[1] + " 0\n")
            .collect(Collectors.joining()));
    Engines.run(
        out,
        "plumed",
        "--no-mpi",
        "driver",
        "--ixyz",
        "frames.xyz",
        "--dump-forces",
        "forces",
        "--dump-forces-fmt",
        "%.10f");
    List<String> atoms =
        Text.read(out.resolve("forces")).lines().filter(line -> line.startsWith("X")).toList();
    return IntStream.range(0, points.size())
        .mapToObj(
            k ->
                Arrays.stream(atoms.get(2 * k + 1).split("\\s+"))
                    .skip(1)
                    .limit(2)
                    .mapToDouble(Double::parseDouble)
                    .toArray())
        .toArray(double[][]::new);
  }

  /** In either potential the committor depends on x alone, and quadrature gives it. */
  private void check(
      Mechanism mechanism, String periodic, DoubleUnaryOperator exact, double reach) {
    SplittableRandom random = new SplittableRandom(1);
    List<double[]> points =
        Stream.generate(
                () ->
                    new double[] {
                      random.nextDouble(-reach, reach), random.nextDouble(-reach, reach)
                    })
            .limit(300)
            .toList();
    double[][] idle = drive(mechanism, periodic, points, "");
    double[] printed = Text.column(folder.resolve("out0/COLVAR"), "committor");
    double[][] pulled = drive(mechanism, periodic, points, "BIASVALUE ARG=committor\n");
    Field field = mechanism.committor().orElseThrow();
    for (int k = 0; k < points.size(); k++) {
      double[] point = points.get(k);
      assertThat(printed[k])
          .isCloseTo(exact.applyAsDouble(point[0]), within(0.003))
          .isCloseTo(field.at(point), within(1e-5));
      assertThat(idle[k]).containsExactly(new double[2], within(1e-8));
      assertThat(pulled[k][0])
          .isCloseTo(
              (field.at(point[0] - STEP, point[1]) - field.at(point[0] + STEP, point[1]))
                  / (2 * STEP),
              within(1e-3));
    }
  }

  private static double rise(DoubleUnaryOperator energy, double from, double to, double x) {
    DoubleUnaryOperator upTo =
        end ->
            IntStream.range(0, 2000)
                    .mapToDouble(
                        i -> Math.exp(energy.applyAsDouble(from + (i + 0.5) * (end - from) / 2000)))
                    .sum()
                * (end - from);
    return upTo.applyAsDouble(Math.max(from, Math.min(to, x))) / upTo.applyAsDouble(to);
  }

  @Test
  void onBoundedCvsAndPastTheirEnds() {
    Mechanism mechanism =
        new Kinetics(OptimalBias.withoutGoal().diffusion(1).bins(60).range("-1.6,-1.6", "1.6,1.6"))
            .of(Run.ofPotential("12*(x^2-1)^2+2*y^2").kt(1));
    check(mechanism, "NO", x -> rise(z -> 12 * Math.pow(z * z - 1, 2), -1, 1, x), 1.9);
  }

  @Test
  void onPeriodicCvs() {
    Mechanism mechanism =
        new Kinetics(OptimalBias.withoutGoal().diffusion(1).bins(104))
            .of(
                Run.ofPotential("7*cos(2*x)+cos(y)")
                    .cvs("x", "y")
                    .period("x", "-pi", "pi")
                    .period("y", "-pi", "pi")
                    .kt(1));
    check(
        mechanism,
        "-pi,pi",
        x -> rise(z -> 7 * Math.cos(2 * z), -Math.PI / 2, Math.PI / 2, Math.asin(Math.sin(x))),
        Math.PI);
  }
}
