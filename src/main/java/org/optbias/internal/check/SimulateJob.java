package org.optbias.internal.check;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.control.Problem;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.dynamics.Langevin;
import org.optbias.internal.dynamics.LongRun;
import org.optbias.internal.dynamics.PassageEnsemble;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.Figure;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** Langevin first passages and long-run averages on a fitted model. */
public final class SimulateJob {
  /** A trajectory is censored at this many mean passage times, unless the user says when. */
  private static final double HORIZON = 50;

  /** The steps of one core in a second, to say roughly how long a refused simulation would take. */
  private static final double USUAL_SPEED = 1e8;

  private static final double NOTABLE = 0.05;
  private static final double SIGNIFICANT = 4;

  private final SimulateSettings settings;
  private final Notes notes = new Notes();
  private final Summary summary = new Summary();
  private final ModelFile fit;
  private final Units units;
  private final @Nullable BiasGrid grid;
  private final BiasedModel model;
  private final Langevin dynamics;
  private final double horizon;

  private SimulateJob(SimulateSettings settings) {
    this.settings = settings;
    ModelFile stored = ModelFile.read(settings.fit());
    fit = settings.start().length == 0 ? stored : stored.startingAt(settings.start());
    units = fit.model().units();
    Path file =
        Objects.requireNonNullElse(
            settings.bias(), ModelFile.folder(settings.fit()).resolve(ModelFile.BIAS_FILE));
    grid = settings.unbiased() ? null : new BiasGrid(file, fit.model().grid(), notes);
    model = BiasedModel.of(fit, grid, notes);
    dynamics =
        Langevin.of(
            model.problem(),
            model.bias(),
            model.passage(),
            units.span(Setting.TIME_STEP.toString(), settings.step(), Double.NaN));
    horizon =
        units.span(
            Setting.MAX_TIME.toString(),
            settings.horizon(),
            HORIZON * Math.max(model.passage().time(), model.problem().diffusionTime()));
  }

  /** Simulates, unless that would take more than the allowed steps. */
  public static Outcome run(SimulateSettings settings, Progress progress) {
    return new SimulateJob(settings).simulate(progress);
  }

  private Outcome simulate(Progress progress) {
    TrajectoryFiles files =
        new TrajectoryFiles(fit, grid, dynamics, settings, model.passage().time(), horizon);
    double exact = model.passage().time();
    double steps = settings.trajectories() * Math.min(exact, horizon) / dynamics.step();
    summary
        .line(
            "Langevin passages to "
                + fit.target().text()
                + (grid == null ? " without a bias" : " under " + grid.file()))
        .row("Start", fit.model().grid().describe(fit.start()))
        .row("Time step", units.describeTime(dynamics.step()))
        .put("bias", grid == null ? null : grid.file())
        .put("time_step", dynamics.step())
        .put("mfpt_backward", exact)
        .put("simulated", steps <= settings.mostSteps());
    fit.describe(summary);
    if (steps > settings.mostSteps()) {
      return declined(steps);
    }
    long started = System.nanoTime();
    PassageEnsemble ensemble =
        PassageEnsemble.run(dynamics, settings.trajectories(), horizon, settings.seed(), progress);
    double speed = (double) ensemble.steps() / ((double) (System.nanoTime() - started) / 1e9);
    FirstPassages passages = ensemble.statistics();
    PassageSummary.describe(summary, passages, units);
    PassageSummary.put(summary, passages, passages.count(), passages.arrivals());
    PassageSummary.warnOfCensoring(notes, passages, units, "Raise " + Setting.MAX_TIME + ".");
    summary
        .row("Backward equation", units.describeTime(exact))
        .put("steps", ensemble.steps())
        .put("steps_per_second", speed);
    if (differs(passages.mean(), passages.error(), exact)) {
      notes.warn(
          "The simulated passage time disagrees with the backward equation. Try a shorter "
              + Setting.TIME_STEP
              + ", or fit with more "
              + Setting.BINS
              + ".");
    }
    progress.report("averaging the cost", 0.5);
    longRun();
    summary.row("Speed", Words.number(speed / 1e6) + " million steps per second");
    return Outcome.of(
            summary,
            notes,
            (folder, force) ->
                files.addTo(withSummary(folder), folder, ensemble).writeFolder(folder, force))
        .with(
            () ->
                chapter(
                    "give a mean passage time of "
                        + (passages.arrivals() == 0
                            ? "unknown length"
                            : units.describeTime(passages.mean(), passages.error())),
                    List.of(
                        SurvivalFigure.of(
                            "Survival in the model",
                            passages,
                            "exponential of the exact mean",
                            exact,
                            units))));
  }

