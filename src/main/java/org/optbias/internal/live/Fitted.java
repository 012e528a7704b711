package org.optbias.internal.live;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.optbias.InputException;
import org.optbias.internal.bases.Bases;
import org.optbias.internal.command.fit.FitJob;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.Problem;
import org.optbias.internal.control.Strength;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.fit.Goal;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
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
record Fitted(EstimatedProblem estimate, FitSettings settings, Outcome outcome) {
  /** The core of the start's well reaches this many kT up, and at most this share of an axis. */
  private static final double CORE_HEIGHT = 1;

  private static final double CORE_SHARE = 0.1;
  private static final double QUICKER_BACK = 3;

  /** Solves a problem. A strength that is out of reach gives the default, with a warning. */
  static Fitted of(EstimatedProblem given, LiveSettings live) {
    Fitted fitted = meet(given, live);
    fitted.outcome.summary().command(live.command());
    return fitted;
  }

  private static Fitted meet(EstimatedProblem given, LiveSettings live) {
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

  private static Fitted solve(
      EstimatedProblem estimate, Goal goal, Strength strength, FitSettings rest) {
    FitSettings settings =
        new FitSettings(goal, strength, rest.dynamics(), rest.box(), rest.basis(), rest.label());
    return new Fitted(estimate, settings, FitJob.run(estimate, settings, Progress.NONE));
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
  double number(String key) {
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

  /**
   * The plan that drives walkers to the target, and back more quickly, since only the way there
   * tells the rate.
   */
  Plan plan(Setup setup, LiveSettings live) {
    Problem problem = estimate.problem();
    Grid grid = problem.model().grid();
    double sigma = number("sigma");
    Basis basis =
        settings.basis().name().equals(Bases.GRID)
            ? Basis.grid(problem)
            : estimate.basis(settings.basis(), sigma);
    Region start =
        new Region(
            Objects.requireNonNullElseGet(live.startRegion(), () -> core(setup)), grid.axes());
    return Plan.driving(
        grid,
        new Plan.Leg(problem.target(), Control.of(problem, basis, sigma).bias()),
        new Plan.Leg(start, biasFor(returning(start), number("mfpt_biased") / QUICKER_BACK)),
        // Straight from its fall into the start, a molecule often bounces back, and the rate would
        // come out too high.
        Math.max(number("mfpt_biased") / 2, 2 * problem.diffusionTime()),
        live.recipe());
  }

  private static double[] biasFor(Problem problem, double time) {
    double unbiased = problem.passageTimes().at(problem.start());
    if (unbiased < 1.1 * time) {
      return new double[problem.model().grid().size()];
    }
    try {
      return new Strength(null, unbiased / time, null)
          .meet(problem, unbiased, sigma -> Control.of(problem, sigma), new Notes())
          .bias();
    } catch (InputException outOfReach) {
      return Control.of(problem, Math.min(problem.largestSigma(), 3 / time)).bias();
    }
  }

  /** A box around the start, as a condition. It shrinks until it is clear of the target. */
  private String core(Setup setup) {
    Grid grid = estimate.problem().model().grid();
    double[] start = estimate.problem().start();
    for (double scale = 1; scale > 0.01; scale /= 2) {
      List<String> intervals = new ArrayList<>();
      for (int d = 0; d < start.length; d++) {
        int digits =
            2
                + (int)
                    Math.ceil(
                        Math.log10(Math.max(1, Math.abs(start[d]) / (scale * grid.spacing(d)))));
        intervals.add(
            quoted(grid.axis(d).name())
                + "="
                + Words.number(start[d] - scale * reach(start, d, -1), digits)
                + ":"
                + Words.number(start[d] + scale * reach(start, d, 1), digits));
      }
      if (!setup.overlaps(String.join(" and ", intervals))) {
        return String.join(" and ", intervals);
      }
    }
    throw new InputException(
        "the start touches the target; choose another "
            + Setting.START
            + ", or give "
            + Setting.START_REGION);
  }

  private double reach(double[] start, int d, int side) {
    Grid grid = estimate.problem().model().grid();
    double level = estimate.energy().applyAsDouble(start);
    double[] point = start.clone();
    double reach = grid.spacing(d);
    do {
      reach += grid.spacing(d) / 4;
      point[d] = grid.axis(d).wrap(start[d] + side * reach);
    } while (reach < CORE_SHARE * grid.axis(d).length()
        && Math.abs(estimate.energy().applyAsDouble(point) - level) < CORE_HEIGHT);
    return reach;
  }

  private static String quoted(String name) {
    String quote =
        name.matches("[A-Za-z][\\w.]*")
            ? ""
            : !name.contains("'") ? "'" : !name.contains("\"") ? "\"" : "`";
    return quote + name + quote;
  }
}
