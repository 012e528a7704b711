package org.optbias;

import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import org.optbias.internal.support.JobProgress;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Threads;

/**
 * How a job is run.
 *
 * @param threads the number of threads; 0 for all cores
 * @param listener receives the task and the share of the whole job that is done
 */
record Work(int threads, ObjDoubleConsumer<String> listener) {
  static final Work DEFAULT = new Work(0, (task, share) -> {});

  <T> T run(Function<Progress, T> job) {
    JobProgress progress = new JobProgress(listener);
    T result = Threads.run(threads, () -> job.apply(progress));
    progress.finish();
    return result;
  }
}
