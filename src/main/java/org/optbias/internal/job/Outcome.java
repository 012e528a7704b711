package org.optbias.internal.job;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.io.Conditions;
import org.optbias.internal.io.Json;
import org.optbias.internal.io.JsonValue;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.Report;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.space.Axis;
import org.optbias.internal.space.Units;
import org.optbias.internal.text.Notes;
import org.optbias.internal.text.Summary;
import org.optbias.internal.text.Words;

/**
 * What a job gives back.
 *
 * @param summary its text and JSON
 * @param warnings reasons to distrust it
 * @param writer writes its files to a path; the flag allows replacing the user's own
 * @param chapter its part of a fit's report; null if it has none
 */
public record Outcome(
    Summary summary,
    List<String> warnings,
    BiConsumer<Path, Boolean> writer,
    @Nullable Supplier<Chapter> chapter) {

  /** Closes a summary with the notes. */
  public static Outcome of(Summary summary, Notes notes, BiConsumer<Path, Boolean> writer) {
    return new Outcome(summary.close(notes), notes.warnings(), writer, null);
  }

  /** The same outcome, with a part for the report. */
  public Outcome with(Supplier<Chapter> part) {
    return new Outcome(summary, warnings, writer, part);
  }

  /**
   * Adds this outcome's part to the report in a fit's folder, if that fit is of the same problem.
   */
  public void addToReport(Path fit) {
    if (chapter == null) {
      throw new IllegalStateException("only a scan, a simulation and passages add to a report");
    }
    Path folder = StoredFit.folder(fit);
    JsonValue theirs = Json.read(folder.resolve("summary.json"));
    if (!Stream.of("target", "cvs", "kt")
        .allMatch(key -> Objects.equals(theirs.get(key).value(), summary.facts().get(key)))) {
      throw new InputException(
          folder
              + ": holds a fit with another target, other CVs or another temperature, so its report"
              + " is left as it is");
    }
    Report.extend(folder, chapter.get(), summary);
  }

  /** Adds the facts that every job on samples reports. */
  static void describeSamples(Summary summary, Samples samples, Conditions conditions) {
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

  static void describeConditions(Summary summary, Conditions conditions) {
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
