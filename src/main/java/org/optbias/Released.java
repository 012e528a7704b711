package org.optbias;

/**
 * The signatures of released methods that now return a kind of {@link Result}. A class that
 * implements them keeps the old signature too, so that compiled programs go on working.
 */
final class Released {
  private Released() {}

  interface Reweights {
    Result reweight();

    Result reweightFromHills();
  }

  interface Estimates {
    Result of(Run run);
  }

  interface Runs {
    Result run();
  }
}
