package org.optbias;

import java.nio.file.Path;
import java.util.List;

public class Result {
  Result() {}

  public final native String summary();

  public final native String json();

  public final native double number(String a);

  public final native List<String> warnings();

  public final native void write(Path a);

  public final native void addToReport(Path a);

  public final native void recordCommand(String a);

  public final native void overwrite(Path a);
}
