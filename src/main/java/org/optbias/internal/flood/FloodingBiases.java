package org.optbias.internal.flood;

import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.optbias.InputException;
import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.Basins;
import org.optbias.internal.model.Infill;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Threads;

/**
 * The flooding biases of a problem, one for each gap below the saddle. For one thread.
 *
 * <p>A passage spends its time with the density exp(-F / kT) (1 - q), where q is the committor. The
 * bias caps that density: V / kT is a softened max(0, pass - gap - F / kT + ln(1 - q)). On the
 * start's side q is nil, so this fills every well to one level. Beyond a pass, 1 - q falls as fast
 * as exp(-F / kT) rises, so V stays zero without a cut, in any number of channels. An intermediate
 * well that holds the passage up is filled to the same gap below its own exit.
 */
public final class FloodingBiases {
  /**
   * The corner of the max is rounded over this many kT on either side, so forces are continuous.
   */
  private static final double ROUNDING = 1;

  /** A passage time is met to this relative accuracy. */
  private static final double TOLERANCE = 1e-3;

  private final Problem problem;
  private final double unbiased;

  /** How far each node lies below the saddle in F / kT - ln(1 - q). */
  private final double[] depth;

  private final Map<Double, Rung> solved = new HashMap<>();

  /** The biases for a problem's start and target. */
  public FloodingBiases(Problem problem) {
    this.problem = problem;
    Grid grid = problem.model().grid();
    double[] energy = problem.model().landscape().energy();
    double[] occupation = problem.passageTimes().occupation(problem.start());
    double[] volumes = grid.volumes();
    unbiased = Fields.sum(occupation);
    int start = grid.nearest(problem.start());
    double pass =
        Basins.passLevel(
            grid, energy, problem.ground(), start, problem.lattice().onGrid(problem.inTarget()));
    double atStart = Math.log(occupation[start] / volumes[start]);
    depth =
        Fields.of(
            grid.size(),
            node -> pass - energy[start] + Math.log(occupation[node] / volumes[node]) - atStart);
  }

  /** The model's mean passage time without a bias. */
  public double unbiasedTime() {
    return unbiased;
  }

  /** The height of the pass above the deepest well on the way, in kT. */
  public double barrier() {
    return Fields.max(depth);
  }

  /** The strongest bias that is still zero on the pass. */
  public Rung strongest() {
    return withGap(ROUNDING);
  }

  /** The bias that stops this many kT below the saddle. */
  public Rung withGap(double gap) {
    return solved.computeIfAbsent(gap, this::solve);
  }

  /**
   * The bias under which the model has this mean passage time.
   *
   * @throws InputException if no flooding bias gives that time
   */
  public Rung withTime(double time) {
    Units units = problem.model().units();
    double shortest = strongest().passageTime();
    if (!(time >= shortest && time < unbiased)) {
      throw new InputException(
          "no flooding bias gives a passage time of "
              + units.describeTime(time)
              + ". The range is from "
              + units.describeTime(shortest)
              + ", where the bias reaches the saddle, to the unbiased "
              + units.describeTime(unbiased)
              + "; choose times within it");
    }
    // The passage time grows about as exp(gap).
    return where(rung -> Math.log(rung.passageTime() / time), ROUNDING + Math.log(time / shortest));
  }

  /** The bias at which a misfit that rises with the gap is zero. */
  Rung where(ToDoubleFunction<Rung> misfit, double guess) {
    double empty = barrier() + ROUNDING;
    return withGap(
        new BrentSolver(1e-9, 1e-9, 0)
            .findRoot(
                gap -> {
                  double value = misfit.applyAsDouble(withGap(gap));
                  return Math.abs(value) < TOLERANCE ? 0 : value;
                },
                ROUNDING,
                Math.min(guess, empty),
                empty));
  }

  private Rung solve(double gap) {
    Threads.stopIfCancelled();
    double[] bias =
        Infill.of(
            problem.model().grid(),
            Fields.of(depth.length, node -> rounded(depth[node] - gap)),
            problem.ground(),
            0,
            0);
    double[] occupation = problem.passageTimes(bias).occupation(problem.start());
    return new Rung(bias, gap, Fields.sum(occupation), Fields.dot(occupation, Fields.exp(bias)));
  }

  private static double rounded(double x) {
    return x <= -ROUNDING
        ? 0
        : x >= ROUNDING ? x : (x + ROUNDING) * (x + ROUNDING) / (4 * ROUNDING);
  }
}
