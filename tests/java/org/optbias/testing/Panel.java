package org.optbias.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;

/** Runs with known answers, and how often optbias's verdicts and error bars hold on them. */
public final class Panel {
  private Panel() {}

  /**
   * One estimate beside the truth, as a free energy: kT times the logarithm for a probability or a
   * time. A refusal has NaN.
   */
  public record Trial(long seed, double miss, double error, List<String> doubts) {
    public boolean sound() {
      return Double.isFinite(miss) && doubts.isEmpty();
    }

    public boolean off() {
      return !(Math.abs(miss) <= 3 * error);
    }

    public boolean close() {
      return Math.abs(miss) < 1;
    }
  }

  /** The trials of the difference, the probability and the passage time, in that order. */
  public static List<Trial> trials(long seed, Path folder, boolean withFit) {
    RandomRun truth = RandomRun.drawn(seed);
    Path files = folder.resolve("run-" + seed);
    if (!Files.exists(files)) {
      truth.write(files);
    }
    List<Object> run =
        List.of(
            files,
            "--temperature",
            300,
            "--energy-unit",
            "kJ/mol",
            "--time-unit",
            "ps",
            "--json",
            "--debug",
            "--threads",
            1);
    List<Trial> trials = new ArrayList<>();
    JsonValue fes =
        summary("fes", run, "--difference", "x<0", "x>0", "-o", folder.resolve("fes-" + seed));
    trials.add(
        fes.isNull()
            ? refusal(seed)
            : new Trial(
                seed,
                fes.get("difference").number() - truth.difference(),
                fes.get("difference_error").numberOrNan(),
                fes.get("doubts").texts()));
    if (withFit) {
      String start =
          Arrays.stream(truth.start()).mapToObj(Double::toString).collect(Collectors.joining(","));
      JsonValue fit =
          summary(
              "fit",
              run,
              "--target",
              RandomRun.TARGET,
              "--start=" + start,
              "--speedup",
              2,
              "-o",
              folder.resolve("fit-" + seed));
      trials.add(ratio(seed, fit, "target_probability", truth.probability()));
      trials.add(ratio(seed, fit, "mfpt_unbiased", truth.passageTime()));
    }
    return trials;
  }

  private static JsonValue summary(Object... arguments) {
    Cli result = Cli.run(arguments);
    assertThat(result.status()).as(result.err()).isIn(0, 2);
    return result.status() == 0 ? Json.parse(result.out(), "summary") : new JsonValue(null, "");
  }

  private static Trial refusal(long seed) {
    return new Trial(seed, Double.NaN, Double.NaN, List.of());
  }

  private static Trial ratio(long seed, JsonValue fit, String key, double truth) {
    if (fit.isNull()) {
      return refusal(seed);
    }
    double value = fit.get(key).number();
    return new Trial(
        seed,
        RandomRun.KT * Math.log(value / truth),
        RandomRun.KT * fit.get(key + "_error").numberOrNan() / value,
        fit.get("doubts").texts());
  }

  /** The counts that the verdict is judged by. */
  public static String score(List<Trial> trials) {
    List<Trial> sound = trials.stream().filter(Trial::sound).toList();
    List<Trial> good = trials.stream().filter(trial -> trial.close() && trial.error() < 1).toList();
    return String.format(
        Locale.ROOT,
        "%d runs, %d refused, %d within 1 kJ/mol; %d sound, %d of them off by over three errors;"
            + " %d within 1 kJ/mol that say so, %d of them doubtful",
        trials.size(),
        trials.stream().filter(trial -> Double.isNaN(trial.miss())).count(),
        trials.stream().filter(Trial::close).count(),
        sound.size(),
        sound.stream().filter(Trial::off).count(),
        good.size(),
        good.stream().filter(trial -> !trial.sound()).count());
  }
}
