package org.optbias.internal.control;

import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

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

  /** A time that is this much too short was missed; the search itself is five times as exact. */
  private static final double MISSED = 1e-3;

  /** Another basis may take up to this many times the grid's sigma to meet a wish. */
  private static final double FURTHEST = 3;

  /** Refuses a wish that no model could meet, before any work is done. */
  public void check(Units units) {
    if (passageTime != null && !(units.duration(passageTime) > 0)) {
      throw new InputException(Setting.PASSAGE_TIME + " must be positive, not " + passageTime);
    }
    if (sigma != null && !(units.rate(sigma) > 0)) {
      throw new InputException(Setting.SIGMA + " must be positive, not " + sigma);
    }
  }

  /** The rate in a text, refused unless the model's grid resolves its bias. */
  public static double reachable(String sigma, Problem problem) {
    Units units = problem.model().units();
    double rate = units.rate(sigma);
    if (!(rate > 0 && rate <= problem.largestSigma())) {
      throw new InputException(
          Setting.SIGMA.with(sigma)
              + " is out of reach. The reachable range is above 0 and up to "
              + Words.number(problem.largestSigma())
              + " per "
              + units.timeName()
              + ", where the bias varies within one cell");
    }
    return rate;
  }

  /**
   * The control in another basis that meets the wish as the grid's control does; failing that, the
   * one with the same sigma.
   */
  public Control follow(Control onGrid, Problem problem, Basis basis, double unbiased) {
    DoubleFunction<Control> solve = rate -> Control.of(problem, basis, rate);
    Optional<Control> found =
        sigma == null && basis.isQuick()
            ? new SigmaSearch(
                    solve, unbiased, Math.min(problem.largestSigma(), FURTHEST * onGrid.sigma()))
                .find(onGrid.passage().time())
            : Optional.empty();
    return found.orElseGet(() -> solve.apply(onGrid.sigma()));
  }

  /** The control that meets the wish. */
  public Control meet(
      Problem problem, double unbiased, DoubleFunction<Control> solve, Notes notes) {
    Control control = search(problem, unbiased, solve, notes);
    if (control.isCapped(problem)) {
      notes.doubt(
          "The optimal bias would lift the start by more than "
              + Words.number(GroundState.CEILING)
              + " kT, so this one is cut off there. Check the free energy's barriers and its"
              + " units.");
    }
    double wanted = wanted(problem.model().units(), unbiased);
    if (control.passage().time() < (1 - MISSED) * wanted) {
      notes.warn(
          "The passage time jumps as sigma rises, and no bias gives "
              + problem.model().units().describeTime(wanted)
              + ". This is the next faster one.");
    }
    return control;
  }

  /** The passage time that was asked for; NaN if none was. */
  private double wanted(Units units, double unbiased) {
    return passageTime != null ? units.duration(passageTime) : unbiased / speedup;
  }

  private Control search(
      Problem problem, double unbiased, DoubleFunction<Control> solve, Notes notes) {
    Units units = problem.model().units();
    SigmaSearch search = new SigmaSearch(solve, unbiased, problem.largestSigma());
    if (sigma != null) {
      return solve.apply(reachable(sigma, problem));
    }
    if (passageTime == null && Double.isNaN(speedup)) {
      double gentle = Math.min(GENTLE * problem.diffusionTime(), unbiased / 2);
      Control control =
          search.find(Double.parseDouble(Words.number(gentle, 2))).orElseGet(search::fastest);
      notes.remark(
          "No strength was given, so the bias is a gentle default with a passage time of "
              + units.describeTime(control.passage().time())
              + ". Choose with "
              + Setting.PASSAGE_TIME
              + ", "
              + Setting.SPEEDUP
              + " or "
              + Setting.SIGMA
              + ".");
      return control;
    }
    return search
        .find(wanted(units, unbiased))
        .orElseThrow(
            () -> {
              double shortest = search.fastest().passage().time();
              return new InputException(
                  (passageTime != null
                          ? Setting.PASSAGE_TIME.with(passageTime)
                          : Setting.SPEEDUP.with(Words.number(speedup)))
                      + " is out of reach. "
                      + reach(units, shortest, unbiased));
            });
  }

  private static String reach(Units units, double shortest, double unbiased) {
    if (!(shortest < unbiased)) {
      return "No bias of this kind beats the unbiased "
          + units.describeTime(unbiased)
          + "; check the start, the target and any cost";
    }
    return "The reachable range is from "
        + units.describeTime(shortest)
        + " (a speed-up of "
        + Words.number(unbiased / shortest)
        + ") to the unbiased "
        + units.describeTime(unbiased)
        + " (a speed-up of 1); choose a value within it";
  }
}
