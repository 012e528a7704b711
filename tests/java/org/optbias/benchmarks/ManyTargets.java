package org.optbias.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.optbias.DiffusionModel;
import org.optbias.OptimalBias;
import org.optbias.Run;

/** The processor time of ten targets on one model of the example, against that of one whole fit. */
public final class ManyTargets {
  private static final int TARGETS = 10;
  private static final int WARMING = 2;
  private static final int RUNS = 3;

  private ManyTargets() {}

  /** Prints the medians, once the JVM has compiled the code. Both times include the model. */
  public static void main(String[] args) {
    Run run = Run.of(Path.of("plumed-inputs/alanine-vacuum")).threads(1);
    double[] one = new double[WARMING + RUNS];
    double[] ten = new double[one.length];
    for (int k = 0; k < one.length; k++) {
      one[k] = seconds(() -> toward(0).fit(run));
      ten[k] =
          seconds(
              () -> {
                DiffusionModel model = DiffusionModel.of(run);
                for (int target = 0; target < TARGETS; target++) {
                  toward(target).fit(model);
                }
              });
    }
    System.out.printf(
        Locale.ROOT,
        "%-50s %7.2f s %7.2f s  ratio %.1f%n",
        "one fit, against ten targets on one model",
        median(one),
        median(ten),
        median(ten) / median(one));
  }

  private static OptimalBias toward(int target) {
    return OptimalBias.toward("abs(phi-" + (0.9 + 0.02 * target) + ")<0.3").passageTime("10ps");
  }

  private static double median(double[] times) {
    return Arrays.stream(times).skip(WARMING).sorted().toArray()[RUNS / 2];
  }

  private static double seconds(Runnable job) {
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    long start = system.getProcessCpuTime();
    job.run();
    return (system.getProcessCpuTime() - start) / 1e9;
  }
}
