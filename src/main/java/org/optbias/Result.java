package org.optbias;

import java.nio.file.Path;
import java.util.List;
import org.optbias.internal.files.Json;
import org.optbias.internal.report.Outcome;

/** What a computation found, and the files that it can write. */
public sealed class Result
    permits CvRanking,
        Fit,
        FreeEnergySurface,
        Ladder,
        Mechanism,
        ObservedPassages,
        Rate,
        Scan,
        SimulatedPassages,
        Weights {
  private final Outcome outcome;

  Result(Outcome outcome) {
    this.outcome = outcome;
  }

  /** The summary that the command prints, without the warnings. */
  public final String summary() {
    return outcome.summary().text();
  }

  /** The summary as the command prints it in JSON. */
  public final String json() {
    return Json.text(outcome.summary().facts());
  }

  /**
   * The number under a key of the JSON summary, in the run's units; NaN where that has null.
   *
   * @throws IllegalArgumentException if the summary has no number under that key
   */
  public final double number(String key) {
    Object value = outcome.summary().facts().getOrDefault(key, key);
    if (value == null || value instanceof Number) {
      return value == null ? Double.NaN : ((Number) value).doubleValue();
    }
    throw new IllegalArgumentException("the summary has no number under " + key);
  }

  /** {@code sound}, or {@code doubtful} if there is any of the {@link #doubts}. */
  public final String verdict() {
    return outcome.caveats().verdict();
  }

  /** The reasons to distrust the result, each with what to do. */
  public final List<String> doubts() {
    return outcome.caveats().doubts();
  }

  /** The reasons to distrust the result, and the assumptions that it rests on. */
  public final List<String> warnings() {
    return outcome.warnings();
  }

  /**
   * Writes the result's file, or for a fit its folder. Nothing is left half written.
   *
   * @throws InputException if that would replace, or a folder holds, anything but unchanged output
   *     of optbias
   */
  public final void write(Path path) {
    outcome.writer().accept(path, false);
  }

  /**
   * Adds the result of a scan, a simulation or passages to {@code report.html} in a fit's folder.
   *
   * @throws InputException if the report was edited, or is that of another target
   * @throws IllegalStateException if this is any other result
   */
  public final void addToReport(Path fit) {
    outcome.addToReport(fit);
  }

  /**
   * Writes the result's page, which needs no other file.
   *
   * @param overwrite whether to replace a file that is not unchanged output of optbias
   * @throws IllegalStateException if the result draws nothing, as weights and a stored fit do not
   */
  public final void writeReport(Path file, boolean overwrite) {
    outcome.drawn().write(file, overwrite);
  }

  /**
   * Writes each figure of the result's page to a folder as SVG, with its numbers as CSV. Other
   * files in the folder are left alone.
   *
   * @param overwrite whether to replace a file that is not unchanged output of optbias
   * @throws IllegalStateException if the result draws nothing
   */
  public final void writeFigures(Path folder, boolean overwrite) {
    outcome.drawn().writeFigures(folder, overwrite);
  }

  /**
   * Sets the free energies, in the run's units, that figures written from now on span.
   *
   * @throws InputException unless the first is the lower
   * @throws IllegalStateException if the result draws nothing
   */
  public final void colorRange(double low, double high) {
    outcome.drawn().colourRange(low, high);
  }

  /** Sets the command line, or any other text, that a report gives as this result's origin. */
  public final void recordCommand(String command) {
    outcome.summary().command(command);
  }

  /** As {@link #write}, replacing whatever has the names of the result's files. */
  public final void overwrite(Path path) {
    outcome.writer().accept(path, true);
  }
}
