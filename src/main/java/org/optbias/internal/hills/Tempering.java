package org.optbias.internal.hills;

import java.util.Arrays;
import org.optbias.internal.numerics.Fields;

/**
 * How the heights of hills follow the law of well-tempered metadynamics, h = h0 exp(-V / ((g - 1)
 * kT)), with V the sum of the earlier hills at the centre.
 *
 * @param kt the thermal energy that the heights imply; NaN if they do not fall
 * @param lawful whether the heights are constant or follow that law closely
 * @param scatter the root mean square by which the logarithms of the heights miss the law
 */
public record Tempering(double kt, boolean lawful, double scatter) {

  /** Heights have fallen clearly by then, and each probe must sum all hills before it. */
  private static final int EARLY_HILLS = 3000;

  /** Ample for fitting a straight line. */
  private static final int PROBES = 150;

  /** The law is exact but for rounding and grids, so more scatter means that hills are missing. */
  private static final double LEAST_CORRELATION = 0.995;

  /** Regresses the logarithm of the height on the bias, over the early hills. */
  public static Tempering of(BiasHistory history) {
    return from(history, 0);
  }

  /** The same over the hills that follow a given one, up to the next restart. */
  static Tempering from(BiasHistory history, int first) {
    Kernels kernels = history.parts().get(0);
    Hills hills = kernels.hills();
    int end =
        Arrays.stream(hills.starts())
            .filter(start -> start > first)
            .findFirst()
            .orElse(hills.size());
    int early = Math.min(EARLY_HILLS, end - first);
    int count = Math.min(PROBES, early);
    double[] bias = new double[count];
    double[] logHeight = new double[count];
    for (int j = 0; j < count; j++) {
      int hill = first + j * early / count;
      int before = hill;
      while (before > 0 && hills.time()[before - 1] == hills.time()[hill]) {
        before--;
      }
      bias[j] = kernels.sum(hills.centre(hill), 0, kernels.position()[before]);
      logHeight[j] = Math.log(hills.height()[hill]);
    }
    if (count < 8 || !(Fields.max(logHeight) - Fields.min(logHeight) > 1e-4)) {
      return new Tempering(Double.NaN, true, 0);
    }
    double[] x = Fields.centred(bias);
    double[] y = Fields.centred(logHeight);
    double correlation = -Fields.dot(x, y) / Math.sqrt(Fields.dot(x, x) * Fields.dot(y, y));
    boolean lawful = correlation > LEAST_CORRELATION;
    double factor = hills.biasFactor()[first];
    double kt = -Fields.dot(x, x) / Fields.dot(x, y) / (factor - 1);
    double explained = correlation > 0 ? Math.min(1, correlation * correlation) : 0;
    double scatter = Math.sqrt((1 - explained) * Fields.dot(y, y) / count);
    return new Tempering(lawful && factor > 1 ? kt : Double.NaN, lawful, scatter);
  }
}
