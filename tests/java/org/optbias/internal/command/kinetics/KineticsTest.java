package org.optbias.internal.command.kinetics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Region;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

class KineticsTest {
  @TempDir Path folder;

  private static List<Object> formula(String potential, String min, String max) {
    return List.of(
        "kinetics",
        "--potential",
        potential,
        "--min",
        min,
        "--max",
        max,
        "--kt",
        1,
        "--diffusion",
        1);
  }

  private static double integral(DoubleUnaryOperator function, double from, double to) {
    int count = 20_000;
    return IntStream.range(0, count)
            .mapToDouble(i -> function.applyAsDouble(from + (i + 0.5) * (to - from) / count))
            .sum()
        * (to - from)
        / count;
  }

  /** The time from -1 to 1 kT above the bottom at 1 in b (x^2 - 1)^2, by quadrature. */
  private static double doubleWellTime(double b) {
    DoubleUnaryOperator u = x -> b * Math.pow(x * x - 1, 2);
    double inner = 0;
    double time = 0;
    double step = 1e-5;
    for (double x = -2; x < Math.sqrt(1 - 1 / Math.sqrt(b)); x += step) {
      inner += step * Math.exp(-u.applyAsDouble(x));
      time += x > -1 ? step * inner * Math.exp(u.applyAsDouble(x)) : 0;
    }
    return time;
  }

