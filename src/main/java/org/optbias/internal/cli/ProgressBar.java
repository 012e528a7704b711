package org.optbias.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.ObjDoubleConsumer;

/** A one-line progress bar, which appears only once the work has taken a while. */
final class ProgressBar implements ObjDoubleConsumer<String> {
  private static final long DELAY_NANOS = 1_500_000_000L;
  private static final long INTERVAL_NANOS = 100_000_000L;
  private static final int WIDTH = 30;
  private static final int TASK_LENGTH = 40;

  private final PrintWriter err;
  private volatile long nextDraw = System.nanoTime() + DELAY_NANOS;
  private boolean drawn;

  ProgressBar(PrintWriter err) {
    this.err = err;
  }

  /** Whether standard error is a terminal. Java can tell that only of the other two streams. */
  static boolean isWanted() {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/2"))
          .toString()
          .matches("/dev/(pts/.*|tty.*)");
    } catch (IOException | UnsupportedOperationException e) {
      return Boolean.getBoolean("optbias.terminal");
    }
  }

  @Override
  public void accept(String task, double fraction) {
    if (System.nanoTime() - nextDraw >= 0) {
      draw(task, Math.max(0, Math.min(1, fraction)));
    }
  }

  private synchronized void draw(String task, double fraction) {
    nextDraw = System.nanoTime() + INTERVAL_NANOS;
    int filled = (int) (WIDTH * fraction);
    String name =
        task.substring(0, Math.min(task.length(), TASK_LENGTH)).replaceAll("\\p{Cntrl}", "?");
    err.print("\r[" + "#".repeat(filled) + " ".repeat(WIDTH - filled) + "] " + name + "\033[K");
    err.flush();
    drawn = true;
  }

  synchronized void clear() {
    if (drawn) {
      err.print("\r\033[K");
      err.flush();
      drawn = false;
    }
  }
}
