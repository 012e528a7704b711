package org.optbias.internal.command.cvs;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.optbias.internal.candidates.Ranking;
import org.optbias.internal.control.Problem;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.fit.Transits;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Units;
import org.optbias.internal.report.ModelRows;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.report.Report;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** A ranking of columns as text, JSON and files. */
public final class CvsJob {
  private CvsJob() {}

  /** The summary and the files of a ranking, given the checksums of the inputs. */
  public static Outcome outcome(Ranking ranking, Supplier<Map<String, String>> checksums) {
    Summary summary = summary(ranking);
    Report report =
        Report.of(
            title(ranking),
            summary,
            () -> CvsChapter.of(ranking, conclusion(ranking), checksums.get()));
    return Outcome.of(
            summary,
            new Notes(ranking.caveats()),
            (folder, force) -> {
              ModelFile.checkApart(folder);
              report
                  .addTo(new Outputs(), folder)
                  .add(folder.resolve("summary.json"), out -> Json.write(out, summary.facts()))
                  .writeFolder(folder, force);
            })
        .with(report);
  }

  private static String title(Ranking ranking) {
    return "Missing CVs on the way to " + ranking.estimate().problem().target().text();
  }

  private static Summary summary(Ranking ranking) {
    Problem problem = ranking.estimate().problem();
    Units units = problem.model().units();
    Summary summary = new Summary().line(title(ranking));
    ModelRows.add(summary, ranking.estimate());
    summary
        .row("Start", problem.model().grid().describe(problem.start()))
        .row(
            "Model's passage time",
            units.describeTime(ranking.time().value(), ranking.time().error()))
        .put("target", problem.target().text())
        .put("start", problem.start())
        .putWithError("mfpt_unbiased", ranking.time())
        .put("mfpt_unbiased_range", ranking.range().ends());
    ModelRows.addTransits(summary, ranking.range().transits());
    if (!ranking.candidates().isEmpty()) {
      summary.line("").row("With the column", "the time grows by a factor of");
    }
    for (Ranking.Candidate own : ranking.candidates()) {
      summary.row(
          own.name(),
          String.format(
                  Locale.ROOT,
                  "%.2f +- %.2f",
                  own.ratio().value(),
                  Math.max(0.01, own.ratio().error()))
              + (own.helps()
                  ? ", to " + units.describeTime(ranking.time().value() * own.ratio().value())
                  : ""));
    }
    if (!ranking.skipped().isEmpty()) {
      summary.row(
          "Skipped",
          Words.list(
              ranking.skipped().entrySet().stream()
                  .map(own -> own.getKey() + " (" + own.getValue() + ")")
                  .toList()));
    }
    String conclusion = conclusion(ranking);
    return summary
        .line("")
        .line(conclusion)
        .put(
            "candidates",
            ranking.candidates().stream()
                .map(
                    own ->
                        Json.object(
                            "name",
                            own.name(),
                            "ratio",
                            own.ratio().value(),
                            "ratio_error",
                            own.ratio().error(),
                            "helps",
                            own.helps()))
                .toList())
        .put(
            "skipped",
            ranking.skipped().entrySet().stream()
                .map(own -> Json.object("name", own.getKey(), "reason", own.getValue()))
                .toList())
        .put("conclusion", conclusion);
  }

  private static String conclusion(Ranking ranking) {
    Transits transits = ranking.range().transits();
    List<String> cvs =
        new ArrayList<>(Axis.names(ranking.estimate().problem().model().grid().axes()));
    Optional<Ranking.Candidate> best =
        ranking.candidates().stream().filter(Ranking.Candidate::helps).findFirst();
    if (best.isPresent()) {
      cvs.add(best.get().name());
      return "The model misses "
          + best.get().name()
          + ". Bias it in the next run"
          + (cvs.size() <= Limits.MODEL_CVS
              ? ", or fit this one with " + Setting.CV.with(String.join(",", cvs)) + "."
              : ", in place of the CV that matters least.");
    }
    String none =
        ranking.candidates().isEmpty()
            ? "The run prints no other column to try"
            : "No printed column helps";
    return none
        + (transits == null || !(transits.fails() || transits.passes())
            ? "."
            : transits.fails()
                ? ", but the check on transits fails: what slows the run is not printed."
                : ", and the model passes the check on transits.");
  }
}
