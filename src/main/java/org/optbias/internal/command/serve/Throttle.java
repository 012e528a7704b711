package org.optbias.internal.command.serve;

/**
 * Spaces out work that is repeated, so that it takes a bounded share of the time however large it
 * grows.
 */
final class Throttle {
  private final long leastNanos;
  private final int rest;
  private long next = System.nanoTime();

  /**
   * After each run comes a pause of that many seconds, or that many times the run, whichever is
   * longer.
   */
  Throttle(double seconds, int rest) {
    leastNanos = (long) (seconds * 1e9);
    this.rest = rest;
  }

  boolean isDue() {
    return System.nanoTime() - next >= 0;
  }

  void run(Runnable work) {
    long start = System.nanoTime();
    try {
      work.run();
    } finally {
      long end = System.nanoTime();
      next = end + Math.max(leastNanos, rest * (end - start));
    }
  }
}
