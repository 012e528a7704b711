package org.optbias;

import java.nio.file.Path;

public final class Fit extends Result {
  Fit() {}

  public static native Result scan(Path a, String... b);

  public native double targetProbability();

  public native double mfptUnbiased();

  public native double mfptBiased();

  public native double sigma();

  public native double lambda();
}
