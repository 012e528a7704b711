package org.optbias.internal.command.flood;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.optbias.internal.command.fit.FitJob;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.flood.FloodingLadder;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.Model;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.report.Report;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** The summary and the files of a flooding ladder. */
public final class FloodJob {
  /** Between the nodes, a force that is off by this share of its range is worth a warning. */
  private static final double TOLERATED_FORCE_ERROR = 0.05;

  /**
   * A ladder that costs more than this share of plain passages hardly repays its systematic error.
   */
  private static final double HARDLY_CHEAPER = 0.5;

  /**
   * A ladder in the form that is written.
   *
   * @param ladder the biases on the model
   * @param rungs their tables
   * @param outcome the summary and the files
   */
  public record Written(FloodingLadder ladder, List<RungFolder> rungs, Outcome outcome) {}

  private FloodJob() {}

  /** Floods the model in a fit's folder, to these passage times or else to the default ones. */
  public static Written run(Path folder, List<String> passageTimes, Progress progress) {
    ModelFile fit = ModelFile.read(folder);
    Notes notes = fit.notes();
    FitInput input = FitInput.read(ModelFile.folder(folder), notes);
    Units units = fit.model().units();
    double[] times =
        passageTimes.stream()
            .mapToDouble(text -> units.span(Setting.PASSAGE_TIMES.toString(), text, Double.NaN))
            .toArray();
    progress.stage("tuning the rungs", 0.8);
    FloodingLadder ladder = FloodingLadder.of(fit.problem(fit.model()), times, progress);
    progress.stage("tabulating the biases", 1);
    List<RungFolder> rungs =
        IntStream.range(0, ladder.rungs().size())
            .mapToObj(k -> new RungFolder(ladder, k, fit))
            .toList();
    note(fit, ladder, rungs, input, notes);
    Summary summary = summary(fit, ladder, rungs).put("plumed_input_complete", input.complete());
    Report report =
        Report.of(title(fit), summary, () -> new LadderChapter(ladder, fit).of(rungs, notes));
    return new Written(
        ladder,
        rungs,
        Outcome.of(
                summary,
                notes,
                (path, force) -> {
                  ModelFile.checkApart(path);
                  Outputs outputs =
                      new Outputs()
                          .add(
                              path.resolve(FitJob.SUMMARY_FILE),
                              out -> Json.write(out, summary.facts()));
                  rungs.forEach(rung -> rung.addTo(outputs, path, input, notes, summary.command()));
                  report.addTo(outputs, path).writeFolder(path, force);
                })
            .with(report));
  }

  private static String title(ModelFile fit) {
    return "A flooding ladder toward " + fit.target().text();
  }

  private static void note(
      ModelFile fit, FloodingLadder ladder, List<RungFolder> rungs, FitInput input, Notes notes) {
    if (!input.complete()) {
      notes.warn(
          "The rungs' plumed.dat does not run yet: fill in the lines marked FILL IN in the fit's,"
              + " and flood again.");
    }
    double forceError =
        rungs.stream().mapToDouble(rung -> rung.table().forceError()).max().orElse(0);
    if (forceError > TOLERATED_FORCE_ERROR) {
      notes.warn(
          "Between the nodes of bias.grid, PLUMED's forces differ from the model's by up to "
              + Words.percent(forceError)
              + " of their range.");
    }
    if (!fit.doubts().isEmpty()) {
      notes.remark(
          "The fit was doubtful, so the passage times may be far off. A rate does not rest on the"
              + " model: its rungs test each other.");
    }
    if (rungs.size() == 1) {
      notes.remark("One rung alone gives only an upper bound on the unbiased time.");
    }
    if (ladder.cost() > HARDLY_CHEAPER * FloodingLadder.RUNS * ladder.unbiasedTime()) {
      notes.remark(
          "The barrier is so low that plain passages cost about as much as the ladder, and they"
              + " have no systematic error.");
    }
    notes.remark(
        "The cost is the model's, without the equilibration of each run. Inertia or a motion that"
            + " the CVs miss can make real passages several times longer, which the first rung"
            + " shows.");
  }

  private static Summary summary(ModelFile fit, FloodingLadder ladder, List<RungFolder> rungs) {
    Model model = fit.model();
    Units units = model.units();
    Summary summary =
        new Summary()
            .line(title(fit))
            .row("Start", model.grid().describe(fit.start()))
            .row(
                "Barrier",
                Words.number(model.kt() * ladder.barrier())
                    + " "
                    + units.energyName()
                    + " ("
                    + Words.number(ladder.barrier())
                    + " kT)")
            .row(
                "Passage time, unbiased",
                units.describeTime(ladder.unbiasedTime()) + " on the model")
            .line("");
    rungs.forEach(rung -> summary.row(rung.name(), rung.describe()));
    fit.describe(summary);
    return summary
        .line("")
        .row(
            "Cost",
            units.describeTime(ladder.cost())
                + " of MD for "
                + FloodingLadder.RUNS
                + " runs on each rung; "
                + FloodingLadder.RUNS
                + " plain passages take "
                + units.describeTime(FloodingLadder.RUNS * ladder.unbiasedTime()))
        .put("barrier", model.kt() * ladder.barrier())
        .put("mfpt_unbiased_model", ladder.unbiasedTime())
        .put("runs", FloodingLadder.RUNS)
        .put("cost", ladder.cost())
        .put("rungs", rungs.stream().map(RungFolder::facts).toList());
  }
}
