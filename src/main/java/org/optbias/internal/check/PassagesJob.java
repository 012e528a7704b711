package org.optbias.internal.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.optbias.internal.dynamics.ClockFactor;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Units;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.Figure;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.report.Sheet;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/**
 * Real first passages against the model's prediction, and the unbiased time that they calibrate.
 */
public final class PassagesJob {
  /** The clock factors count as different if the test's p-value is below this. */
  private static final double SIGNIFICANCE = 0.05;

  private final ModelFile fit;
  private final Units units;
  private final List<RealEnsemble> ensembles;
  private final Notes notes;
  private final Summary summary = new Summary();

  private PassagesJob(ModelFile fit, List<RealEnsemble> ensembles, Notes notes) {
    this.fit = fit;
    this.ensembles = ensembles;
    this.notes = notes;
    units = fit.model().units();
  }

  /**
   * Compares runs with a fit.
   *
   * @param grids the biases that the runs may have felt; none to look for them
   */
  public static Outcome run(
      Path folder, List<Path> runs, List<Path> grids, boolean unbiased, Progress progress) {
    Notes notes = new Notes();
    ModelFile fit = ModelFile.read(folder);
    FeltBias felt = unbiased ? null : new FeltBias(fit, ModelFile.folder(folder), grids, notes);
    return new PassagesJob(fit, RealRuns.read(fit, runs, felt, notes, progress), notes).compare();
  }

  private Outcome compare() {
    summary.line("Real passages to " + fit.target().text());
    fit.describe(summary);
    List<Object> facts = new ArrayList<>();
    ensembles.forEach(ensemble -> facts.add(describe(ensemble)));
    RealEnsemble gentlest = ensembles.get(0);
    PassageSummary.put(
        summary,
        gentlest.passages(),
        ensembles.stream().mapToInt(ensemble -> ensemble.runs().size()).sum(),
        ensembles.stream().mapToInt(ensemble -> ensemble.passages().arrivals()).sum());
    summary.put("mfpt_predicted", gentlest.meanPrediction());
    String calibrated = calibrate();
    summary.put("ensembles", facts);
    return Outcome.of(
            summary,
            notes,
            (file, force) ->
                new Outputs().add(file, Outputs.Content.of(table().csv())).writeFiles(force))
        .with(() -> chapter(calibrated));
  }

  private Chapter chapter(String calibrated) {
    List<String> verdict = new ArrayList<>();
    List<Figure> figures = new ArrayList<>();
    Set<Path> files = new LinkedHashSet<>();
    for (RealEnsemble ensemble : ensembles) {
      FirstPassages passages = ensemble.passages();
      verdict.add(
          Words.count(passages.count(), "real run")
              + " "
              + ensemble.name()
              + (passages.arrivals() == 0
                  ? " never arrived"
                  : " took " + units.describeTime(passages.mean(), passages.error()))
              + (ensemble.clock().factor() > 0
                  ? ", " + Words.number(ensemble.clock().factor(), 2) + " times the prediction."
                  : "."));
      figures.add(
          SurvivalFigure.of(
              "Survival " + ensemble.name(),
              passages,
              "exponential of the same mean",
              passages.mean(),
              units));
      Optional.ofNullable(ensemble.grid()).ifPresent(grid -> files.add(grid.file()));
      ensemble.runs().forEach(run -> files.add(run.file()));
    }
    verdict.add("The calibrated passage time without a bias is " + calibrated + ".");
    return new Chapter(
        "passages",
        "Real passages",
        verdict,
        Stream.concat(notes.warnings().stream(), notes.remarks().stream()).toList(),
        figures,
        Chapter.checksums(files));
  }

