package org.optbias.internal.command.passages;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.passage.Comparison;
import org.optbias.internal.passage.FeltBias;
import org.optbias.internal.passage.FoundRuns;
import org.optbias.internal.passage.GivenFit;
import org.optbias.internal.passage.RealRuns;
import org.optbias.internal.report.ComparisonView;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;

/**
 * A finished comparison of real passages with a fit.
 *
 * @param result what it found
 * @param outcome its summary, its table and its part of the report
 */
public record PassagesJob(Comparison result, Outcome outcome) {
  /**
   * Compares runs with a fit.
   *
   * @param grids the biases that the runs may have felt; none to look for them
   * @param wanted the real passage time that is wanted, as typed; null for the fit's own
   */
  public static PassagesJob run(
      GivenFit fit,
      List<Path> runs,
      List<Path> grids,
      boolean unbiased,
      @Nullable String wanted,
      Progress progress) {
    ModelFile file = fit.file();
    Notes notes = file.notes();
    FeltBias felt =
        unbiased ? null : new FeltBias(grids, file.label(), file.model().kt(), notes).orThatOf(fit);
    double time =
        wanted == null
            ? fit.biasedTime()
            : file.model().units().span(Setting.PASSAGE_TIME.toString(), wanted, 0);
    Comparison result =
        Comparison.of(
            file,
            RealRuns.read(file, FoundRuns.in(runs, notes), felt, notes, progress),
            time,
            notes);
    return new PassagesJob(
        result,
        Outcome.of(
                ComparisonView.summary(result),
                notes,
                (path, force) ->
                    new Outputs()
                        .add(path, Outputs.Content.of(ComparisonView.table(result).csv()))
                        .writeFiles(force))
            .with(() -> ComparisonView.chapter(result, notes.caveats())));
  }
}
