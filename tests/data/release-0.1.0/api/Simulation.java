package org.optbias;

import java.nio.file.Path;
import java.util.function.ObjDoubleConsumer;

public final class Simulation {
  Simulation() {}

  public static native Simulation of(Path a);

  public native Simulation bias(Path a);

  public native Simulation unbiased();

  public native Simulation trajectories(int a);

  public native Simulation start(double... a);

  public native Simulation maxTime(String a);

  public native Simulation timeStep(String a);

  public native Simulation maxSteps(double a);

  public native Simulation writeRuns(int a);

  public native Simulation writeLong(String a);

  public native Simulation stride(String a);

  public native Simulation seed(long a);

  public native Simulation threads(int a);

  public native Simulation onProgress(ObjDoubleConsumer<String> a);

  public native Result run();
}
