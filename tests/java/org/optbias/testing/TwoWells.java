package org.optbias.testing;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * U = 12 (x^2 - 1)^2 + 1.5 x + 4 (y - x / 2)^2 at kT = 1. Since y is Gaussian, x has a potential of
 * its own.
 */
public final class TwoWells {
  public static final String FORMULA = "12*(x^2-1)^2+1.5*x+4*(y-x/2)^2";
  private static final double STEP = 1e-4;

  private TwoWells() {}

  private static double density(double x) {
    return Math.exp(-12 * Math.pow(x * x - 1, 2) - 1.5 * x);
  }

  private static double integral(double from, double to, DoubleUnaryOperator function) {
    return STEP
        * IntStream.range(0, (int) ((to - from) / STEP))
            .mapToDouble(k -> function.applyAsDouble(from + (k + 0.5) * STEP))
            .sum();
  }

  /** The probability of x > 0.8. */
  public static double probability() {
    return integral(0.8, 2, TwoWells::density) / integral(-2, 2, TwoWells::density);
  }

  /**
   * The mean passage time under the example's Langevin dynamics, to a few percent, by reactive
   * flux: the flux through x = 0 in equilibrium, times the share of it that stays on its side.
   * Plain passages would take 30 million steps each.
   */
  public static double timeInPesmd() {
    double step = 0.02;
    double kept = Math.exp(-0.5 * step / 0.25);
    double kick = Math.sqrt(1 - kept * kept);
    SplittableRandom random = new SplittableRandom(1);
    int shots = 400_000;
    double flux = 0;
    for (int shot = 0; shot < shots; shot++) {
      double[] z = {0, random.nextGaussian() / Math.sqrt(8)};
      double[] v = {random.nextGaussian(), random.nextGaussian()};
      double first = v[0];
      while (Math.abs(z[0]) < 0.8) {
        for (int half = 0; half < 2; half++) {
          double pull = 8 * (z[1] - z[0] / 2);
          double[] force = {pull / 2 - 48 * z[0] * (z[0] * z[0] - 1) - 1.5, -pull};
          for (int d = 0; d < 2; d++) {
            double push = step / 2 * force[d];
            double noise = kick * random.nextGaussian();
            v[d] = half == 0 ? kept * v[d] + noise + push : kept * (v[d] + push) + noise;
            z[d] += half == 0 ? step * v[d] : 0;
          }
        }
      }
      flux += z[0] > 0 ? first / shots : 0;
    }
    return integral(-2, 0, TwoWells::density) / (density(0) * flux);
  }

  /**
   * The passage time at D = 1 if y followed x at once, which is a lower bound. Its drag adds about
   * a fifth.
   */
  public static double passageTime() {
    return integral(-2, 0, TwoWells::density) * integral(-0.8, 0.8, x -> 1 / density(x));
  }
}
