package org.optbias.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

/** However rough a surface is, each command gives finite numbers or refuses with a reason. */
class RoughSurfacesTest {
  /** A longer search takes {@code -Dsurfaces=COUNT}. The seed modulo 3 gives the number of CVs. */
  private static final int SURFACES = Integer.getInteger("surfaces", 45);

  @TempDir Path folder;

  static LongStream seeds() {
    return LongStream.rangeClosed(1, SURFACES);
  }

  /** A rough bias on several CVs needs a table of a million nodes, so few of those are written. */
  static LongStream seedsToFit() {
    return LongStream.rangeClosed(1, 3L * SURFACES)
        .filter(seed -> seed % 3 == 0 || seed <= SURFACES / 20);
  }

  /** The summary; empty after a refusal. */
  private static Optional<JsonValue> attempt(Object... args) {
    Cli result = Cli.run(Stream.concat(Stream.of(args), Stream.of("--json", "--debug")).toArray());
    assertThat(result.status()).as(Arrays.toString(args) + result.err()).isIn(0, 2);
    assertThat(result.err() + result.out())
        .as(Arrays.toString(args))
        .doesNotContain("NaN", "Infinity");
    return result.status() == 0 ? Optional.of(Json.parse(result.out(), "out")) : Optional.empty();
  }

  private static void assertPositive(JsonValue summary, String... keys) {
    for (String key : keys) {
      assertThat(summary.get(key).value()).as(key).isNotNull();
      assertThat(summary.get(key).number()).as(key).isFinite().isPositive();
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void scanAnswersOrRefuses(long seed) {
    attempt("scan", new RoughSurface(seed).problem(folder.resolve("fes.dat")))
        .ifPresent(
            summary -> {
              assertPositive(summary, "mfpt_unbiased", "slope_at_zero");
              assertThat(summary.get("scan").get("mfpt").items())
                  .allMatch(
                      time -> time.value() instanceof Number known && known.doubleValue() > 0);
            });
  }

  @ParameterizedTest
  @MethodSource("seedsToFit")
  void fitAndSimulateAnswerOrRefuse(long seed) {
    RoughSurface surface = new RoughSurface(seed);
    List<Object> problem = surface.problem(folder.resolve("fes.dat"));
    List<Object> strength = surface.strength();
    Path out = folder.resolve("out");
    JsonValue fit = attempt("fit", problem, strength, "-o", out).orElse(null);
    if (fit == null) {
      return;
    }
    assertPositive(fit, "mfpt_unbiased", "mfpt_biased", "sigma", "lambda");
    if (strength.contains("--passage-time") || strength.contains("--speedup")) {
      double asked = (Double) strength.get(1);
      double wanted =
          strength.contains("--speedup") ? fit.get("mfpt_unbiased").number() / asked : asked;
      double least = Cli.messages(fit).contains("jumps as sigma rises") ? 0 : 0.999 * wanted;
      assertThat(fit.get("mfpt_biased").number()).isBetween(least, 1.001 * wanted);
    }
    assertThat(Text.read(out.resolve("bias.grid"))).doesNotContain("nan", "NaN", "inf", "Inf");
    // Averaging the cost takes seconds, so most runs are declined once they are set up.
    int steps = seed <= SURFACES / 7 && seed % 3 != 2 ? 1_000_000 : 1;
    attempt("simulate", out, "--trajectories", 8, "--max-steps", steps)
        .ifPresent(summary -> assertPositive(summary, "mfpt_backward", "time_step"));
  }

  /**
   * The exact bias would pass 1400 kT behind the teeth of the comb. They lie 50 kT up the far side
   * of the well, so the passage must be that of the plain well.
   */
  @Test
  void combOutOfReachChangesNothing() {
    List<Object> fit =
        List.of(
            "fit",
            "--min",
            0,
            "--max",
            6,
            "--kt",
            1,
            "--diffusion",
            0.01,
            "--start",
            4.5,
            "--target",
            "x>4.53",
            "--sigma",
            2,
            "-o",
            folder,
            "--potential");
    JsonValue plain = Cli.json(fit, "4*(x-4.5)^2");
    JsonValue comb = Cli.json(fit, "4*(x-4.5)^2+160*step(1-x)*step(sin(45*x))");
    for (String key : List.of("mfpt_unbiased", "mfpt_biased", "lambda")) {
      assertThat(comb.get(key).number()).isCloseTo(plain.get(key).number(), withinPercentage(1e-4));
    }
    assertThat(comb.get("doubts").texts()).isEmpty();
  }

  @Test
  void biasThatIsCutOffAtTheStartIsDoubted() {
    JsonValue fit =
        Cli.json(
            "fit",
            "--potential",
            "150*sin(pi*x)^2",
            "--min",
            -0.3,
            "--max",
            4.3,
            "--kt",
            1,
            "--diffusion",
            1,
            "--start",
            0,
            "--target",
            "x>3.8",
            "--sigma",
            1,
            "-o",
            folder);
    assertPositive(fit, "mfpt_biased");
    assertThat(fit.get("doubts").texts()).anyMatch(doubt -> doubt.contains("cut off"));
  }
}
