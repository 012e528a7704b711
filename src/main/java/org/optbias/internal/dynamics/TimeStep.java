package org.optbias.internal.dynamics;

import java.util.List;
import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;

/** Chooses the time step from the places where a passage dwells and where it is held back. */
final class TimeStep {
  /**
   * The step times the rate at which the drift changes, for a barrier of 1 kT. The error of a
   * passage time grows as the square of that product, and in proportion to the barrier.
   */
  private static final double STIFFNESS = 0.25;

  /** The relative change of D over a step; the scheme is of first order in it. */
  private static final double UNEVENNESS = 0.04;

  /** An arrival is then timed to a third of a percent. */
  private static final int STEPS_PER_PASSAGE = 300;

  /** No step may span more than this share of an axis, or it could jump a feature of F. */
  private static final int STEPS_PER_AXIS = 40;

  /** The length of a step as a share of the target's thickness. */
  private static final double THICKNESS = 0.4;

  private TimeStep() {}

  static double of(Problem problem, Drift drift, PassageTimes.From passage) {
    Grid grid = drift.grid();
    int n = grid.dimension();
    double[] stiffness = squaredStiffness(problem, drift);
    double[] unevenness = squaredUnevenness(problem, drift);
    double[] resistance = Fields.of(grid.size(), node -> Math.abs(passage.resistance()[node]));
    double[] dwelling =
        Fields.of(
            grid.size(),
            node -> Math.abs(passage.sensitivity()[node] + passage.resistance()[node]));
    double step = passage.time() / STEPS_PER_PASSAGE;
    for (double[] weights : List.of(resistance, dwelling)) {
      double total = Fields.sum(weights);
      double rate = Math.sqrt(Fields.dot(weights, stiffness) / total);
      double barrier = Math.max(4, Math.log(rate * passage.time()));
      step = Math.min(step, STIFFNESS / rate / Math.sqrt(barrier));
      step = Math.min(step, UNEVENNESS * UNEVENNESS * total / Fields.dot(weights, unevenness));
      for (int d = 0; d < n; d++) {
        double length =
            Math.min((double) grid.bins(d) / STEPS_PER_AXIS, THICKNESS * thickness(problem, d));
        step =
            Math.min(
                step, length * length * total / (2 * Fields.dot(weights, drift.diffusion()[d][d])));
      }
    }
    return step;
  }

  /**
   * The sum of the squared eigenvalues of the drift's Jacobian, which no change of units alters.
   */
  private static double[] squaredStiffness(Problem problem, Drift drift) {
    int n = drift.grid().dimension();
    double[] sum = new double[drift.grid().size()];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        Fields.add(
            sum,
            Fields.product(
                Drift.slope(drift.grid(), problem.ground(), drift.velocity()[i], j),
                Drift.slope(drift.grid(), problem.ground(), drift.velocity()[j], i)));
      }
    }
    return Fields.of(sum.length, node -> Math.abs(sum[node]));
  }

  /** The squared relative change of D's diagonal over a step, per unit of time. */
  private static double[] squaredUnevenness(Problem problem, Drift drift) {
    double[][][] diffusion = drift.diffusion();
    double[] sum = new double[drift.grid().size()];
    for (int i = 0; i < diffusion.length; i++) {
      for (int j = 0; j < diffusion.length; j++) {
        double[] slope = Drift.slope(drift.grid(), problem.ground(), diffusion[i][i], j);
        for (int node = 0; node < sum.length; node++) {
          sum[node] += 2 * diffusion[j][j][node] * Math.pow(slope[node] / diffusion[i][i][node], 2);
        }
      }
    }
    return sum;
  }

  /**
   * The mean length, in cells, of the target's chords along an axis; infinite if they never end.
   */
  private static double thickness(Problem problem, int d) {
    Grid grid = problem.model().grid();
    double[] shares = problem.shares();
    double variation = 0;
    for (int node = 0; node < shares.length; node++) {
      int next = grid.step(node, d, 1);
      variation += next < 0 ? 0 : Math.abs(shares[next] - shares[node]);
    }
    return 2 * Fields.sum(shares) / variation;
  }
}
