package org.optbias.internal.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Units;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Caveats;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/**
 * What a job gives back.
 *
 * @param summary its text and JSON
 * @param caveats what the user must be told
 * @param writer writes its files to a path; the flag allows replacing the user's own
 * @param report its page and its figures; null if it draws nothing
 */
public record Outcome(
    Summary summary, Caveats caveats, BiConsumer<Path, Boolean> writer, @Nullable Report report) {

  /** The outcome of an estimate, whose summary opens with the verdict and closes with the notes. */
  public static Outcome of(Summary summary, Notes notes, BiConsumer<Path, Boolean> writer) {
    return withoutVerdict(summary.open(notes.caveats()), notes, writer);
  }

  /** The outcome of a job that estimates nothing. */
  public static Outcome withoutVerdict(
      Summary summary, Notes notes, BiConsumer<Path, Boolean> writer) {
    return new Outcome(summary.close(notes), notes.caveats(), writer, null);
  }

  /** The reasons to distrust it, and the assumptions that it rests on. */
  public List<String> warnings() {
    return caveats.warnings();
  }

  /** The same outcome, with a page and figures. */
  public Outcome with(Report drawn) {
    return new Outcome(summary, caveats, writer, drawn);
  }

  /** The same outcome, with a part for a fit's report. */
  public Outcome with(Supplier<Chapter> part) {
    return with(Report.sequel(summary, part));
  }

  /** The page and the figures. */
  public Report drawn() {
    if (report == null) {
      throw new IllegalStateException("this result has no figures");
    }
    return report;
  }

  /**
   * Adds this outcome's part to the report in a fit's folder, if that fit is of the same problem.
   */
  public void addToReport(Path fit) {
    if (report == null || !report.isSequel()) {
      throw new IllegalStateException("only a scan, a simulation and passages add to a report");
    }
    Path folder = ModelFile.folder(fit);
    JsonValue theirs = Json.read(folder.resolve("summary.json"));
    if (!Stream.of("target", "cvs", "kt")
        .allMatch(key -> Objects.equals(theirs.get(key).value(), summary.facts().get(key)))) {
      throw new InputException(
          folder
              + ": holds a fit with another target, other CVs or another temperature, so its report"
              + " is left as it is");
    }
    report.extend(folder);
  }

  /** Adds the facts that every job on samples reports. */
  public static void describeSamples(Summary summary, Samples samples, Conditions conditions) {
    describeConditions(summary, conditions);
    summary
        .row("CVs", Words.list(samples.axes().stream().map(Axis::describe).toList()))
        .row(
            "Samples",
            samples.count() + " (" + Math.round(samples.effectiveCount()) + " effective)")
        .put("cvs", Axis.names(samples.axes()))
        .put("samples", samples.count())
        .put("effective_samples", samples.effectiveCount());
  }

  public static void describeConditions(Summary summary, Conditions conditions) {
    Units units = conditions.units();
    summary
        .row(
            "Temperature",
            Double.isNaN(conditions.kt())
                ? "not given"
                : units.describeKt(conditions.kt()) + ", from " + conditions.source())
        .put("kt", conditions.kt())
        .put("energy_unit", units.energyName())
        .put("time_unit", units.timeName());
  }
}
