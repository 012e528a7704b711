package org.optbias.internal.live.drive;

import java.util.List;
import org.optbias.InputException;
import org.optbias.internal.control.Problem;
import org.optbias.internal.flood.FloodingBiases;
import org.optbias.internal.flood.FloodingLadder;
import org.optbias.internal.flood.Rung;
import org.optbias.internal.live.protocol.Plan;
import org.optbias.internal.live.state.LiveSettings;
import org.optbias.internal.live.state.Setup;
import org.optbias.internal.support.Progress;

/**
 * Makes the plans of a flooding ladder: the rungs that {@code flood} would write, then ever gentler
 * ones, and last one without a bias.
 *
 * <p>Between passages a walker rests for as long as a passage takes. Any motion that is quick
 * enough for the rung's rescaled time to be right has then settled. And a rest that grows from rung
 * to rung turns a slower motion into a disagreement, where a fixed one would hide it.
 */
public final class LadderPlans {
  /** A bias that speeds passages up less than this is not worth its systematic error. */
  private static final double LEAST_SPEEDUP = 2;

  private LadderPlans() {}

  /** The plan that the walkers should be on. On a finished ladder they stay on its top. */
  public static Plan due(Climb climb, LiveFit fit, Setup setup, LiveSettings live) {
    DrivenRung begun = climb.finished() ? climb.top().orElseThrow() : climb.due();
    if (begun != null) {
      return begun.plan().again(Math.max(climb.rest(), begun.plan().rest()));
    }
    Problem problem = fit.estimate().problem();
    List<Rung> usual = usual(problem);
    int number = climb.rungs().size() + 1;
    Rung rung = rung(problem, usual, number);
    // The rung before shows how much longer real passages take than the model's.
    double expected =
        rung.passageTime()
            * climb
                .top()
                .map(top -> top.meanTime() / rung(problem, usual, number - 1).passageTime())
                .orElse(1.0);
    return DrivingPlan.of(
            fit,
            rung.bias(),
            rung(problem, usual, 1).passageTime(),
            Math.max(climb.rest(), expected),
            setup,
            live)
        .asRung(number);
  }

  private static List<Rung> usual(Problem problem) {
    try {
      return FloodingLadder.of(problem, new double[0], Progress.NONE).rungs();
    } catch (InputException tooLowToFlood) {
      return List.of();
    }
  }

  private static Rung rung(Problem problem, List<Rung> usual, int number) {
    if (number <= usual.size()) {
      return usual.get(number - 1);
    }
    double unbiased = problem.passageTimes().at(problem.start());
    double time =
        usual.isEmpty()
            ? unbiased
            : usual.get(usual.size() - 1).passageTime()
                * Math.pow(FloodingLadder.SPACING, number - usual.size());
    return LEAST_SPEEDUP * time < unbiased
        ? new FloodingBiases(problem).withTime(time)
        : new Rung(
            new double[problem.model().grid().size()],
            Double.POSITIVE_INFINITY,
            unbiased,
            unbiased);
  }
}
