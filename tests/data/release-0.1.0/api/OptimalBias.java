package org.optbias;

import java.nio.file.Path;

public final class OptimalBias {
  OptimalBias() {}

  public static native OptimalBias toward(String a);

  public static native OptimalBias minimising(String a);

  public native OptimalBias cost(String a);

  public native OptimalBias eta(double a);

  public native OptimalBias basis(String a);

  public native OptimalBias basisSize(int a);

  public native OptimalBias bandwidth(double a);

  public native OptimalBias seed(long a);

  public native OptimalBias projections(boolean a);

  public native OptimalBias atTemperature(double a, String b);

  public native OptimalBias passageTime(String a);

  public native OptimalBias speedup(double a);

  public native OptimalBias sigma(String a);

  public native OptimalBias start(double... a);

  public native OptimalBias diffusion(double... a);

  public native OptimalBias bins(int... a);

  public native OptimalBias range(double[] a, double[] b);

  public native OptimalBias label(String a);

  public native Fit fit(Run a);

  public native Result scan(Run a, String... b);

  public native Server server(Run a, Path b);
}
