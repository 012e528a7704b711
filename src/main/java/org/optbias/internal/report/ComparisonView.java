package org.optbias.internal.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.optbias.Measurement;
import org.optbias.internal.dynamics.ClockFactor;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.files.Json;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Units;
import org.optbias.internal.passage.BiasGrid;
import org.optbias.internal.passage.Comparison;
import org.optbias.internal.passage.Correction;
import org.optbias.internal.passage.RealEnsemble;
import org.optbias.internal.passage.RealPassage;
import org.optbias.internal.plot.Figure;
import org.optbias.internal.plot.Sheet;
import org.optbias.internal.support.Caveats;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** Real passages against a model, as text, as JSON, as a table and as a part of the report. */
public final class ComparisonView {
  private ComparisonView() {}

  /** The lines and the keys. */
  public static Summary summary(Comparison result) {
    ModelFile fit = result.fit();
    Units units = fit.model().units();
    List<RealEnsemble> ensembles = result.ensembles();
    Summary summary = new Summary().line("Real passages to " + fit.target().text());
    fit.describe(summary);
    List<Object> facts = new ArrayList<>();
    ensembles.forEach(ensemble -> facts.add(describe(summary, ensemble, units)));
    PassageSummary.put(
        summary,
        result.gentlest().passages(),
        ensembles.stream().mapToInt(ensemble -> ensemble.runs().size()).sum(),
        ensembles.stream().mapToInt(ensemble -> ensemble.passages().arrivals()).sum());
    ClockFactor clock = result.clock();
    summary
        .line("")
        .line("Passage time without a bias, from " + fit.model().grid().describe(fit.start()))
        .row(
            "Model",
            units.describeTime(result.modelTime(), result.modelTime() * fit.relativeError()));
    if (result.factors().size() > 1) {
      summary.row(
          "Clock factor",
          Words.plusMinus(clock.factor(), clock.error())
              + (result.drifts()
                  ? ", of the gentlest bias"
                  : ", pooled, since the ensembles agree"));
    }
    summary.row("Calibrated", calibrated(result));
    result.correction().ifPresent(correction -> summary.line("").line(advice(correction, units)));
    return summary
        .put("passage_time_wanted", result.correction().map(Correction::wanted).orElse(null))
        .put("passage_time_suggested", result.correction().map(Correction::asked).orElse(null))
        .put("mfpt_predicted", result.gentlest().meanPrediction())
        .put("clock_factor", clock.factor())
        .put("clock_factor_error", clock.error())
        .put("clock_factor_p_value", result.constancy())
        .putWithError("mfpt_unbiased", result.calibrated())
        .put("mfpt_unbiased_model", result.modelTime())
        .put("ensembles", facts);
  }

  private static String advice(Correction correction, Units units) {
    String wanted = units.describeTime(correction.wanted());
    return Double.isNaN(correction.asked())
        ? "No bias on this model gives real passages of " + wanted + "."
        : "For real passages of "
            + wanted
            + ", fit with "
            + Setting.PASSAGE_TIME.with(
                Words.number(correction.asked())
                    + (units.timeName().matches("[a-z]s") ? units.timeName() : ""))
            + ".";
  }

  private static String calibrated(Comparison result) {
    Measurement time = result.calibrated();
    return result.factors().isEmpty()
        ? "unknown"
        : result.fit().model().units().describeTime(time.value(), time.error());
  }

  private static Object describe(Summary summary, RealEnsemble ensemble, Units units) {
    FirstPassages passages = ensemble.passages();
    ClockFactor clock = ensemble.clock();
    PassageSummary.describe(summary.line("").line("Runs " + ensemble.name()), passages, units);
    if (clock.factor() > 0) {
      summary
          .row("Predicted", units.describeTime(ensemble.meanPrediction()))
          .row("Clock factor", Words.plusMinus(clock.factor(), clock.error()));
    }
    return Json.object(
        "bias", Optional.ofNullable(ensemble.grid()).map(BiasGrid::name).orElse(null),
        "trajectories", passages.count(),
        "censored", passages.count() - passages.arrivals(),
        "mfpt", passages.mean(),
        "mfpt_error", passages.error(),
        "mfpt_predicted", ensemble.meanPrediction(),
        "exponential_p_value", passages.exponentialPValue(),
        "clock_factor", clock.factor(),
        "clock_factor_error", clock.error());
  }

  /** The part of the report. */
  public static Chapter chapter(Comparison result, Caveats caveats) {
    Units units = result.fit().model().units();
    List<String> verdict = new ArrayList<>();
    List<Figure> figures = new ArrayList<>();
    Set<Path> files = new LinkedHashSet<>();
    for (RealEnsemble ensemble : result.ensembles()) {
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
      Optional.ofNullable(ensemble.grid()).map(BiasGrid::file).ifPresent(files::add);
      ensemble.runs().forEach(run -> files.add(run.file()));
    }
    verdict.add("The calibrated passage time without a bias is " + calibrated(result) + ".");
    return new Chapter(
        "passages",
        "Real passages",
        verdict,
        Stream.concat(caveats.warnings().stream(), caveats.remarks().stream()).toList(),
        figures,
        Chapter.checksums(files));
  }

  /** One row for each run. */
  public static Sheet table(Comparison result) {
    Sheet sheet = new Sheet("file", "bias", "time", "censored", "predicted");
    for (RealEnsemble ensemble : result.ensembles()) {
      String bias = Optional.ofNullable(ensemble.grid()).map(BiasGrid::name).orElse("");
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
