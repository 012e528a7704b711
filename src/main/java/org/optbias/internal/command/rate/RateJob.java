package org.optbias.internal.command.rate;

import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.rate.RateResult;
import org.optbias.internal.rate.input.BiasedRuns;
import org.optbias.internal.rate.input.RateSettings;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.report.RateChapter;
import org.optbias.internal.report.RateView;
import org.optbias.internal.report.Report;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Summary;

/** The summary and the files of a rate. */
public final class RateJob {
  /**
   * A rate in the form that is written.
   *
   * @param result the rate
   * @param outcome its summary and its files
   */
  public record Written(RateResult result, Outcome outcome) {}

  private RateJob() {}

  /** Reads the runs and estimates their rate. */
  public static Written run(RateSettings settings, Progress progress) {
    Notes notes = new Notes();
    progress.stage("reading runs", 0.8);
    BiasedRuns runs = BiasedRuns.read(settings, notes, progress);
    progress.stage("estimating the rate", 1);
    RateResult result = RateResult.of(runs.ensembles(), runs.conditions(), runs.target(), notes);
    RateView view = new RateView(result);
    Summary summary = view.summary();
    Report report =
        Report.of(
            view.title(),
            summary,
            () -> new RateChapter(result).of(Chapter.checksums(runs.files())));
    Outcome outcome =
        Outcome.of(
            summary,
            notes,
            (folder, force) -> {
              ModelFile.checkApart(folder);
              report
                  .addTo(new Outputs(), folder)
                  .add(folder.resolve("summary.json"), out -> Json.write(out, summary.facts()))
                  .add(folder.resolve("passages.csv"), Outputs.Content.of(view.table().csv()))
                  .writeFolder(folder, force);
            });
    return new Written(result, outcome.with(report));
  }
}
