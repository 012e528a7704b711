package org.optbias.internal.command.flood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.optbias.testing.Cli.json;
import static org.optbias.testing.Cli.refusal;

import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.Field;
import org.optbias.Fit;
import org.optbias.Flooding;
import org.optbias.Ladder;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

class FloodTest {
  @TempDir Path folder;

  private Path fit(String potential, String min, String max, String start, Object... more) {
    Path fit = folder.resolve("fit");
    json(
        "fit",
        "--potential",
        potential,
        "--kt",
        1,
        "--diffusion",
        1,
        "--min",
        min,
        "--max",
        max,
        "--target",
        "x>0.8",
        "--start",
        start,
        "-o",
        fit,
        List.of(more));
    return fit;
  }

  private Path doubleWell(double barrier) {
    return fit(barrier + "*(x^2-1)^2", "-1.7", "1.7", "-1");
  }

  /**
   * The mean of the integral of a weight over a passage from -1 to 0.8 with D = 1, by quadrature.
   */
  private static double integral(DoubleUnaryOperator energy, DoubleUnaryOperator weight) {
    double step = 1e-3;
    double inner = 0;
    double total = 0;
    for (double x = -1.7 + step / 2; x < 0.8; x += step) {
      double mass = step * weight.applyAsDouble(x) * Math.exp(-energy.applyAsDouble(x));
      total += x > -1 ? step * Math.exp(energy.applyAsDouble(x)) * (inner + mass / 2) : 0;
      inner += mass;
    }
    return total;
  }

  private static void checkByQuadrature(Ladder ladder, DoubleUnaryOperator energy) {
    double truth = integral(energy, x -> 1);
    double before = 1.3;
    for (Ladder.Rung rung : ladder.rungs()) {
      Field bias = rung.bias();
      DoubleUnaryOperator flooded = x -> energy.applyAsDouble(x) + bias.at(x);
      assertThat(integral(flooded, x -> 1)).isCloseTo(rung.passageTime(), withinPercentage(1));
      double excess = integral(flooded, x -> Math.exp(bias.at(x))) / truth;
      assertThat(excess).isBetween(0.999, before);
      before = excess;
    }
    assertThat(before).isLessThan(1.03);
  }

  @Test
  void rungsMeetTheirTimesAndFallToTheTruth() {
    Ladder ladder = Flooding.of(doubleWell(9)).passageTimes("80", "5", "20").run();
    assertThat(ladder.rungs().stream().map(rung -> Math.round(rung.passageTime())))
        .containsExactly(5L, 20L, 80L);
    assertThat(ladder.cost()).isCloseTo(100 * 105, withinPercentage(0.2));
    checkByQuadrature(ladder, x -> 9 * Math.pow(x * x - 1, 2));
    for (double x = -0.1; x < 1.6; x += 0.01) {
      assertThat(ladder.rungs().get(0).bias().at(x)).isCloseTo(0, within(0.002));
    }
  }

  /** The deeper well lies beyond the higher pass, and holds the passage up the longest. */
  @Test
  void anIntermediateWellIsFilledToItsOwnExit() {
    DoubleUnaryOperator energy =
        x -> 5 * Math.cos(2 * Math.PI * (x + 0.5)) - 4 * x - 3 * Math.exp(-20 * x * x);
    Ladder ladder =
        Flooding.of(
                fit("5*cos(2*pi*(x+0.5))-4*x-3*exp(-20*x^2)", "-1.7", "1.7", "-1", "--bins", 400))
            .run();
    checkByQuadrature(ladder, energy);
    Field strongest = ladder.rungs().get(0).bias();
    assertThat(strongest.at(0)).isGreaterThan(5);
    assertThat(List.of(strongest.at(-0.52), strongest.at(0.48))).allMatch(v -> Math.abs(v) < 0.01);
    assertThat(ladder.rungs().get(0).acceleration()).isGreaterThan(200);
  }

  @Test
  void bothChannelsStayClear() {
    Path fit =
        fit(
            "9*(x^2-1)^2+8*exp(-4*x^2-6*y^2)+2*y^4+0.5*y",
            "-1.7,-1.7",
            "1.7,1.7",
            "-1,0",
            "--bins",
            64);
    Ladder ladder = Flooding.of(fit).run();
    for (Ladder.Rung rung : ladder.rungs()) {
      assertThat(rung.bias().at(-1, 0)).isGreaterThan(3);
      for (double y = -1.5; y < 1.5; y += 0.05) {
        assertThat(rung.bias().at(0, y)).isCloseTo(0, within(0.01));
      }
    }
  }