  @Test
  void theExampleHasTheBasinsOfFesAndItsSaddleAtPhiZero() {
    Path out = folder.resolve("out");
    JsonValue summary =
        Cli.json("kinetics", Cli.EXAMPLE, "-o", out, "--figures", folder.resolve("figures"));
    assertThat(summary.get("verdict").text()).isEqualTo("sound");
    assertThat(summary.get("warnings").texts()).isEmpty();
    List<JsonValue> listed =
        Cli.json("fes", Cli.EXAMPLE, "-o", folder.resolve("fes.dat")).get("basins").items();
    assertThat(summary.get("basins").items()).hasSameSizeAs(listed).hasSize(3);
    for (int k = 0; k < 3; k++) {
      JsonValue basin = summary.get("basins").item(k);
      assertThat(basin.get("position").numbers())
          .containsExactly(listed.get(k).get("position").numbers(), within(1e-6));
      assertThat(basin.get("free_energy").number())
          .isCloseTo(listed.get(k).get("free_energy").number(), within(1e-6));
    }
    assertThat(summary.get("pair").numbers()).containsExactly(0, 2);
    JsonValue across = summary.get("transitions").item(1);
    assertThat(across.get("saddle").numbers()[0]).isCloseTo(0, within(0.1));
    assertThat(across.get("barrier").number()).isCloseTo(37, within(1.0));
    // Flooding runs give at most 1.43 +- 0.14 us, and the model's time is a lower bound.
    assertThat(across.get("mfpt_range").item(0).number())
        .isBetween(4e5, across.get("mfpt").number());
    assertThat(across.get("mfpt_range").item(1).numberOrNan() < 1e6).isFalse();
    for (JsonValue frame : summary.get("frames").items()) {
      String state = frame.get("state").text();
      double[] position = frame.get("position").numbers();
      if (state.startsWith("basin-")) {
        List<Axis> axes =
            List.of(Axis.periodic("phi", "-pi", "pi"), Axis.periodic("psi", "-pi", "pi"));
        assertThat(
                new Region(listed.get(state.charAt(6) - '0').get("target").text(), axes)
                    .contains(position))
            .isTrue();
      } else {
        assertThat(position[0]).isCloseTo(0, within(0.2));
      }
    }
    assertThat(summary.get("frames").items()).hasSize(40);
    assertThat(Text.read(out.resolve("report.html")))
        .contains("Free energy along the path", "<td>0 to 2</td>");
    assertThat(folder.resolve("figures/kinetics-committor.svg")).exists();
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 15, 80})
  void aDoubleWellHasTheTimesOfQuadrature(double barrier) {
    JsonValue summary = Cli.json(formula(barrier + "*(x^2-1)^2", "-2", "2"));
    JsonValue across = summary.get("transitions").item(0);
    assertThat(across.get("barrier").number()).isCloseTo(barrier, within(1e-3));
    assertThat(across.get("mfpt").number())
        .isCloseTo(doubleWellTime(barrier), withinPercentage(0.5));
    if (barrier > 10) {
      assertThat(summary.get("relaxation_times").numbers()[0])
          .isCloseTo(doubleWellTime(barrier) / 2, withinPercentage(0.5));
    }
  }

  @Test
  void onACircleTheFluxSplitsAsTheConductancesDo() {
    DoubleUnaryOperator weight = x -> Math.exp(5 * Math.cos(2 * x) + 0.5 * Math.cos(x));
    double overZero = 1 / integral(weight, -Math.PI / 2, Math.PI / 2);
    double overPi = 1 / integral(weight, Math.PI / 2, 3 * Math.PI / 2);
    Path out = folder.resolve("out");
    JsonValue across =
        Cli.json(
                "kinetics",
                "--potential",
                "5*cos(2*x)+0.5*cos(x)",
                "--cv",
                "x",
                "--period",
                "x=-pi:pi",
                "--kt",
                1,
                "--diffusion",
                1,
                "-o",
                out)
            .get("transitions")
            .item(0);
    assertThat(Math.abs(across.get("saddle").numbers()[0])).isCloseTo(Math.PI, within(1e-3));
    assertThat(across.get("channels").items()).hasSize(2);
    assertThat(across.get("channels").item(0).get("share").number())
        .isCloseTo(overPi / (overPi + overZero), within(0.002));
    assertThat(
            across.get("channels").item(1).get("barrier").number() - across.get("barrier").number())
        .isCloseTo(1, within(1e-3));
    assertThat(
            Text.read(out.resolve("path.csv"))
                .lines()
                .skip(1)
                .map(line -> Double.parseDouble(line.split(",")[1])))
        .allMatch(x -> Math.abs(x) > 1.5);
  }

  /** The valley is tilted, and no stationary point lies on a node. */
  @Test
  void aCoarseGridOfThreeCvsStillHasTheBarrier() {
    JsonValue across =
        Cli.json(
                formula("8*(x^2-1)^2+6*(y-0.3*x)^2+6*(z+0.2*x)^2", "-1.7,-1.3,-1.4", "1.8,1.5,1.2"),
                "--bins",
                24)
            .get("transitions")
            .item(0);
    assertThat(across.get("barrier").number()).isCloseTo(8, within(0.1));
    assertThat(across.get("saddle").numbers()).containsExactly(new double[3], within(0.01));
    assertThat(across.get("channels").items()).hasSize(1);
  }

  @Test
  void aSquareBarrierDoesNotOvershoot() {
    JsonValue summary = Cli.json(formula("8*step(0.2-abs(x))", "-1", "1"));
    assertThat(summary.get("basins").item(1).get("free_energy").number()).isZero();
    assertThat(summary.get("transitions").items())
        .hasSize(2)
        .allSatisfy(one -> assertThat(one.get("barrier").number()).isCloseTo(8, within(1e-9)));
  }

  @Test
  void aLoneWellRelaxesAsAnOscillatorDoes() {
    JsonValue summary =
        Cli.json(formula("2*x^2+5*y^2", "-3,-2", "3,2"), "--bins", 80, "-o", folder.resolve("out"));
    assertThat(summary.get("transitions").items()).isEmpty();
    assertThat(summary.get("relaxation_times").numbers())
        .containsExactly(new double[] {0.25}, within(0.002));
    assertThat(Cli.messages(summary)).contains("one basin");
  }

  @Test
  void ofManyBasinsTheLowestAreListed() {
    JsonValue summary =
        Cli.json(
            formula("2*cos(6*x)+2*cos(6*y)+0.3*x+0.1*y", "-3.14,-3.14", "3.14,3.14"),
            "--bins",
            60,
            "--pair",
            "11,5");
    assertThat(summary.get("transitions").items()).hasSize(12 * 11);
    assertThat(
            summary.get("basins").items().stream()
                .mapToDouble(basin -> basin.get("population").number())
                .sum())
        .isCloseTo(1, within(1e-9));
    assertThat(
            summary.get("transitions").items().stream()
                .filter(one -> !one.get("channels").isNull()))
        .hasSize(4 * 3 + 2);
    assertThat(Cli.messages(summary)).contains("At most 12 basins");
  }

  @Test
  void basinsThatNothingJoinsHaveNoTimeAndAreDoubted() {
    JsonValue summary =
        Cli.json(formula("400*(x^2-1)^2", "-1.3", "1.3"), "-o", folder.resolve("out"));
    assertThat(summary.get("verdict").text()).isEqualTo("doubtful");
    assertThat(summary.get("transitions").item(0).get("mfpt").isNull()).isTrue();
    assertThat(summary.get("pair").isNull()).isTrue();
    assertThat(Cli.refusal(formula("400*(x^2-1)^2", "-1.3", "1.3"), "--pair", "0,1"))
        .contains("join no two basins");
  }

  @Test
  void thePairIsChosenByNumberOrByPlace() {
    List<Object> wells = formula("3*cos(3*x)+0.5*x", "-2", "4");
    assertThat(Cli.json(wells, "--target", "x>0 and x<2").get("pair").numbers())
        .containsExactly(0, 1);
    assertThat(Cli.json(wells, "--target", "x<0").get("pair").numbers()).containsExactly(1, 0);
    assertThat(Cli.json(wells, "--start", 2.7, "--target", "x<2").get("pair").numbers())
        .containsExactly(2, 0);
    assertThat(Cli.refusal(wells, "--pair", "0,3")).contains("not there", "2 at x = 3.12");
    assertThat(Cli.refusal(wells, "--pair", "1,1")).contains("two different basins");
    assertThat(Cli.refusal(wells, "--pair", "1")).contains("two basins");
    assertThat(Cli.refusal(wells, "--target", "abs(x)<0.1")).contains("the bottom of no basin");
    assertThat(Cli.refusal(wells, "--start", 9)).contains("not in the sampled part");
    assertThat(Cli.refusal(wells, "--frames", 0)).contains("from 1 to 1000");
  }
}
