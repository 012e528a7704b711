package org.optbias;

import java.nio.file.Path;
import java.util.function.ObjDoubleConsumer;

public final class Passages {
  Passages() {}

  public static native Passages of(Path a, Path... b);

  public native Passages bias(Path... a);

  public native Passages unbiased();

  public native Passages onProgress(ObjDoubleConsumer<String> a);

  public native Result run();
}
