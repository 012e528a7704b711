package org.optbias.internal.command.kinetics;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Cli;
import org.optbias.testing.KineticsTrials;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

class KineticsErrorsTest {
  @TempDir Path folder;

  /** With 12 honest errors, the root mean square lies in this range 998 times in 1,000. */
  @Test
  void errorsHoldOverSeeds() {
    Map<String, List<KineticsTrials.Trial>> figures =
        LongStream.range(0, 12)
            .mapToObj(seed -> KineticsTrials.ofTorsion(seed, folder))
            .flatMap(List::stream)
            .collect(Collectors.groupingBy(KineticsTrials.Trial::figure));
    assertThat(figures)
        .hasSize(3)
        .allSatisfy(
            (figure, trials) ->
                assertThat(KineticsTrials.rootMeanSquare(trials)).as(figure).isBetween(0.4, 1.7));
  }

  /**
   * A trajectory that hops among wells at -1 and 1, and goes once to one at 3 that is that far up.
   */
  private JsonValue withOneVisitTo(double height, Object... options) {
    SplittableRandom random = new SplittableRandom(1);
    DoubleUnaryOperator energy =
        x -> 3 * Math.cos(Math.PI * x) + height * Math.max(0, Math.min(1, x - 1));
    List<double[]> rows = new ArrayList<>();
    for (int row = 0; row < 20_000; row++) {
      boolean away = row >= 9000 && row < 9400;
      double x = away ? random.nextDouble(2, 4) : random.nextDouble(-2, 2);
      rows.add(
          new double[] {row, x, -energy.applyAsDouble(x) + (away ? Math.log(19_600 / 800.0) : 0)});
    }
    return Cli.json(
        "kinetics",
        Text.write(folder.resolve("COLVAR"), Text.table("time x logw", rows)),
        "--log-weight",
        "logw",
        "--kt",
        1,
        "--diffusion",
        1,
        List.of(options));
  }

  @Test
  void aHighBasinSpoilsOnlyItsOwnTransitions() {
    JsonValue summary = withOneVisitTo(10);
    assertThat(summary.get("doubts").texts()).isEmpty();
    assertThat(summary.get("pair").numbers()).containsExactly(0, 1);
    assertThat(summary.get("transitions").items())
        .hasSize(6)
        .allSatisfy(
            one ->
                assertThat(one.get("verdict").text())
                    .isEqualTo(
                        Math.max(one.get("from").number(), one.get("to").number()) == 2
                            ? "doubtful"
                            : "sound"));
    assertThat(withOneVisitTo(10, "--pair", "0,2").get("doubts").texts())
        .singleElement()
        .asString()
        .contains("crossings between basins 0 and 2");
  }

  @Test
  void aLowBasinThatWasVisitedOnceMakesTheWholeDoubtful() {
    assertThat(withOneVisitTo(2, "--pair", "0,1").get("doubts").texts())
        .anyMatch(text -> text.contains("crossings between basins 0 and 2"));
  }

  /**
   * The rows jump over a gap, which the reach of the samples bridges or, if it is wide, does not.
   */
  @ParameterizedTest
  @CsvSource({"0.03, has no samples", "0.3, was never sampled"})
  void anUnsampledSaddleIsDoubted(double gap, String reason) {
    Toy toy = Toy.named("double-well");
    List<double[]> draws =
        toy.draw(20_000, 0.5, 1).stream().filter(z -> Math.abs(z[0]) > gap).toList();
    JsonValue summary =
        Cli.json(
            "kinetics",
            toy.colvar(folder.resolve("COLVAR"), draws, 60),
            "--log-weight",
            "logw",
            "--kt",
            1,
            "--diffusion",
            1);
    assertThat(summary.get("doubts").texts()).anyMatch(text -> text.contains(reason));
  }
}
