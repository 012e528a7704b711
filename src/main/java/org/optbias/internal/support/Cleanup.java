package org.optbias.internal.support;

/** Work that is done on closing, or before that if a signal ends the process. */
public final class Cleanup implements AutoCloseable {
  private final Runnable work;
  private final Thread hook;

  /** The work may be done twice, and from another thread. */
  public Cleanup(Runnable work) {
    this.work = work;
    hook = new Thread(work);
    try {
      Runtime.getRuntime().addShutdownHook(hook);
    } catch (IllegalStateException exiting) {
      // A server writes its last fit while the process ends, and the process waits for that.
    }
  }

  @Override
  public void close() {
    work.run();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException exiting) {
      // The hook finds nothing left to do.
    }
  }
}
