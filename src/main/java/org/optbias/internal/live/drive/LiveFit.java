package org.optbias.internal.live.drive;

import java.util.Arrays;
import org.optbias.InputException;
import org.optbias.internal.command.fit.FitJob;
import org.optbias.internal.control.Problem;
import org.optbias.internal.control.Strength;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.fit.Goal;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.live.state.LiveSettings;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * A model with its optimal bias.
 *
 * @param estimate the model and the problem
 * @param settings the settings that were met
 * @param outcome what {@code fit} makes of them
 */
public record LiveFit(EstimatedProblem estimate, FitSettings settings, Outcome outcome) {
  /** Solves a problem. A strength that is out of reach gives the default, with a warning. */
  public static LiveFit of(EstimatedProblem given, LiveSettings live) {
    LiveFit fit = meet(given, live);
    fit.outcome.summary().command(live.command());
    return fit;
  }

  private static LiveFit meet(EstimatedProblem given, LiveSettings live) {
    FitSettings wanted = live.fit();
    EstimatedProblem estimate = given;
    Goal goal = wanted.goal();
    String region = live.startRegion();
    Model model = given.problem().model();
    if (region != null
        && goal.start().length == 0
        && !new Region(region, model.grid().axes()).contains(given.problem().start())) {
      goal =
          new Goal(
              goal.target(),
              goal.cost(),
              goal.eta(),
              lowestIn(
                  new Region(region, model.grid().axes()), model, model.landscape().sampled()));
      estimate =
          new EstimatedProblem(
              goal.in(model, given.notes()),
              given.conditions(),
              given.diffusion(),
              given.energy(),
              given.evidence(),
              given.notes());
    }
    try {
      return solve(estimate, goal, wanted.strength(), wanted);
    } catch (InputException e) {
      if (live.hasModel() || wanted.strength().equals(Strength.DEFAULT)) {
        throw e;
      }
      estimate
          .notes()
          .warn(
              "The bias has the default strength, because "
                  + e.getMessage()
                  + ", and start the server again.");
      return solve(estimate, goal, Strength.DEFAULT, wanted);
    }
  }

  private static LiveFit solve(
      EstimatedProblem estimate, Goal goal, Strength strength, FitSettings rest) {
    FitSettings settings =
        new FitSettings(goal, strength, rest.dynamics(), rest.box(), rest.basis(), rest.label());
    return new LiveFit(estimate, settings, FitJob.run(estimate, settings, Progress.NONE));
  }

  /** The lowest node of some ground that lies in a region. */
  static double[] lowestIn(Region region, Model model, boolean[] ground) {
    Grid grid = model.grid();
    return Arrays.stream(Fields.sortedBy(Fields.members(ground), model.landscape().energy()))
        .mapToObj(grid::point)
        .filter(region::contains)
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    Words.quote(region.text())
                        + " holds on no sampled node of the model; widen it, or raise "
                        + Setting.BINS));
  }

  /** A number of the fit's summary. */
  public double number(String key) {
    return outcome.summary().facts().get(key) instanceof Number number
        ? number.doubleValue()
        : Double.NaN;
  }

  /** The problem of going from the target back to a region. */
  Problem returning(Region start) {
    Problem forward = estimate.problem();
    return new Problem(
        forward.model(),
        start,
        lowestIn(forward.target(), forward.model(), forward.ground()),
        new Notes());
  }
}
