package org.optbias.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.optbias.InputException;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.report.Report;
import org.optbias.internal.support.Words;

/** Says what is lost when a fit is written over another. */
final class EarlierFit {
  private EarlierFit() {}

  /** A sentence on the fit in a folder; empty if it holds none. */
  static Optional<String> describe(Path folder) {
    if (!Files.isRegularFile(folder.resolve(ModelFile.MODEL_FILE))) {
      return Optional.empty();
    }
    List<String> chapters = Report.addedChapters(folder);
    return Optional.of(
        "Replaced the earlier fit in "
            + folder
            + goal(folder.resolve("summary.json"))
            + (chapters.isEmpty()
                ? "."
                : ", and with it the report's chapters from "
                    + Words.list(chapters)
                    + ". Run those again for the new bias."));
  }

  private static String goal(Path file) {
    try {
      JsonValue summary = Json.parse(Files.readString(file), file.toString());
      return " (toward "
          + Words.quote(summary.get("target").text())
          + ", with a biased passage time of "
          + Words.number(summary.get("mfpt_biased").number())
          + " "
          + summary.get("time_unit").text()
          + ")";
    } catch (IOException | InputException missingOrEdited) {
      return "";
    }
  }
}
