package org.optbias.internal.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.Result;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.report.Report;
import org.optbias.internal.support.Words;

/** Where commands print: results to standard output, and all else to standard error. */
final class Terminal {
  private final String command;
  private final PrintWriter out;
  private final PrintWriter err;
  private final @Nullable ProgressBar bar;

  Terminal(String[] args, PrintWriter out, PrintWriter err, boolean showProgress) {
    command =
        "optbias " + Arrays.stream(args).map(Words::forShell).collect(Collectors.joining(" "));
    this.out = out;
    this.err = err;
    bar = showProgress ? new ProgressBar(err) : null;
  }

  Optional<ProgressBar> progress() {
    return Optional.ofNullable(bar);
  }

  /** The command line, as a shell takes it. */
  String command() {
    return command;
  }

  void print(String text) {
    out.print(text);
  }

  /** Prints a line on standard error. */
  void tell(String line) {
    progress().ifPresent(ProgressBar::clear);
    err.println(plain(line));
    err.flush();
  }

  /**
   * Adds a result to a fit's report, and returns a line that says so. A failure is only a warning.
   */
  String addToReport(Result result, Path fit) {
    result.recordCommand(command);
    try {
      result.addToReport(fit);
      return "Added this to " + ModelFile.folder(fit).resolve(Report.FILE) + ".";
    } catch (InputException e) {
      tell("warning: " + e.getMessage());
      return "";
    }
  }

  /** Prints a result: as JSON alone, or as text with closing lines. */
  @SuppressWarnings("SystemConsoleNull") // The launcher asks newer JVMs for this behaviour.
  void report(Result result, boolean json, String closing) {
    progress().ifPresent(ProgressBar::clear);
    out.print(
        json
            ? result.json()
            : plain(result.summary() + (closing.isEmpty() ? "" : "\n" + closing + "\n")));
    out.flush();
    // A person at a terminal has just read the doubts in the verdict.
    boolean read = !json && bar != null && System.console() != null;
    result.warnings().stream()
        .filter(warning -> !(read && result.doubts().contains(warning)))
        .forEach(warning -> err.println("warning: " + plain(warning)));
  }

  int fail(int status, String message, Throwable cause, boolean debug) {
    tell("error: " + message);
    if (debug) {
      cause.printStackTrace(err);
    }
    return status;
  }

  /** Keeps control characters in users' names from reaching the terminal. */
  private static String plain(String text) {
    return text.replaceAll("[\\p{Cntrl}&&[^\n]]", "?");
  }
}
