package org.optbias;

import java.nio.file.Path;
import java.util.function.ObjDoubleConsumer;

public final class Run {
  Run() {}

  public static native Run of(Path... a);

  public static native Run ofPotential(String a);

  public static native Run ofSurface(Path a);

  public static native Run ofWalkers();

  public native Run temperature(double a);

  public native Run kt(double a);

  public native Run energyUnit(String a);

  public native Run timeUnit(String a);

  public native Run cvs(String... a);

  public native Run skip(String a);

  public native Run logWeight(String a);

  public native Run columns(String... a);

  public native Run period(String a, String b, String c);

  public native Run degrees(String... a);

  public native Run timestep(String a);

  public native Run residue(String a);

  public native Run keepBiases(String... a);

  public native Run removeBiases(String... a);

  public native Run threads(int a);

  public native Run onProgress(ObjDoubleConsumer<String> a);

  public native Result inspect();

  public native Result reweight();

  public native Result reweightFromHills();
}
