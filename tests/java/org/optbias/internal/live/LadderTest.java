package org.optbias.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.Server;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Cli;
import org.optbias.testing.HiddenMotion;
import org.optbias.testing.HiddenWalker;
import org.optbias.testing.ServerProcess;
import org.optbias.testing.Text;

/**
 * A server that climbs a ladder. Plans reach a walker when they are ready, so no two runs are
 * alike, and the bounds are some four standard errors.
 */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class LadderTest {
  private static final List<String> OPTIONS =
      List.of("--target", HiddenMotion.TARGET, "--min", "-1.6", "--max", "1.6", "--start", "-1");

  /** The truth is the double integral of the backward equation. */
  private static final HiddenMotion LOW = new HiddenMotion("low", 2, 0, 0, 0, 0, 19.6);

  @TempDir Path scratch;

  private Path folder() {
    return scratch.resolve("live");
  }

  private static List<String> options(String... more) {
    return Stream.concat(OPTIONS.stream(), Stream.of(more)).toList();
  }

  /** The model in x alone is three times too quick, and the strongest rung half as long again. */
  @Test
  @SuppressWarnings("try") // The walkers only have to run.
  void aKilledServerGoesOnToTheRateOfAHiddenMotion() throws Exception {
    HiddenMotion system = HiddenMotion.TILTED;
    List<String> options = options("--ladder", "--passages", "200");
    Path summary = folder().resolve("summary.json");
    JsonValue before;
    try (ServerProcess server = new ServerProcess(folder(), options);
        HiddenWalker first = new HiddenWalker(system, folder(), 1, 100);
        HiddenWalker second = new HiddenWalker(system, folder(), 2, 100)) {
      while (!Files.exists(summary) || Json.read(summary).get("rungs").items().size() < 2) {
        Thread.sleep(20);
      }
      before = Json.read(summary);
    }
    try (ServerProcess server = new ServerProcess(folder(), options);
        HiddenWalker first = new HiddenWalker(system, folder(), 3, 100);
        HiddenWalker second = new HiddenWalker(system, folder(), 4, 100)) {
      assertThat(server.await()).isZero();
    }
    JsonValue result = Json.read(summary);
    assertThat(result.get("phase").text()).isEqualTo("finished");
    assertThat(result.get("verdict").text()).as(Cli.messages(result)).isEqualTo("sound");
    assertThat(result.get("rungs").item(0).get("rest").number())
        .isEqualTo(before.get("rungs").item(0).get("rest").number());
    assertThat(Text.read(scratch.resolve("live.log"))).doesNotContain("rung 1, with", "warning");
    double time = result.get("mfpt").number();
    assertThat(time / system.truth()).isBetween(0.67, 1.4);
    assertThat(time)
        .isStrictlyBetween(result.get("mfpt_low").number(), result.get("mfpt_high").number());
    assertThat(result.get("rate").number()).isEqualTo(1 / time);
    assertThat(result.get("mfpt_unbiased_model").number()).isLessThan(0.7 * system.truth());
    assertThat(Text.read(folder().resolve("report.html"))).contains("Rescaled against biased time");
    assertThat(Text.column(folder().resolve("passages.dat"), "live.rung")).contains(1, 2);
  }

  @Test
  void aBarrierThatIsTooLowToFloodIsCrossedWithoutABias() throws Exception {
    try (Server server = HiddenWalker.server(folder()).passages(400).rest("50").start()) {
      JsonValue result = HiddenWalker.finish(LOW, server, folder(), 1, 400);
      assertThat(result.get("method").text()).isEqualTo("direct");
      assertThat(result.get("rungs").item(0).get("rest").number()).isGreaterThanOrEqualTo(50);
      assertThat(result.get("mfpt").number() / LOW.truth()).isBetween(0.8, 1.3);
    }
  }

  @Test
  void anotherBiasThatGrowsMakesTheRateDoubtful() throws Exception {
    Text.write(
        scratch.resolve("plumed.dat"),
        "x: DISTANCE ATOMS=1,2\nMETAD ARG=x SIGMA=1 HEIGHT=1 PACE=1\nOPTIMAL_BIAS ARG=x\n");
    try (Server server = givenModel(LOW).passages(20).start()) {
      JsonValue result = HiddenWalker.finish(LOW, server, folder(), 1, 20);
      assertThat(result.get("phase").text()).isEqualTo("finished");
      assertThat(result.get("doubts").texts())
          .singleElement()
          .asString()
          .contains("also has METAD");
    }
  }

  private Server givenModel(HiddenMotion system) {
    return OptimalBias.toward(HiddenMotion.TARGET)
        .range(new double[] {-1.6}, new double[] {1.6})
        .diffusion(HiddenMotion.DIFFUSION)
        .server(Run.ofPotential(system.potential()).kt(1), folder())
        .ladder();
  }

  @Test
  void anUnfinishedLadderIsDoubtfulAndSaysWhatItLacks() {
    try (Server server = givenModel(HiddenMotion.PLAIN).start()) {
      JsonValue result = Json.parse(server.stop().json(), "status");
      assertThat(result.get("mfpt").isNull()).isTrue();
      assertThat(result.get("doubts").texts())
          .singleElement()
          .asString()
          .contains("100 more passages on rung 1", "of MD");
    }
  }

  @Test
  void wrongSettingsAreRefused() {
    assertThat(Cli.refusal("serve", options("--rest", "5"), "-o", folder()))
        .contains("add --ladder");
    assertThat(Cli.refusal("serve", options("--ladder", "--rest", "0"), "-o", folder()))
        .contains("--rest must be a positive time");
    assertThat(Cli.refusal("serve", options("--ladder", "--passages", "5"), "-o", folder()))
        .contains("from 20 to");
    assertThat(folder()).doesNotExist();
  }
}
