package org.optbias;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import org.optbias.internal.command.paper.PaperJob;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Threads;

/**
 * The settings of the paper's numerical studies. Each setter changes this object and returns it.
 */
public final class Paper {
  private final List<String> studies;
  private final Map<String, Run> runs = new LinkedHashMap<>();
  private boolean quick;
  private long seed = 1;
  private int threads;
  private Progress progress = Progress.NONE;

  private Paper(List<String> studies) {
    this.studies = studies;
  }

  /** The named studies, or all if none is named. */
  public static Paper studies(String... names) {
    return new Paper(List.of(names));
  }

  /** Whether to use fewer samples, draws and settings than the paper. */
  public Paper quick(boolean fewer) {
    quick = fewer;
    return this;
  }

  /** The seed of all draws. */
  public Paper seed(long value) {
    seed = value;
    return this;
  }

  /** The number of threads; by default all cores. Results do not depend on it. */
  public Paper threads(int count) {
    threads = Threads.checked(count);
    return this;
  }

  /** Receives the name of each study and the share of the studies that is done. */
  public Paper onProgress(ObjDoubleConsumer<String> listener) {
    progress = listener::accept;
    return this;
  }

  /**
   * A metadynamics run of alanine dipeptide in water, with the CVs phi and psi and their
   * projections.
   */
  public Paper metadynamics(Run run) {
    runs.put("metadynamics", run);
    return this;
  }

  /** An unbiased run of the same kind, to compare with. */
  public Paper unbiased(Run run) {
    runs.put("unbiased", run);
    return this;
  }

  /** Runs the studies. The result writes a folder of tables and pictures. */
  public Result run() {
    Map<String, RunSettings> files = new LinkedHashMap<>();
    runs.forEach((name, run) -> files.put(name, run.settings()));
    return new Result(
        Threads.run(threads, () -> PaperJob.run(studies, quick, seed, files, progress)));
  }
}
