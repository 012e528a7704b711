package org.optbias;

import java.nio.file.Path;

public final class Ensemble {
  Ensemble() {}

  public static native Ensemble of(Path a);

  public native Ensemble from(Path a);

  public native Ensemble structure(Path a);

  public native Ensemble topology(Path a);

  public native Ensemble mdp(Path a);

  public native Ensemble index(Path a);

  public native Ensemble runs(int a);

  public native Ensemble maxTime(String a);

  public native Ensemble plumed(boolean a);

  public native Ensemble seed(long a);

  public native Result export();
}
