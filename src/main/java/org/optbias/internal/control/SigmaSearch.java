package org.optbias.internal.control;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.rootfinder.BrentSolver;

/** Finds the sigma whose bias gives a wanted passage time. */
final class SigmaSearch {
  /** The passage time is met to this relative accuracy. */
  private static final double TOLERANCE = 2e-4;

  private static final int MOST_STEPS = 60;
  private static final double LONGEST_STEP = 2.5;

  private final DoubleFunction<Control> solve;
  private final double unbiased;
  private final double largestSigma;
  private final Map<Double, Control> tried = new HashMap<>();

  SigmaSearch(DoubleFunction<Control> solve, double unbiased, double largestSigma) {
    this.solve = solve;
    this.unbiased = unbiased;
    this.largestSigma = largestSigma;
  }

  Control strongest() {
    return at(Math.log(largestSigma));
  }

  private Control at(double logSigma) {
    return tried.computeIfAbsent(logSigma, key -> solve.apply(Math.exp(key)));
  }

  /** The control with that passage time; empty if none has it. */
  Optional<Control> find(double time) {
    if (!(time > 0 && time < unbiased)) {
      return Optional.empty();
    }
    DoubleUnaryOperator misfit =
        logSigma -> {
          double gap = Math.log(at(logSigma).passage().time() / time);
          return Math.abs(gap) < TOLERANCE ? 0 : gap;
        };
    double top = Math.log(largestSigma);
    // With one high barrier, 1 / T = sigma - lambda + 1 / T_unbiased. Secant steps follow.
    double x = Math.min(top, Math.log(1 / time - 1 / unbiased));
    double f = misfit.applyAsDouble(x);
    double slope = -1;
    for (int step = 0; step < MOST_STEPS && f != 0 && !(x == top && f > 0); step++) {
      double next = Math.min(top, x + Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, -f / slope)));
      double g = misfit.applyAsDouble(next);
      if (f * g < 0) {
        double root =
            new BrentSolver(1e-9, 1e-9, 0)
                .findRoot(
                    misfit, Math.min(x, next), (x * g - next * f) / (g - f), Math.max(x, next));
        return Optional.of(at(root));
      }
      slope = Math.min(-1e-3, (g - f) / (next - x));
      x = next;
      f = g;
    }
    return f == 0 ? Optional.of(at(x)) : Optional.empty();
  }
}
