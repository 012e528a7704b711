package org.optbias.internal.dynamics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Threads;

/**
 * Time averages over dynamics that the target does not stop.
 *
 * @param cost the mean of sigma l + c (grad V)' D (grad V) / (4 kT^2), as a rate
 * @param costError its standard error
 * @param occupancy the share of the time in the target
 * @param occupancyError its standard error
 */
public record LongRun(double cost, double costError, double occupancy, double occupancyError) {

  /**
   * Fixed, so that results do not depend on the threads, and enough to keep a workstation's busy.
   */
  private static final int SWARMS = 32;

  /** Steps this close are still correlated, so sampling more often would add only cost. */
  private static final int STEPS_PER_SAMPLE = 16;

  /** Enough for a first error bar; the count then doubles. */
  private static final int FIRST_SAMPLES = 1000;

  /** Six doublings, which keep this check to seconds. */
  private static final int MOST_SAMPLES = 64_000;

  /** As small as the error of the time step itself. */
  private static final double WANTED_ERROR = 0.005;

  /**
   * Runs 256 trajectories until the cost is known to 0.5%, for at most a million steps each. They
   * start from the biased model's equilibrium, so no part of them is a transient.
   *
   * @param bias the bias of the dynamics, in kT on the grid
   */
  public static LongRun of(Langevin dynamics, double[] bias, double sigma, long seed) {
    Problem problem = dynamics.problem();
    double[] effort = effort(problem, bias);
    double[] cumulative = problem.biased(bias).mass().clone();
    for (int state = 1; state < cumulative.length; state++) {
      cumulative[state] += cumulative[state - 1];
    }
    boolean[] open = dynamics.openCells(false);
    List<Swarm> swarms =
        IntStream.range(0, SWARMS)
            .mapToObj(k -> started(dynamics, open, cumulative, seed, k))
            .toList();
    double[][] sums = new double[2][SWARMS * Swarm.LANES];
    for (int done = 0, samples = FIRST_SAMPLES; ; done = samples, samples *= 2) {
      int more = samples - done;
      IntStream.range(0, SWARMS)
          .parallel()
          .forEach(k -> sample(problem, swarms.get(k), more, sigma, effort, sums, k * Swarm.LANES));
      double scale = 1.0 / samples / sums[0].length;
      LongRun run =
          new LongRun(
              scale * Fields.sum(sums[0]),
              scale * error(sums[0]),
              scale * Fields.sum(sums[1]),
              scale * error(sums[1]));
      if (run.costError <= WANTED_ERROR * run.cost || samples >= MOST_SAMPLES) {
        return run;
      }
    }
  }

  /** The standard error of the sum of independent terms. */
  private static double error(double[] terms) {
    double[] centred = Fields.centred(terms);
    return Math.sqrt(Fields.dot(centred, centred) * terms.length / (terms.length - 1));
  }

  /** The control's part of the cost at each node. */
  private static double[] effort(Problem problem, double[] bias) {
    Grid grid = problem.model().grid();
    double[][] slopes = new double[grid.dimension()][];
    Arrays.setAll(
        slopes,
        d -> Fields.scaled(Drift.slope(grid, problem.ground(), bias, d), 1 / grid.spacing(d)));
    double[] effort = new double[grid.size()];
    for (int i = 0; i < slopes.length; i++) {
      for (int j = 0; j < slopes.length; j++) {
        Fields.add(
            effort,
            Fields.product(
                problem.model().diffusion().entries()[i][j], Fields.product(slopes[i], slopes[j])));
      }
    }
    return Fields.scaled(effort, problem.controlWeight() / 4);
  }

  private static Swarm started(
      Langevin dynamics, boolean[] open, double[] cumulative, long seed, int number) {
    Lattice lattice = dynamics.problem().lattice();
    Swarm swarm = new Swarm(dynamics, false, open);
    for (int lane = 0; lane < Swarm.LANES; lane++) {
      // Negative numbers keep these streams apart from those of the passages.
      UniformRandomProvider stream = Noise.stream(seed, -1L - (long) number * Swarm.LANES - lane);
      int state = Math.abs(Arrays.binarySearch(cumulative, stream.nextDouble()) + 1);
      swarm.add(lattice.grid().point(lattice.node(Math.min(state, cumulative.length - 1))), stream);
    }
    return swarm;
  }

  private static void sample(
      Problem problem,
      Swarm swarm,
      int samples,
      double sigma,
      double[] effort,
      double[][] sums,
      int first) {
    Grid grid = problem.model().grid();
    Stencil cubic = Stencil.cubic(grid);
    double[] point = new double[grid.dimension()];
    for (int sample = 0; sample < samples; sample++) {
      Threads.stopIfCancelled();
      swarm.advance(STEPS_PER_SAMPLE);
      for (int lane = 0; lane < Swarm.LANES; lane++) {
        swarm.locate(lane, point);
        double share = problem.shares()[grid.nearest(point)];
        double inside = share == 0 || share == 1 ? share : problem.target().contains(point) ? 1 : 0;
        double cost = problem.objective().cost() == null ? 1 - inside : problem.costAt(point);
        sums[0][first + lane] += sigma * cost + cubic.at(point).read(effort);
        sums[1][first + lane] += inside;
      }
    }
  }
}
