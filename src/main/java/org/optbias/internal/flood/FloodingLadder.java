package org.optbias.internal.flood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.optbias.InputException;
import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Words;

/**
 * Flooding biases of several strengths, whose rescaled passage times tend to the true one.
 *
 * @param problem the model, the start and the target
 * @param unbiasedTime the model's mean passage time without a bias
 * @param barrier the height of the pass above the deepest well on the way, in kT
 * @param rungs the biases, the strongest first
 */
public record FloodingLadder(
    Problem problem, double unbiasedTime, double barrier, List<Rung> rungs) {
  /** The ratio of neighbouring passage times. A smaller one hides a trend in the noise. */
  public static final double SPACING = 4;

  /** The runs on each rung for which costs are stated. They give each rung's time to 10%. */
  public static final int RUNS = 100;

  /** Two rungs show whether the rescaled time changes, and a third whether that levels off. */
  private static final int RUNGS = 3;

  /** Three rungs that are spaced more closely than this cost as much as plain passages. */
  private static final double LEAST_SPACING = 2;

  /** The gentlest rung is at least this many times faster than no bias. */
  private static final double LEAST_SPEEDUP = 2;

  /** The strongest default rung stops this many kT below the saddle, for an error in F there. */
  private static final double LEAST_GAP = 2;

  /**
   * On the model itself, the strongest default rung's rescaled time is at most this many times the
   * true one. It widens the gap where slow diffusion or a narrow way below the saddle holds the
   * passage back.
   */
  private static final double MOST_EXCESS = 1.25;

  /**
   * The ladder with these mean passage times on the model, or the default one if there are none.
   *
   * @throws InputException if the barrier is too low to flood, or a time is out of reach
   */
  public static FloodingLadder of(Problem problem, double[] passageTimes, Progress progress) {
    if (passageTimes.length > 0) {
      Limits.counted("rungs", passageTimes.length, Limits.RUNGS);
    }
    FloodingBiases biases = new FloodingBiases(problem);
    if (!(biases.barrier() > LEAST_GAP)) {
      throw tooLow(
          problem, biases, "a flooding bias must stop " + Words.number(LEAST_GAP) + " kT below it");
    }
    double[] times =
        passageTimes.length > 0
            ? Arrays.stream(passageTimes).sorted().distinct().toArray()
            : defaultTimes(problem, biases);
    List<Rung> rungs = new ArrayList<>();
    for (double time : times) {
      progress.report("tuning the rungs", (double) rungs.size() / times.length);
      rungs.add(biases.withTime(time));
    }
    return new FloodingLadder(problem, biases.unbiasedTime(), biases.barrier(), List.copyOf(rungs));
  }

  private static double[] defaultTimes(Problem problem, FloodingBiases biases) {
    double most = MOST_EXCESS * biases.unbiasedTime();
    Rung first = biases.withGap(LEAST_GAP);
    if (first.rescaledTime() > most) {
      first = biases.where(rung -> Math.log(most / rung.rescaledTime()), LEAST_GAP);
    }
    double shortest = first.passageTime();
    double spacing =
        Math.min(
            SPACING, Math.pow(biases.unbiasedTime() / LEAST_SPEEDUP / shortest, 1.0 / (RUNGS - 1)));
    if (spacing < LEAST_SPACING) {
      throw tooLow(
          problem,
          biases,
          "the strongest sound bias would speed passages up only "
              + Words.number(biases.unbiasedTime() / shortest, 2)
              + " times, so a ladder costs more than it saves");
    }
    return Fields.of(
        RUNGS, k -> Double.parseDouble(Words.number(shortest * Math.pow(spacing, k), 2)));
  }

  private static InputException tooLow(Problem problem, FloodingBiases biases, String reason) {
    Units units = problem.model().units();
    return new InputException(
        "the barrier of "
            + Words.number(Math.max(0, biases.barrier()), 2)
            + " kT is too low to flood: "
            + reason
            + ". Run without a bias: the model expects "
            + units.describeTime(biases.unbiasedTime())
            + " for a passage, and 'optbias rate' reads such runs too");
  }

  /** The model's time for {@link #RUNS} passages on every rung. */
  public double cost() {
    return RUNS * rungs.stream().mapToDouble(Rung::passageTime).sum();
  }
}
