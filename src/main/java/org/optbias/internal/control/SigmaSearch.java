package org.optbias.internal.control;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.rootfinder.BrentSolver;

/** Finds the sigma whose bias gives a wanted passage time. */
final class SigmaSearch {
  /** The passage time is met to this relative accuracy. */
  private static final double TOLERANCE = 2e-4;

  /** With the longest step, this spans 65 orders of magnitude. */
  private static final int MOST_STEPS = 60;

  /** In ln sigma: a factor of 12, so that a flat stretch cannot throw the secant far off. */
  private static final double LONGEST_STEP = 2.5;

  private final DoubleFunction<Control> solve;
  private final double unbiased;
  private final double largestSigma;
  private final Map<Double, Control> tried = new TreeMap<>();

  SigmaSearch(DoubleFunction<Control> solve, double unbiased, double largestSigma) {
    this.solve = solve;
    this.unbiased = unbiased;
    this.largestSigma = largestSigma;
  }

  /**
   * The control with the shortest passage. That is usually the strongest, but a strong bias may
   * lead into a part of the target that is slow to reach, or to where a cost is low instead.
   */
  Control fastest() {
    return at(logFastest());
  }

  private double logFastest() {
    double x = Math.log(largestSigma);
    for (int step = 0;
        step < MOST_STEPS && time(x - LONGEST_STEP) < (1 - TOLERANCE) * time(x);
        step++) {
      x -= LONGEST_STEP;
    }
    return tried.keySet().stream().min(Comparator.comparingDouble(this::time)).orElseThrow();
  }

  private double time(double logSigma) {
    return at(logSigma).passage().time();
  }

  private Control at(double logSigma) {
    return tried.computeIfAbsent(logSigma, key -> solve.apply(Math.exp(key)));
  }

  /**
   * The control with that passage time, or the next faster one if the time jumps past it; empty if
   * it is out of reach.
   */
  Optional<Control> find(double time) {
    if (!(time > 0 && time < unbiased)) {
      return Optional.empty();
    }
    // With one high barrier, 1 / T = sigma - lambda + 1 / T_unbiased.
    Optional<Control> found =
        find(time, Math.min(Math.log(largestSigma), Math.log(1 / time - 1 / unbiased)));
    return found.isPresent() || fastest().passage().time() > time
        ? found
        : find(time, logFastest());
  }

  /** Secant steps from a first ln sigma, until they enclose the time. */
  private Optional<Control> find(double time, double first) {
    DoubleUnaryOperator misfit =
        logSigma -> {
          double gap = Math.log(time(logSigma) / time);
          return Math.abs(gap) < TOLERANCE ? 0 : gap;
        };
    double top = Math.log(largestSigma);
    double x = first;
    double f = misfit.applyAsDouble(x);
    double slope = -1;
    for (int step = 0; step < MOST_STEPS && f != 0 && !(x == top && f > 0); step++) {
      double next = Math.min(top, x + Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, -f / slope)));
      double g = misfit.applyAsDouble(next);
      if (f * g < 0) {
        double low = Math.min(x, next);
        double high = Math.max(x, next);
        double guess = Math.max(low, Math.min(high, (x * g - next * f) / (g - f)));
        double root = new BrentSolver(1e-9, 1e-9, 0).findRoot(misfit, low, guess, high);
        return Optional.of(misfit.applyAsDouble(root) == 0 ? at(root) : beyondJump(time));
      }
      slope = next == x ? slope : Math.min(-1e-3, (g - f) / (next - x));
      x = next;
      f = g;
    }
    return f == 0 ? Optional.of(at(x)) : Optional.empty();
  }

  /** Where two wells compete, the ground state may move from one to the other all at once. */
  private Control beyondJump(double time) {
    return tried.values().stream()
        .filter(control -> control.passage().time() < time)
        .max(Comparator.comparingDouble(control -> control.passage().time()))
        .orElseThrow();
  }
}