  private Object describe(RealEnsemble ensemble) {
    FirstPassages passages = ensemble.passages();
    ClockFactor clock = ensemble.clock();
    PassageSummary.describe(summary.line("").line("Runs " + ensemble.name()), passages, units);
    if (clock.factor() > 0) {
      summary
          .row("Predicted", units.describeTime(ensemble.meanPrediction()))
          .row("Clock factor", Words.plusMinus(clock.factor(), clock.error()));
    }
    return Json.object(
        "bias", Optional.ofNullable(ensemble.grid()).map(BiasGrid::file).orElse(null),
        "trajectories", passages.count(),
        "censored", passages.count() - passages.arrivals(),
        "mfpt", passages.mean(),
        "mfpt_error", passages.error(),
        "mfpt_predicted", ensemble.meanPrediction(),
        "exponential_p_value", passages.exponentialPValue(),
        "clock_factor", clock.factor(),
        "clock_factor_error", clock.error());
  }

  /** Adds the calibrated time to the summary, and returns it in words. */
  private String calibrate() {
    List<ClockFactor> factors =
        ensembles.stream().map(RealEnsemble::clock).filter(clock -> clock.factor() > 0).toList();
    double constancy = factors.size() < 2 ? Double.NaN : ClockFactor.constancyPValue(factors);
    ClockFactor clock =
        factors.isEmpty()
            ? ClockFactor.UNKNOWN
            : constancy < SIGNIFICANCE ? factors.get(0) : ClockFactor.pooled(factors);
    double model = fit.problem(fit.model()).passageTimes().at(fit.start());
    // Unbiased runs cross the barrier's top themselves, so the model's error cancels.
    boolean biased = ensembles.get(0).grid() != null;
    double relative = biased && fit.relativeError() > 0 ? fit.relativeError() : 0;
    summary
        .line("")
        .line("Passage time without a bias, from " + fit.model().grid().describe(fit.start()))
        .row("Model", units.describeTime(model, model * fit.relativeError()));
    if (factors.size() > 1) {
      summary.row(
          "Clock factor",
          Words.plusMinus(clock.factor(), clock.error())
              + (constancy < SIGNIFICANCE
                  ? ", of the gentlest bias"
                  : ", pooled, since the ensembles agree"));
    }
    String calibrated =
        factors.isEmpty()
            ? "unknown"
            : units.describeTime(clock.calibrated(model), clock.calibratedError(model, relative));
    summary
        .row("Calibrated", calibrated)
        .put("clock_factor", clock.factor())
        .put("clock_factor_error", clock.error())
        .put("clock_factor_p_value", constancy)
        .put("mfpt_unbiased", clock.calibrated(model))
        .put("mfpt_unbiased_error", clock.calibratedError(model, relative))
        .put("mfpt_unbiased_model", model);
    if (constancy < SIGNIFICANCE) {
      notes.warn(
          "The clock factor is not constant: from the gentlest bias to the strongest it is "
              + Words.list(
                  factors.stream().map(one -> Words.plusMinus(one.factor(), one.error())).toList())
              + ". That points to inertia, or to a slow motion that the CVs miss. The gentlest bias"
              + " is the one to trust, and the result uses it alone.");
    } else if (factors.size() == 1 && biased) {
      notes.remark(
          "One ensemble cannot show whether the clock factor is constant. Add one under a gentler"
              + " bias.");
    }
    if (biased) {
      notes.remark(
          "Passages test only the start basin and its flank, never F or D at the barrier's top. So"
              + " the model's own error of "
              + Words.percent(relative)
              + " stays whole in the calibrated time.");
    }
    return calibrated;
  }

  private Sheet table() {
    Sheet sheet = new Sheet("file", "bias", "time", "censored", "predicted");
    for (RealEnsemble ensemble : ensembles) {
      String bias =
          Optional.ofNullable(ensemble.grid()).map(grid -> grid.file().toString()).orElse("");
      for (int k = 0; k < ensemble.runs().size(); k++) {
        RealPassage run = ensemble.runs().get(k);
        sheet.add(
            run.file().toString(),
            bias,
            run.time(),
            run.censored() ? 1 : 0,
            ensemble.predicted()[k]);
      }
    }
    return sheet;
  }
}
