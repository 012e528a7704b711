package org.optbias.internal.job;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import org.optbias.internal.io.Conditions;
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
 */
public record Outcome(Summary summary, List<String> warnings, BiConsumer<Path, Boolean> writer) {
  /** Closes a summary with the notes. */
  public static Outcome of(Summary summary, Notes notes, BiConsumer<Path, Boolean> writer) {
    return new Outcome(summary.close(notes), notes.warnings(), writer);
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
