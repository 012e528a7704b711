package org.optbias.internal.job;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Supplier;
import org.optbias.internal.text.Limits;

/** Runs a job's parallel loops on a chosen number of threads. */
public final class Threads {
  private static final int MOST = 4096;

  private Threads() {}

  /** The count, if it is a possible one. */
  public static int checked(int count) {
    return Limits.counted("threads", count, MOST);
  }

  /**
   * Starts work that the job needs later. It runs at once if a thread is idle, or else on demand.
   */
  static <T> Supplier<T> ahead(Supplier<T> work) {
    return ForkJoinTask.adapt((Callable<T>) work::get).fork()::join;
  }

  /** Runs the job; a count of 0 means all cores. */
  public static <T> T run(int count, Supplier<T> job) {
    if (count == 0) {
      return job.get();
    }
    ForkJoinPool pool = new ForkJoinPool(count);
    try {
      // Unlike a join, this wait never runs the job on the calling thread and its common pool.
      return CompletableFuture.supplyAsync(job, pool).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      pool.shutdown();
    }
  }
}
