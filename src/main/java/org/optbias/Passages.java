package org.optbias;

import java.nio.file.Path;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.command.passages.PassagesJob;
import org.optbias.internal.passage.GivenFit;

/**
 * The settings of a comparison of real first passages with a fit. Each setter changes this object
 * and returns it.
 */
public final class Passages implements Released.Runs {
  private final Supplier<GivenFit> fit;
  private final List<Path> runs;
  private List<Path> grids = List.of();
  private boolean unbiased;
  private @Nullable String wanted;
  private Work work = Work.DEFAULT;

  private Passages(Supplier<GivenFit> fit, Path... runs) {
    if (runs.length == 0) {
      throw new InputException("give the runs' COLVAR files, or the folder of their ensemble");
    }
    this.fit = fit;
    this.runs = List.of(runs);
  }

  /**
   * A fit's folder, and the COLVAR files of runs under a fixed bias or the folders that hold them.
   */
  public static Passages of(Path fit, Path... runs) {
    return new Passages(() -> GivenFit.read(fit), runs);
  }

  /** As {@link #of(Path, Path...)}, for a fit in memory. */
  public static Passages of(Fit fit, Path... runs) {
    return new Passages(() -> GivenFit.of(fit.saved()), runs);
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

  /** The real passage time that is wanted, such as {@code 10ps}; by default the fit's own. */
  public Passages passageTime(String time) {
    wanted = time;
    return this;
  }

  /** Receives the name of each long task and the share of the job that is done. */
  public Passages onProgress(ObjDoubleConsumer<String> listener) {
    work = new Work(0, listener);
    return this;
  }

  /**
   * Reads the runs and calibrates the unbiased passage time. The result writes a CSV table of the
   * passages.
   *
   * @throws InputException if the files cannot be used
   */
  @Override
  public ObservedPassages run() {
    return new ObservedPassages(
        work.run(progress -> PassagesJob.run(fit.get(), runs, grids, unbiased, wanted, progress)));
  }
}
