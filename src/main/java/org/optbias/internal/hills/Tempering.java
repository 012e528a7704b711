package org.optbias.internal.hills;

import org.optbias.internal.numerics.Fields;

/**
 * How the heights of hills follow the law of well-tempered metadynamics, h = h0 exp(-V / ((g - 1)
 * kT)), with V the sum of the earlier hills at the centre.
 *
 * @param kt the thermal energy that the heights imply; NaN if they do not fall
 * @param lawful whether the heights are constant or follow that law closely
 */
public record Tempering(double kt, boolean lawful) {
  private static final int EARLY_HILLS = 3000;
  private static final int PROBES = 150;
  private static final double LEAST_CORRELATION = 0.995;

  /** Regresses the logarithm of the height on the bias, over the early hills. */
  public static Tempering of(BiasHistory history) {
    Kernels kernels = history.parts().get(0);
    Hills hills = kernels.hills();
    int early = Math.min(EARLY_HILLS, hills.starts().length > 1 ? hills.starts()[1] : hills.size());
    int count = Math.min(PROBES, early);
    double[] bias = new double[count];
    double[] logHeight = new double[count];
    for (int j = 0; j < count; j++) {
      int hill = j * early / count;
      int before = hill;
      while (before > 0 && hills.time()[before - 1] == hills.time()[hill]) {
        before--;
      }
      bias[j] = kernels.sum(hills.centre(hill), 0, before);
      logHeight[j] = Math.log(hills.height()[hill]);
    }
    if (count < 8 || !(Fields.max(logHeight) - Fields.min(logHeight) > 1e-4)) {
      return new Tempering(Double.NaN, true);
    }
    double[] x = Fields.centred(bias);
    double[] y = Fields.centred(logHeight);
    double correlation = -Fields.dot(x, y) / Math.sqrt(Fields.dot(x, x) * Fields.dot(y, y));
    boolean lawful = correlation > LEAST_CORRELATION;
    double factor = hills.biasFactor()[0];
    double kt = -Fields.dot(x, x) / Fields.dot(x, y) / (factor - 1);
    return new Tempering(lawful && factor > 1 ? kt : Double.NaN, lawful);
  }
}
