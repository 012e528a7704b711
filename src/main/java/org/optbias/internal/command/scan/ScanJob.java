package org.optbias.internal.command.scan;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.optbias.internal.bases.Bases;
import org.optbias.internal.control.Problem;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.fit.ScanResult;
import org.optbias.internal.grid.Units;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.Checksums;
import org.optbias.internal.report.ModelRows;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.TableWriter;

/**
 * A scan with its summary and its table.
 *
 * @param result the figures
 * @param outcome their views
 */
public record ScanJob(ScanResult result, Outcome outcome) {
  /** Scans a run. */
  public static ScanJob run(RunSettings run, FitSettings settings, List<String> rates) {
    Supplier<Map<String, String>> checksums = Checksums.ahead(run);
    EstimatedProblem estimate = EstimatedProblem.of(run, settings);
    ScanResult result = ScanResult.of(estimate, settings.basis(), rates, run.progress());
    Summary summary = heading(result);
    ModelRows.add(summary, estimate);
    ModelRows.addBasis(summary, settings.basis().name(), result.basis());
    return of(result, summary, checksums);
  }

  /** Scans the model of a fit, which was read from the given files, if any. */
  public static ScanJob run(
      ModelFile fit, List<Path> files, List<String> rates, Progress progress) {
    ScanResult result = ScanResult.of(fit, rates, progress);
    Summary summary = heading(result);
    fit.describe(summary);
    summary.put("samples", 0).put("effective_samples", 0).put("basis", Bases.GRID);
    return of(result, summary, () -> Chapter.checksums(files));
  }

  private static Summary heading(ScanResult result) {
    return new Summary().line("Scan of the bias toward " + result.problem().target().text());
  }

  private static ScanJob of(
      ScanResult result, Summary summary, Supplier<Map<String, String>> checksums) {
    ScanTable table = ScanTable.of(result);
    Problem problem = result.problem();
    Units units = problem.model().units();
    summary
        .row("Target probability", Words.number(problem.targetProbability(), 5))
        .row(
            "Slope of lambda at 0",
            Words.number(result.slopeAtZero(), 6) + ", the mean state cost without a bias")
        .row("Passage time, unbiased", units.describeTime(result.unbiasedTime()))
        .row("Units", units.timeName() + " and " + units.energyName())
        .line("")
        .table(table.columns())
        .put("target", problem.target().text())
        .put("target_probability", problem.targetProbability())
        .put("slope_at_zero", result.slopeAtZero())
        .put("mfpt_unbiased", result.unbiasedTime())
        .put("scan", table.columns());
    Outcome outcome =
        Outcome.of(
                summary,
                new Notes(result.caveats()),
                (file, force) ->
                    new Outputs()
                        .add(
                            file,
                            out -> TableWriter.write(out, TableWriter.isCsv(file), table.columns()))
                        .writeFiles(force))
            .with(
                () ->
                    table.chapter(
                        result.unbiasedTime(), result.caveats().warnings(), checksums.get()));
    return new ScanJob(result, outcome);
  }
}
