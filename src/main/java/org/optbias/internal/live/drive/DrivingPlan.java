package org.optbias.internal.live.drive;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.optbias.InputException;
import org.optbias.internal.bases.Bases;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.Problem;
import org.optbias.internal.control.Strength;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.live.protocol.Plan;
import org.optbias.internal.live.state.LiveSettings;
import org.optbias.internal.live.state.Setup;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** Makes the plan that drives walkers between the start and the target. */
public final class DrivingPlan {
  /** The core of the start's well reaches this many kT up, and at most this share of an axis. */
  private static final double CORE_HEIGHT = 1;

  private static final double CORE_SHARE = 0.1;
  private static final double QUICKER_BACK = 3;

  private DrivingPlan() {}

  /** The plan that drives walkers to the target by the optimal bias. */
  public static Plan optimal(LiveFit fit, Setup setup, LiveSettings live) {
    Problem problem = fit.estimate().problem();
    double sigma = fit.number("sigma");
    Basis basis =
        fit.settings().basis().name().equals(Bases.GRID)
            ? Basis.grid(problem)
            : fit.estimate().basis(fit.settings().basis(), sigma);
    double time = fit.number("mfpt_biased");
    return of(fit, Control.of(problem, basis, sigma).bias(), time, time / 2, setup, live);
  }

  /**
   * The plan that drives walkers to the target, and back more quickly, since only the way there
   * tells the rate.
   *
   * @param bias V / kT on the way there
   * @param time the time that the way back is quicker than
   * @param rest the least rest at the start
   */
  static Plan of(
      LiveFit fit, double[] bias, double time, double rest, Setup setup, LiveSettings live) {
    EstimatedProblem estimate = fit.estimate();
    Problem problem = estimate.problem();
    Grid grid = problem.model().grid();
    Region start =
        new Region(
            Objects.requireNonNullElseGet(live.startRegion(), () -> core(estimate, setup)),
            grid.axes());
    return Plan.driving(
        grid,
        new Plan.Leg(problem.target(), bias),
        new Plan.Leg(start, biasFor(fit.returning(start), time / QUICKER_BACK)),
        // Straight from its fall into the start, a molecule often bounces back, and the rate would
        // come out too high.
        Math.max(rest, 2 * problem.diffusionTime()),
        live.settingsKey());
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
  private static String core(EstimatedProblem estimate, Setup setup) {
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
                + Words.number(start[d] - scale * reach(estimate, start, d, -1), digits)
                + ":"
                + Words.number(start[d] + scale * reach(estimate, start, d, 1), digits));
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

  private static double reach(EstimatedProblem estimate, double[] start, int d, int side) {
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
