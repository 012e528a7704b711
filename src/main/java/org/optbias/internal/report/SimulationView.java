package org.optbias.internal.report;

import java.nio.file.Path;
import java.util.List;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.dynamics.LongRun;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Units;
import org.optbias.internal.passage.BiasGrid;
import org.optbias.internal.passage.ModelPassages;
import org.optbias.internal.passage.SimulationPlan;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** A simulation as text, as JSON and as a part of the report. */
public final class SimulationView {
  private SimulationView() {}

  /** The lines and the keys. */
  public static Summary summary(ModelPassages result) {
    SimulationPlan plan = result.plan();
    ModelFile fit = plan.fit();
    Units units = fit.model().units();
    BiasGrid grid = plan.grid();
    Summary summary =
        new Summary()
            .line(
                "Langevin passages to "
                    + fit.target().text()
                    + (grid == null ? " without a bias" : " under " + grid.name()))
            .row("Start", fit.model().grid().describe(fit.start()))
            .row("Time step", units.describeTime(plan.dynamics().step()))
            .put("bias", grid == null ? null : grid.name())
            .put("time_step", plan.dynamics().step())
            .put("mfpt_backward", plan.exactTime())
            .put("simulated", result.simulated());
    fit.describe(summary);
    FirstPassages passages = result.ensemble().statistics();
    if (result.simulated()) {
      PassageSummary.describe(summary, passages, units);
    }
    PassageSummary.put(summary, passages, passages.count(), passages.arrivals());
    summary
        .row("Backward equation", units.describeTime(plan.exactTime()))
        .put("mfpt", result.meanTime())
        .put("steps", result.ensemble().steps())
        .put("steps_per_second", result.speed());
    LongRun run = result.longRun();
    if (run != null) {
      describe(summary, run, plan);
    }
    if (result.simulated()) {
      summary.row("Speed", Words.number(result.speed() / 1e6) + " million steps per second");
    }
    return summary;
  }

  private static void describe(Summary summary, LongRun run, SimulationPlan plan) {
    ModelFile.Solution solution = plan.fit().solution();
    summary
        .row(
            "Long-run cost",
            Words.plusMinus(run.cost(), run.costError())
                + " per "
                + plan.fit().model().units().timeName()
                + (solution.sigma() > 0
                    ? "; the least possible is lambda = " + Words.number(solution.lambda())
                    : ""))
        .row(
            "Target share",
            Words.plusMinus(run.occupancy(), run.occupancyError())
                + "; the model's equilibrium has "
                + Words.number(plan.exactOccupancy()))
        .put("cost", run.cost())
        .put("cost_error", run.costError())
        .put("sigma", solution.sigma())
        .put("lambda", solution.lambda())
        .put("target_occupancy", run.occupancy())
        .put("target_occupancy_error", run.occupancyError());
  }

  /**
   * The part of the report.
   *
   * @param own whether the bias is that of the report's fit
   * @param files the files that were read
   */
  public static Chapter chapter(
      ModelPassages result, boolean own, List<String> doubts, List<Path> files) {
    SimulationPlan plan = result.plan();
    Units units = plan.fit().model().units();
    BiasGrid grid = plan.grid();
    FirstPassages passages = result.ensemble().statistics();
    String bias =
        grid == null ? "without a bias" : own ? "under this bias" : "under " + grid.name();
    String mean =
        passages.arrivals() == 0
            ? "unknown length"
            : units.describeTime(passages.mean(), passages.error());
    return new Chapter(
        grid == null ? "simulate-unbiased" : own ? "simulate" : "simulate-other",
        "Langevin dynamics " + bias,
        List.of(
            "Langevin trajectories "
                + bias
                + (result.simulated()
                    ? " give a mean passage time of " + mean
                    : " would take too long")
                + "; the backward equation gives "
                + units.describeTime(plan.exactTime())
                + "."),
        doubts,
        result.simulated()
            ? List.of(
                SurvivalFigure.of(
                    "Survival in the model",
                    passages,
                    "exponential of the exact mean",
                    plan.exactTime(),
                    units))
            : List.of(),
        Chapter.checksums(files));
  }
}
