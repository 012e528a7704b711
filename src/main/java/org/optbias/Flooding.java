package org.optbias;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ObjDoubleConsumer;
import org.optbias.internal.command.flood.FloodJob;
import org.optbias.internal.files.ScratchFolder;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Threads;

/**
 * The settings of a ladder of flooding biases. Each setter changes this object and returns it.
 *
 * <pre>{@code
 * Flooding.of(Path.of("out")).passageTimes("20ps", "80ps", "320ps").run().write(Path.of("ladder"));
 * }</pre>
 */
public final class Flooding {
  private final BiFunction<List<String>, Progress, FloodJob.Written> job;
  private List<String> passageTimes = List.of();
  private Work work = Work.DEFAULT;

  private Flooding(BiFunction<List<String>, Progress, FloodJob.Written> job) {
    this.job = job;
  }

  /** A ladder on the model in a fit's folder. The fit's own bias plays no part. */
  public static Flooding of(Path fit) {
    return new Flooding((times, progress) -> FloodJob.run(fit, times, progress));
  }

  /** A ladder on the model of a fit, which need not have been written. */
  public static Flooding of(Fit fit) {
    Path folder = fit.saved().folder();
    return folder != null
        ? of(folder)
        : new Flooding(
            (times, progress) -> {
              try (ScratchFolder scratch = new ScratchFolder()) {
                fit.write(scratch.path());
                return FloodJob.run(scratch.path(), times, progress);
              }
            });
  }

  /**
   * The model's mean passage time on each rung, such as {@code 10ps} or a bare number in the run's
   * units. By default there are three, a factor of about 4 apart.
   */
  public Flooding passageTimes(String... times) {
    passageTimes = List.of(times);
    return this;
  }

  /** The number of threads; by default all cores. Results do not depend on it. */
  public Flooding threads(int count) {
    work = new Work(Threads.checked(count), work.listener());
    return this;
  }

  /** Receives the name of each long task and the share of the job that is done. */
  public Flooding onProgress(ObjDoubleConsumer<String> listener) {
    work = new Work(work.threads(), listener);
    return this;
  }

  /**
   * Tunes the rungs.
   *
   * @throws InputException if the barrier is too low to flood, or a passage time is out of reach
   */
  public Ladder run() {
    return new Ladder(work.run(progress -> job.apply(passageTimes, progress)));
  }
}
