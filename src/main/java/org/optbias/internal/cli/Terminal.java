package org.optbias.internal.cli;

import java.io.PrintWriter;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.Result;

/** Where commands print: results to standard output, and all else to standard error. */
final class Terminal {
  private final PrintWriter out;
  private final PrintWriter err;
  private final @Nullable ProgressBar bar;

  Terminal(PrintWriter out, PrintWriter err, boolean showProgress) {
    this.out = out;
    this.err = err;
    bar = showProgress ? new ProgressBar(err) : null;
  }

  Optional<ProgressBar> progress() {
    return Optional.ofNullable(bar);
  }

  /** Prints a result: as JSON alone, or as text with closing lines. */
  void report(Result result, boolean json, String closing) {
    progress().ifPresent(ProgressBar::clear);
    out.print(
        json
            ? result.json()
            : plain(result.summary() + (closing.isEmpty() ? "" : "\n" + closing + "\n")));
    out.flush();
    result.warnings().forEach(warning -> err.println("warning: " + plain(warning)));
  }

  int fail(int status, String message, Throwable cause, boolean debug) {
    progress().ifPresent(ProgressBar::clear);
    err.println("error: " + plain(message));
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
