package org.optbias.internal.support;

/** Reports how far a long task has come. */
@FunctionalInterface
public interface Progress {
  /** Reports to nobody. */
  Progress NONE = (task, fraction) -> {};

  /** Called from any thread with the share of the task that is done, from 0 to 1. */
  void report(String task, double fraction);

  /** Starts the next stage of the job, which ends when that share of the job is done. */
  default void stage(String name, double end) {}
}
