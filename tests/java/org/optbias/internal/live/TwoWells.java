package org.optbias.internal.live;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * U = 12 (x^2 - 1)^2 + 1.5 x + 4 (y - x / 2)^2 at kT = 1. Since y is Gaussian, x has a potential of
 * its own.
 */
final class TwoWells {
  static final String FORMULA = "12*(x^2-1)^2+1.5*x+4*(y-x/2)^2";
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
  static double probability() {
    return integral(0.8, 2, TwoWells::density) / integral(-2, 2, TwoWells::density);
  }

  /**
   * The passage time at D = 1 if y followed x at once, which is a lower bound. Its drag adds about
   * a fifth.
   */
  static double passageTime() {
    return integral(-2, 0, TwoWells::density) * integral(-0.8, 0.8, x -> 1 / density(x));
  }
}
