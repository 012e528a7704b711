package org.optbias.internal.control;

import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.space.Units;
import org.optbias.internal.text.Notes;
import org.optbias.internal.text.Words;

/**
 * How strong the user wants the bias; at most one entry is set.
 *
 * @param passageTime the wanted mean passage time, with or without a unit
 * @param speedup the wanted ratio of the unbiased to the biased passage time, or NaN
 * @param sigma sigma itself, with or without a unit
 */
public record Strength(@Nullable String passageTime, double speedup, @Nullable String sigma) {
  /** No wish, which gives a gentle default. */
  public static final Strength DEFAULT = new Strength(null, Double.NaN, null);

  /** The default passage time, in times that free diffusion would take. */
  private static final double GENTLE = 30;

  /** Refuses a wish that no model could meet, before any work is done. */
  public void check(Units units) {
    if (passageTime != null && !(units.duration(passageTime) > 0)) {
      throw new InputException("--passage-time must be positive, not " + passageTime);
    }
    if (sigma != null && !(units.rate(sigma) > 0)) {
      throw new InputException("--sigma must be positive, not " + sigma);
    }
  }

  /** The control that meets the wish. */
  public Control meet(
      Problem problem, double unbiased, DoubleFunction<Control> solve, Notes notes) {
    Units units = problem.model().units();
    SigmaSearch search = new SigmaSearch(solve, unbiased, problem.largestSigma());
    if (sigma != null) {
      if (units.rate(sigma) > problem.largestSigma()) {
        throw new InputException(
            "--sigma "
                + sigma
                + " is out of reach: the bias would vary within one cell. The reachable range is"
                + " above 0 and up to "
                + Words.number(problem.largestSigma())
                + " per "
                + units.timeName());
      }
      return solve.apply(units.rate(sigma));
    }
    if (passageTime == null && Double.isNaN(speedup)) {
      double gentle = Math.min(GENTLE * problem.diffusionTime(), unbiased / 2);
      Control control =
          search.find(Double.parseDouble(Words.number(gentle, 2))).orElseGet(search::strongest);
      notes.remark(
          "No strength was given, so the bias is a gentle default with a passage time of "
              + units.describeTime(control.passage().time())
              + ". Choose with --passage-time, --speedup or --sigma.");
      return control;
    }
    double wanted = passageTime != null ? units.duration(passageTime) : unbiased / speedup;
    return search
        .find(wanted)
        .orElseThrow(
            () -> {
              double shortest = search.strongest().passage().time();
              return new InputException(
                  (passageTime != null
                          ? "--passage-time " + passageTime
                          : "--speedup " + Words.number(speedup))
                      + " is out of reach. The reachable range is from "
                      + units.describeTime(shortest)
                      + " (a speed-up of "
                      + Words.number(unbiased / shortest)
                      + ") to the unbiased "
                      + units.describeTime(unbiased)
                      + " (a speed-up of 1); choose a value within it");
            });
  }
}
