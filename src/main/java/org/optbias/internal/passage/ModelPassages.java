package org.optbias.internal.passage;

import org.jspecify.annotations.Nullable;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.dynamics.LongRun;
import org.optbias.internal.dynamics.PassageEnsemble;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * Langevin first passages and long-run averages on a fitted model.
 *
 * @param plan what was to be simulated
 * @param ensemble the passages; none if they would take too many steps
 * @param speed the steps in a second
 * @param longRun the averages over dynamics that the target does not stop; null without passages
 */
public record ModelPassages(
    SimulationPlan plan, PassageEnsemble ensemble, double speed, @Nullable LongRun longRun) {
  /** The steps of one core in a second, to say roughly how long a refused simulation would take. */
  private static final double USUAL_SPEED = 1e8;

  /** A gap is reported if it is above this share, and above so many standard errors. */
  private static final double NOTABLE = 0.05;

  /** In standard errors, so that chance raises this doubt once in 10,000 runs. */
  private static final double SIGNIFICANT = 4;

  /**
   * Simulates, unless that would take more than the allowed steps.
   *
   * @param optimal whether the bias is the fit's own, whose cost must be lambda
   */
  public static ModelPassages of(
      SimulationPlan plan, boolean optimal, Notes notes, Progress progress) {
    SimulateSettings settings = plan.settings();
    if (plan.steps() > settings.mostSteps()) {
      notes.warn(tooLong(plan.steps()));
      return new ModelPassages(
          plan, new PassageEnsemble(new double[0], new boolean[0], 0), 0, null);
    }
    progress.stage("simulating passages", 0.8);
    long started = System.nanoTime();
    PassageEnsemble ensemble =
        PassageEnsemble.run(
            plan.dynamics(), settings.trajectories(), plan.horizon(), settings.seed(), progress);
    double speed = (double) ensemble.steps() / ((double) (System.nanoTime() - started) / 1e9);
    FirstPassages passages = ensemble.statistics();
    Censoring.warn(notes, passages, plan.fit().model().units(), "Raise " + Setting.MAX_TIME + ".");
    if (differs(passages.mean(), passages.error(), plan.exactTime())) {
      notes.doubt(
          "The simulated passage time disagrees with the backward equation. Try a shorter "
              + Setting.TIME_STEP
              + ", or fit with more "
              + Setting.BINS
              + ".");
    }
    progress.stage("averaging the cost", 1);
    ModelFile.Solution solution = plan.fit().solution();
    LongRun run =
        LongRun.of(plan.dynamics(), plan.model().bias(), solution.sigma(), settings.seed());
    if (optimal
        && solution.sigma() > 0
        && run.cost() > solution.lambda()
        && differs(run.cost(), run.costError(), solution.lambda())) {
      notes.warn(
          "The long-run cost is "
              + Words.percent(run.cost() / solution.lambda() - 1)
              + " above lambda, so the written bias is not quite the optimal one. Fit with the grid"
              + " basis and more "
              + Setting.BINS
              + ".");
    }
    return new ModelPassages(plan, ensemble, speed, run);
  }

  /** Whether there are passages, or only the backward equation's answer. */
  public boolean simulated() {
    return ensemble.times().length > 0;
  }

  /** The mean of the passages, or the backward equation's time if there are none. */
  public double meanTime() {
    return simulated() ? ensemble.statistics().mean() : plan.exactTime();
  }

  private static String tooLong(double steps) {
    double hours = steps / USUAL_SPEED / 3600;
    return "Nothing was simulated: it would take "
        + Words.number(steps, 2)
        + " steps, or about "
        + (hours < 1.5
            ? Words.number(60 * hours, 1) + " minutes"
            : Words.number(hours, 2) + " hours")
        + " on one core. The passage time is the backward equation's, which is exact for this"
        + " model. To simulate anyway, lower "
        + Setting.TRAJECTORIES
        + ", censor with "
        + Setting.MAX_TIME
        + ", or raise "
        + Setting.MAX_STEPS
        + ".";
  }

  private static boolean differs(double value, double error, double expected) {
    return Math.abs(value - expected)
        > Math.max(NOTABLE * expected, SIGNIFICANT * error * Math.max(1, expected / value));
  }
}
