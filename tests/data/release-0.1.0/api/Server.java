package org.optbias;

import java.util.function.Consumer;

public final class Server implements AutoCloseable {
  Server() {}

  public native Server startRegion(String a);

  public native Server tolerance(double a);

  public native Server cap(double a);

  public native Server listen(String a);

  public native Server port(int a);

  public native Server force(boolean a);

  public native Server recordCommand(String a);

  public native Server onEvent(Consumer<String> a);

  public native Server start();

  public native String url();

  public native Result status();

  public native void await() throws InterruptedException;

  public native Result stop();

  public native void close();
}
