package org.optbias.internal.command.scan;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.optbias.InputException;
import org.optbias.internal.bases.Bases;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.Problem;
import org.optbias.internal.control.Strength;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.fit.Reliability;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.Checksums;
import org.optbias.internal.report.ModelRows;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.TableWriter;

/**
 * Lambda, the occupancy, the force and the passage time against sigma, and the slope of lambda at
 * 0.
 */
public final class ScanJob {
  private static final String HEADING = "Scan of the bias toward ";
  private static final int ROWS = 12;
  private static final int MOST_ROWS = 200;

  /** The step of the slope, as a share of the slowest rate; the formula's error is its square. */
  private static final double STEP = 1e-3;

  private ScanJob() {}

  /** Scans the given rates, or a range from where the bias starts to act to where it is strong. */
  public static Outcome run(RunSettings run, FitSettings settings, List<String> rates) {
    Supplier<Map<String, String>> checksums = Checksums.ahead(run);
    EstimatedProblem estimate = EstimatedProblem.of(run, settings);
    Problem problem = estimate.problem();
    PassageTimes.From unbiased = problem.passageTimes().from(problem.start());
    new Reliability(estimate).crossings(unbiased);
    double[] sigmas = sigmas(problem, unbiased.time(), rates);
    Basis basis = estimate.basis(settings.basis(), Fields.quantile(sigmas, 0.75));
    Summary summary = new Summary().line(HEADING + problem.target().text());
    ModelRows.add(summary, estimate);
    ModelRows.addBasis(
        summary,
        settings.basis().name(),
        basis.describe(Fields.max(sigmas) / problem.controlWeight(), estimate.notes()));
    run.progress().stage("scanning sigma", 1);
    return outcome(
        ScanTable.of(problem, basis, sigmas, run.progress()),
        unbiased,
        summary,
        estimate.notes(),
        checksums);
  }

  /** Scans the model in a fit's folder, on the grid basis. */
  public static Outcome run(Path folder, List<String> rates) {
    ModelFile fit = ModelFile.read(folder);
    Problem problem = fit.problem(fit.model());
    PassageTimes.From unbiased = problem.passageTimes().from(problem.start());
    Summary summary = new Summary().line(HEADING + problem.target().text());
    fit.describe(summary);
    summary.put("samples", 0).put("effective_samples", 0).put("basis", Bases.GRID);
    ScanTable table =
        ScanTable.of(
            problem, Basis.grid(problem), sigmas(problem, unbiased.time(), rates), Progress.NONE);
    return outcome(
        table,
        unbiased,
        summary,
        fit.notes(),
        () -> Chapter.checksums(List.of(ModelFile.folder(folder).resolve(ModelFile.MODEL_FILE))));
  }

  private static Outcome outcome(
      ScanTable table,
      PassageTimes.From unbiased,
      Summary summary,
      Notes notes,
      Supplier<Map<String, String>> checksums) {
    Problem problem = table.problem();
    Units units = problem.model().units();
    double slope = slopeAtZero(problem, Fields.max(unbiased.field()));
    summary
        .row("Target probability", Words.number(problem.targetProbability(), 5))
        .row(
            "Slope of lambda at 0", Words.number(slope, 6) + ", the mean state cost without a bias")
        .row("Passage time, unbiased", units.describeTime(unbiased.time()))
        .row("Units", units.timeName() + " and " + units.energyName())
        .line("")
        .table(table.columns())
        .put("target", problem.target().text())
        .put("target_probability", problem.targetProbability())
        .put("slope_at_zero", slope)
        .put("mfpt_unbiased", unbiased.time())
        .put("scan", table.columns());
    return Outcome.of(
            summary,
            notes,
            (file, force) ->
                new Outputs()
                    .add(
                        file,
                        out -> TableWriter.write(out, TableWriter.isCsv(file), table.columns()))
                    .writeFiles(force))
        .with(() -> table.chapter(unbiased.time(), notes.warnings(), checksums.get()));
  }

  private static double[] sigmas(Problem problem, double unbiased, List<String> rates) {
    if (rates.size() > MOST_ROWS) {
      throw new InputException(Setting.SIGMAS + " takes up to " + MOST_ROWS + " rates");
    }
    return rates.isEmpty()
        ? usual(problem, unbiased)
        : rates.stream().mapToDouble(rate -> Strength.reachable(rate, problem)).toArray();
  }

  private static double[] usual(Problem problem, double unbiased) {
    double scale = problem.controlWeight() / Fields.dot(problem.cost(), problem.generator().mass());
    double high = Math.min(0.9 * problem.largestSigma(), 2 * scale / problem.diffusionTime());
    double low = Math.min(0.01 * high, 0.3 * scale / unbiased);
    return Fields.of(
        ROWS,
        k -> Double.parseDouble(Words.number(low * Math.pow(high / low, k / (ROWS - 1.0)), 2)));
  }

  /**
   * The paper's (4 lambda(h) - lambda(2h)) / 2h, on the grid basis, whose small rates are exact.
   */
  private static double slopeAtZero(Problem problem, double slowestTime) {
    Basis grid = Basis.grid(problem);
    double step = STEP / (slowestTime * Fields.max(problem.cost()));
    return (4 * grid.solve(step).lambda() - grid.solve(2 * step).lambda()) / (2 * step);
  }
}