  /** The other two CVs are idle, so the truth is that of x alone. */
  @Test
  void threeCvsKeepTheTruth() {
    Path fit = fit("7*(x^2-1)^2+y^2+z^2", "-1.6,-1,-1", "1.6,1,1", "-1,0,0", "--bins", "48,8,8");
    Ladder.Rung gentlest = Flooding.of(fit).run().rungs().get(2);
    assertThat(gentlest.passageTime() * gentlest.acceleration())
        .isCloseTo(integral(x -> 7 * Math.pow(x * x - 1, 2), x -> 1), withinPercentage(3));
    assertThat(gentlest.acceleration()).isGreaterThan(1.9);
  }

  @Test
  void aRungReadsLikeAFit() {
    Path ladder = folder.resolve("ladder");
    Path fit = doubleWell(9);
    List<JsonValue> rungs = json("flood", fit, "-o", ladder).get("rungs").items();
    double[] times = rungs.stream().mapToDouble(rung -> rung.get("mfpt_biased").number()).toArray();
    assertThat(new double[] {times[1] / times[0], times[2] / times[1]})
        .containsExactly(new double[] {4, 4}, within(0.3));
    assertThat(Text.read(ladder.resolve("report.html"))).contains("The bias of rung-3");
    Path first = ladder.resolve("rung-1");
    assertThat(Text.read(first.resolve("plumed.dat")))
        .contains("EXTERNAL ARG=x FILE=bias.grid", "flooding")
        .doesNotContain("optimal");
    assertThat(Fit.read(first).mfptBiased()).isEqualTo(times[0]);
    assertThat(Fit.read(first).bias().at(0)).isCloseTo(0, within(0.002));

    Cli simulated = Cli.run("simulate", first, "--trajectories", 2000, "--json");
    JsonValue passages = Json.parse(simulated.out(), "simulate");
    assertThat(passages.get("mfpt").number())
        .isCloseTo(times[0], within(4 * passages.get("mfpt_error").number()));
    assertThat(simulated.err()).isEmpty();
    assertThat(Text.read(first.resolve("report.html"))).contains("Langevin passages");

    json("flood", fit, "--passage-times", "30", "-o", ladder);
    assertThat(ladder.resolve("rung-2")).doesNotExist();
  }

  @Test
  void theFitsDoubtsCarryOver() {
    Path fit = doubleWell(9);
    Path model = fit.resolve("model.json");
    Text.write(
        model,
        Text.read(model).replaceFirst("\"doubts\" ?: ?\\[\\s*]", "\"doubts\": [\"Run longer.\"]"));
    Path ladder = folder.resolve("ladder");
    assertThat(json("flood", fit, "-o", ladder).get("doubts").texts())
        .containsExactly("From the fit: Run longer.");
    assertThat(
            json("simulate", ladder.resolve("rung-1"), "--trajectories", 20).get("doubts").texts())
        .containsExactly("From the fit: Run longer.");
  }

  @Test
  void aFitInMemoryGivesTheSameLadder() {
    Fit fit = Fit.read(doubleWell(9));
    Fit fresh =
        OptimalBias.toward("x>0.8")
            .start(-1)
            .diffusion(1)
            .range(new double[] {-1.7}, new double[] {1.7})
            .fit(Run.ofPotential("9*(x^2-1)^2").kt(1));
    assertThat(Flooding.of(fresh).run().cost()).isEqualTo(Flooding.of(fit).run().cost());
  }

  @Test
  void refusesWhatCannotBeFlooded() {
    Path out = folder.resolve("ladder");
    assertThat(refusal("flood", doubleWell(1.5), "-o", out))
        .contains("1.5 kT is too low to flood", "without a bias");
    assertThat(refusal("flood", doubleWell(4), "-o", out))
        .contains("too low to flood", "costs more than it saves");
    Path fit = doubleWell(9);
    assertThat(refusal("flood", fit, "--passage-times", "0.01", "-o", out))
        .contains("reaches the saddle");
    assertThat(refusal("flood", fit, "--passage-times", "1e6", "-o", out))
        .contains("to the unbiased");
    assertThat(refusal("flood", fit, "--passage-times", "-3", "-o", out))
        .contains("must be a positive time");
    assertThat(refusal("flood", fit, "-o", fit, "--force")).contains("holds a fit");
    assertThat(out).doesNotExist();
  }
}