  private Chapter chapter(String finding, List<Figure> figures) {
    String bias =
        grid == null
            ? "without a bias"
            : settings.bias() == null ? "under this bias" : "under " + grid.file();
    return new Chapter(
        grid == null
            ? "simulate-unbiased"
            : settings.bias() == null ? "simulate" : "simulate-other",
        "Langevin dynamics " + bias,
        List.of(
            "Langevin trajectories "
                + bias
                + " "
                + finding
                + "; the backward equation gives "
                + units.describeTime(model.passage().time())
                + "."),
        notes.warnings(),
        figures,
        Chapter.checksums(
            Stream.concat(
                    Stream.of(ModelFile.folder(settings.fit()).resolve(ModelFile.MODEL_FILE)),
                    Stream.ofNullable(grid).map(BiasGrid::file))
                .toList()));
  }

  private Outputs withSummary(Path folder) {
    ModelFile.checkApart(folder);
    return new Outputs()
        .add(folder.resolve("summary.json"), out -> Json.write(out, summary.facts()));
  }

  private Outcome declined(double steps) {
    double hours = steps / USUAL_SPEED / 3600;
    notes.warn(
        "Nothing was simulated: it would take "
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
            + ".");
    PassageSummary.put(summary, new FirstPassages(new double[0], new boolean[0]), 0, 0);
    summary
        .row("Backward equation", units.describeTime(model.passage().time()))
        .put("mfpt", model.passage().time())
        .put("steps", 0)
        .put("steps_per_second", 0);
    return Outcome.of(
            summary, notes, (folder, force) -> withSummary(folder).writeFolder(folder, force))
        .with(() -> chapter("would take too long", List.of()));
  }

  private static boolean differs(double value, double error, double expected) {
    return Math.abs(value - expected)
        > Math.max(NOTABLE * expected, SIGNIFICANT * error * Math.max(1, expected / value));
  }

  private void longRun() {
    Problem problem = model.problem();
    double lambda = fit.solution().lambda();
    LongRun run = LongRun.of(dynamics, model.bias(), fit.solution().sigma(), settings.seed());
    double occupancy = Fields.dot(problem.biased(model.bias()).mass(), problem.inTarget());
    summary
        .row(
            "Long-run cost",
            Words.plusMinus(run.cost(), run.costError())
                + " per "
                + units.timeName()
                + "; the least possible is lambda = "
                + Words.number(lambda))
        .row(
            "Target share",
            Words.plusMinus(run.occupancy(), run.occupancyError())
                + "; the model's equilibrium has "
                + Words.number(occupancy))
        .put("cost", run.cost())
        .put("cost_error", run.costError())
        .put("sigma", fit.solution().sigma())
        .put("lambda", lambda)
        .put("target_occupancy", run.occupancy())
        .put("target_occupancy_error", run.occupancyError());
    if (grid != null
        && settings.bias() == null
        && run.cost() > lambda
        && differs(run.cost(), run.costError(), lambda)) {
      notes.warn(
          "The long-run cost is "
              + Words.percent(run.cost() / lambda - 1)
              + " above lambda, so the written bias is not quite the optimal one. Fit with the grid"
              + " basis and more "
              + Setting.BINS
              + ".");
    }
  }
}
