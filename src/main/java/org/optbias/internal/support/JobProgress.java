package org.optbias.internal.support;

import java.util.function.ObjDoubleConsumer;

/** Turns the progress of single tasks into that of a whole job, which only rises. */
public final class JobProgress implements Progress {
  /** How many tasks a stage has is not known, so each takes this share of what is left of it. */
  private static final double TASK_SHARE = 0.5;

  private final ObjDoubleConsumer<String> listener;
  private String task = "";
  private double done;
  private double taskStart;
  private double stageEnd = 1;
  private boolean staged;

  /** A job that reports to a listener. */
  public JobProgress(ObjDoubleConsumer<String> listener) {
    this.listener = listener;
  }

  @Override
  public synchronized void stage(String name, double end) {
    done = staged ? stageEnd : done;
    staged = true;
    stageEnd = Math.max(done, end);
    report(name, 0);
  }

  @Override
  public synchronized void report(String name, double fraction) {
    Threads.stopIfCancelled();
    if (!name.equals(task)) {
      task = name;
      taskStart = done;
    }
    done = Math.max(done, taskStart + TASK_SHARE * Math.min(1, fraction) * (stageEnd - taskStart));
    listener.accept(name, done);
  }

  /** Reports that the job is done. */
  public synchronized void finish() {
    listener.accept("done", 1);
  }
}
