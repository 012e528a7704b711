package org.optbias.internal.hills;

import java.util.stream.IntStream;

/** Numbers of hills at which c(t) is computed, when doing so after every hill costs too much. */
final class Checkpoints {
  private Checkpoints() {}

  /** From 0 to the total, each larger than the last by the given share of it, or by 1. */
  static int[] spaced(int total, double growth) {
    IntStream.Builder counts = IntStream.builder();
    for (int count = 0; count < total; count += Math.max(1, (int) (growth * count))) {
      counts.add(count);
    }
    return counts.add(total).build().toArray();
  }

  /** The values at every count, linear between the checkpoints. */
  static double[] interpolate(int[] counts, double[] values) {
    double[] all = new double[counts[counts.length - 1] + 1];
    all[0] = values[0];
    for (int k = 1; k < counts.length; k++) {
      for (int count = counts[k - 1] + 1; count <= counts[k]; count++) {
        double t = (double) (count - counts[k - 1]) / (counts[k] - counts[k - 1]);
        all[count] = (1 - t) * values[k - 1] + t * values[k];
      }
    }
    return all;
  }
}
