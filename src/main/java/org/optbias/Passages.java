package org.optbias;

import java.nio.file.Path;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.optbias.internal.check.PassagesJob;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Threads;

/**
 * The settings of a comparison of real first passages with a fit. Each setter changes this object
 * and returns it.
 */
public final class Passages {
  private final Path fit;
  private final List<Path> runs;
  private List<Path> grids = List.of();
  private boolean unbiased;
  private Progress progress = Progress.NONE;

  private Passages(Path fit, List<Path> runs) {
    this.fit = fit;
    this.runs = runs;
  }

  /**
   * A fit's folder, and the COLVAR files of runs under a fixed bias or the folders that hold them.
   */
  public static Passages of(Path fit, Path... runs) {
    if (runs.length == 0) {
      throw new InputException("give the runs' COLVAR files, or the folder of their ensemble");
    }
    return new Passages(fit, List.of(runs));
  }

  /**
   * The grids that the runs felt. By default a run's is the {@code bias.grid} in or just above its
   * folder, or else the fit's.
   */
  public Passages bias(Path... files) {
    grids = List.of(files);
    unbiased = false;
    return this;
  }

  /** Says that the runs felt no bias. */
  public Passages unbiased() {
    grids = List.of();
    unbiased = true;
    return this;
  }

  /** Receives the name of each long task and the share of it that is done. */
  public Passages onProgress(ObjDoubleConsumer<String> listener) {
    progress = listener::accept;
    return this;
  }

  /**
   * Reads the runs and calibrates the unbiased passage time. The result writes a CSV table of the
   * passages.
   *
   * @throws InputException if the files cannot be used
   */
  public Result run() {
    return new Result(Threads.run(0, () -> PassagesJob.run(fit, runs, grids, unbiased, progress)));
  }
}
