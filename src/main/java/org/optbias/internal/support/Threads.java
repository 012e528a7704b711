package org.optbias.internal.support;

import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/** Runs a job's parallel loops on a chosen number of threads, until its caller is interrupted. */
public final class Threads {
  private static final int MOST = 4096;

  private Threads() {}

  /** A thread of one job. */
  private static final class Worker extends ForkJoinWorkerThread {
    private final AtomicBoolean cancelled;

    Worker(ForkJoinPool pool, AtomicBoolean cancelled) {
      super(pool);
      this.cancelled = cancelled;
    }
  }

  /** The count, if it is a possible one. */
  public static int checked(int count) {
    return Limits.counted("threads", count, MOST);
  }

  /**
   * Starts work that the job needs later. It runs at once if a thread is idle, or else on demand.
   */
  public static <T> Supplier<T> ahead(Supplier<T> work) {
    return ForkJoinTask.adapt((Callable<T>) work::get).fork()::join;
  }

  /** Work that is done when it is first needed, if ever, and then kept. */
  public static <T> Supplier<T> once(Supplier<T> work) {
    AtomicReference<T> result = new AtomicReference<>();
    // Two threads may both do it. A lock could deadlock a pool whose threads help each other.
    return () -> result.updateAndGet(known -> known == null ? work.get() : known);
  }

  /** Ends the job if its caller was interrupted. Long loops call this every few milliseconds. */
  public static void stopIfCancelled() {
    if (Thread.currentThread() instanceof Worker worker && worker.cancelled.get()) {
      throw new CancellationException();
    }
  }

  /**
   * Runs the job; a count of 0 means all cores.
   *
   * @throws CancellationException if this thread is interrupted, which it then still is
   */
  public static <T> T run(int count, Supplier<T> job) {
    AtomicBoolean cancelled = new AtomicBoolean();
    ForkJoinPool pool =
        new ForkJoinPool(
            count == 0 ? Runtime.getRuntime().availableProcessors() : count,
            owner -> new Worker(owner, cancelled),
            null,
            false);
    try {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      // Unlike a task's own join, this wait never runs the job on the calling thread.
      return CompletableFuture.supplyAsync(job, pool).get();
    } catch (InterruptedException e) {
      cancelled.set(true);
      Thread.currentThread().interrupt();
      throw new CancellationException("the work was interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new CompletionException(e);
    } finally {
      pool.shutdown();
    }
  }
}
