package org.optbias.internal.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.Result;
import picocli.CommandLine.Option;

/** The options of every command that draws. */
class FigureOptions {
  @Option(
      names = "--figures",
      paramLabel = "DIR",
      description = "Also write each figure to this folder as SVG, with its numbers as CSV.")
  @Nullable Path folder;

  /** Refuses what can be refused before the work. */
  void check() {
    if (folder != null && Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new InputException(folder + ": is a file, and --figures needs a folder");
    }
  }

  /** Tells a result how to draw. This comes before its page is written. */
  void apply(Result result, Terminal terminal) {
    result.recordCommand(terminal.command());
  }

  /** Writes the figures if they were asked for, and returns a line that says so, or nothing. */
  final String write(Result result, CommonOptions common) {
    if (folder == null) {
      return "";
    }
    result.writeFigures(folder, common.force);
    return "Wrote the figures as SVG and CSV to " + folder + ".\n";
  }
}
