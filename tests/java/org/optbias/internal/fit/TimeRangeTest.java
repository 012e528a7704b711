package org.optbias.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.Fit;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Cli;
import org.optbias.testing.HiddenMotion;

class TimeRangeTest {
  @TempDir Path folder;

  private Cli run(HiddenMotion system, int every, Object... more) {
    Path run = system.writeRun(folder.resolve(system.name() + every), 300_000, every, 7);
    return Cli.run(
        "fit",
        run,
        "--target",
        HiddenMotion.TARGET,
        "--start=-1",
        "-o",
        folder.resolve("out"),
        "--json",
        List.of(more));
  }

  private JsonValue fit(HiddenMotion system, int every, Object... more) {
    Cli result = run(system, every, more);
    assertThat(result.status()).as(result.err()).isZero();
    return Json.parse(result.out(), "summary");
  }

  private static double[] range(JsonValue fit) {
    return fit.get("mfpt_unbiased_range").items().stream()
        .mapToDouble(JsonValue::numberOrNan)
        .toArray();
  }

  @Test
  void anExactModelPassesItsCheckAndHasANarrowRange() {
    JsonValue fit = fit(HiddenMotion.PLAIN, 1);
    double[] range = range(fit);
    assertThat(HiddenMotion.PLAIN.truth()).isBetween(range[0], range[1]);
    assertThat(range[1] / range[0]).isLessThan(2);
    assertThat(fit.get("transits").get("predicted").number())
        .isCloseTo(fit.get("transits").get("seen").number(), withinPercentage(15));
    assertThat(fit.get("doubts").texts()).isEmpty();
    assertThat(fit.get("notes").texts()).noneMatch(note -> note.contains("cvs"));
    assertThat(Fit.read(folder.resolve("out")).mfptUnbiasedRange()).containsExactly(range);
  }

  @Test
  void aHiddenPartnerWidensTheRangeAndPointsToTheOtherColumns() {
    for (HiddenMotion system :
        List.of(HiddenMotion.TILTED, HiddenMotion.SOLVENT, HiddenMotion.CAGE)) {
      for (int every : new int[] {1, 16}) {
        JsonValue fit = fit(system, every);
        assertThat(system.truth())
            .as(system.name() + every)
            .isBetween(range(fit)[0], range(fit)[1]);
        if (every == 1) {
          assertThat(fit.get("doubts").texts() + " " + fit.get("notes").texts())
              .contains("optbias cvs", "y, idle");
        }
      }
    }
  }

  @Test
  void inertiaLeavesOnlyALowerBound() {
    for (int every : new int[] {1, 20}) {
      JsonValue fit = fit(HiddenMotion.INERTIA, every);
      assertThat(range(fit)[0])
          .isBetween(fit.get("mfpt_unbiased").number() / 4, HiddenMotion.INERTIA.truth());
      assertThat(range(fit)[1]).isNaN();
      assertThat(fit.get("diffusion_lags").items().get(0).get("diffusive").value())
          .isEqualTo(false);
    }
    assertThat(Fit.read(folder.resolve("out")).mfptUnbiasedRange()[1]).isInfinite();
  }

  @Test
  void aModelWithoutOneOfTheBiasedCvsGivesOnlyALowerBound() {
    Path run = Cli.shared("public/alanine-water-2d");
    Path out = folder.resolve("out");
    List<Object> fit =
        List.of("fit", run, "--temperature", 300, "--target", Cli.ALANINE, "-o", out);
    assertThat(range(Cli.json(fit))[1]).isFinite();
    assertThat(Cli.run(fit, "--cv", "phi").out()).contains("at least", "every biased CV");
  }

  @Test
  void aGivenLagIsUsedAndTheRangeStillHolds() {
    JsonValue fit = fit(HiddenMotion.TILTED, 1, "--lag", 1);
    assertThat(fit.get("diffusion_lags").items().get(0).get("lag").number())
        .isCloseTo(1, withinPercentage(0.1));
    assertThat(fit.get("diffusion").numbers()[0]).isLessThan(HiddenMotion.DIFFUSION / 2);
    assertThat(HiddenMotion.TILTED.truth()).isBetween(range(fit)[0], range(fit)[1]);
  }

  @Test
  void aLagAtWhichTheModelIsSlowerThanTheRunIsADoubt() {
    JsonValue fit = fit(HiddenMotion.CAGE, 1, "--lag", 2);
    assertThat(fit.get("mfpt_unbiased").number()).isGreaterThan(2 * HiddenMotion.CAGE.truth());
    assertThat(fit.get("doubts").texts()).anyMatch(doubt -> doubt.contains("times are too long"));
    assertThat(HiddenMotion.CAGE.truth()).isBetween(range(fit)[0], range(fit)[1]);
  }

  @Test
  void aLagThatCannotBeUsedIsRefused() {
    assertThat(run(HiddenMotion.PLAIN, 50, "--lag", 0.01).err()).contains("--lag", "rows are 2.5");
    assertThat(run(HiddenMotion.PLAIN, 50, "--lag", 1e7).err()).contains("--lag", "too long");
    assertThat(run(HiddenMotion.PLAIN, 50, "--lag", 5, "--diffusion", 1).err())
        .contains("cannot go with");
  }

  @Test
  void rowsThatForgetTheWellsAreADoubt() {
    JsonValue fit = fit(HiddenMotion.PLAIN, 40);
    assertThat(fit.get("diffusion").numbers()[0]).isLessThan(HiddenMotion.DIFFUSION / 1.5);
    assertThat(fit.get("doubts").texts()).anyMatch(doubt -> doubt.contains("apart, too far"));
  }
}
