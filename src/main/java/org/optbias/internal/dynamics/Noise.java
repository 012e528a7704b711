package org.optbias.internal.dynamics;

import org.apache.commons.numbers.gamma.InverseErf;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.optbias.internal.numerics.Fields;

/**
 * Random streams, and the kicks of a Langevin step.
 *
 * <p>A kick is one of 4,096 evenly spaced quantiles of the normal distribution, so one random word
 * gives the kicks of all CVs without a branch. Their mean and variance are exact and their fourth
 * moment is within 0.3% of 3, which is all that a scheme of weak second order needs.
 */
final class Noise {

  /** The table fits in the fastest cache, and reaches beyond 3.5 standard deviations. */
  private static final int BITS = 12;

  private static final float[] KICKS = kicks();

  private Noise() {}

  private static float[] kicks() {
    int size = 1 << BITS;
    double[] quantiles = Fields.of(size, k -> InverseErf.value((2 * k + 1.0) / size - 1));
    double scale = Math.sqrt(size / Fields.dot(quantiles, quantiles));
    float[] kicks = new float[size];
    for (int k = 0; k < size; k++) {
      kicks[k] = (float) (scale * quantiles[k]);
    }
    return kicks;
  }

  /** The stream of one trajectory. It depends on nothing else, so neither do results on threads. */
  static UniformRandomProvider stream(long seed, long index) {
    SplitMix64 mixer = new SplitMix64(new SplitMix64(seed).nextLong() + index);
    return new XoRoShiRo128PlusPlus(mixer.nextLong(), mixer.nextLong());
  }

  /** The kick on one of up to five axes, from a random word. */
  static float kick(long word, int axis) {
    return KICKS[(int) (word >>> (BITS * axis)) & (KICKS.length - 1)];
  }
}
