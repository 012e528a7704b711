package org.optbias;

import java.util.function.ObjDoubleConsumer;

public final class Paper {
  Paper() {}

  public static native Paper studies(String... a);

  public native Paper quick(boolean a);

  public native Paper seed(long a);

  public native Paper threads(int a);

  public native Paper onProgress(ObjDoubleConsumer<String> a);

  public native Paper metadynamics(Run a);

  public native Paper unbiased(Run a);

  public native Result run();
}
