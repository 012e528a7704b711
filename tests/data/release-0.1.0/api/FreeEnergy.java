package org.optbias;

public final class FreeEnergy {
  FreeEnergy() {}

  public static native FreeEnergy fromWeights();

  public static native FreeEnergy fromHills();

  public static native FreeEnergy fromEither();

  public native FreeEnergy bins(int... a);

  public native FreeEnergy range(double[] a, double[] b);

  public native FreeEnergy difference(String a, String b);

  public native FreeEnergy series(int a);

  public native FreeEnergy minToZero(boolean a);

  public native Result of(Run a);
}
