package org.optbias.internal.control;

import java.util.function.Function;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Filter;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Basins;
import org.optbias.internal.model.Infill;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;

/**
 * The optimal bias at one sigma.
 *
 * @param sigma the weight of the state cost, as a rate
 * @param lambda the least long-run cost, as a rate
 * @param state the ground state for a control weight of 1
 * @param bias V / kT = -2 ln phi on the whole grid, zero at its lowest
 * @param passage the passage from the start under that bias
 */
public record Control(
    double sigma, double lambda, GroundState state, double[] bias, PassageTimes.From passage) {
  /** The widest kernel that continues the bias, as a share of an axis; it spans any usual gap. */
  private static final double CONTINUATION_WIDTH = 0.1;

  /** The bias is exact up to this many kT above the pass, and is fully blurred a fade higher. */
  private static final double EXACT_BELOW = 3;

  /** Over this many kT the density falls 150-fold, and so the onset of blurring leaves no kink. */
  private static final double FADE = 5;

  /** The ragged rim of the sampled ground is blurred too, this deep in one, two and three CVs. */
  private static final int[] RIM_CELLS = {0, 2, 0};

  /** Solves the problem on the grid basis. */
  public static Control of(Problem problem, double sigma) {
    return of(problem, Basis.grid(problem), sigma);
  }

  /**
   * Solves (sigma l - c L) phi = lambda phi, which is the problem for sigma / c on a slower clock.
   */
  public static Control of(Problem problem, Basis basis, double sigma) {
    return of(problem, basis, sigma, problem::passageTimes);
  }

  static Control of(
      Problem problem, Basis basis, double sigma, Function<double[], PassageTimes> times) {
    GroundState state = basis.solve(sigma / problem.controlWeight());
    double[] bias =
        continued(problem, Fields.of(state.phi().length, i -> -2 * Math.log(state.phi()[i])));
    PassageTimes.From passage = times.apply(bias).from(problem.start());
    if (!Double.isFinite(passage.time())) {
      throw GroundState.lost(sigma);
    }
    return new Control(sigma, problem.controlWeight() * state.lambda(), state, bias, passage);
  }

  /** Whether the ceiling on the bias holds it down at the start, where passages feel that. */
  boolean isCapped(Problem problem) {
    int start = problem.lattice().stateOf(problem.model().grid().nearest(problem.start()));
    double density = problem.generator().mass()[start] * Math.pow(state.phi()[start], 2);
    // The floor on phi is exact only to a small factor.
    return Math.log(density) < 5 - GroundState.CEILING;
  }

  /** The equilibrium probability of the target under the bias. */
  public double occupancy(Problem problem) {
    return Fields.dot(problem.biased(bias).mass(), problem.inTarget());
  }

  /** For each CV, the largest force between neighbouring nodes, in energy per CV unit. */
  public double[] largestForces(Problem problem) {
    Grid grid = problem.model().grid();
    return Fields.of(
        grid.dimension(),
        d ->
            problem.model().kt()
                / grid.spacing(d)
                * Fields.max(
                    Fields.of(
                        bias.length,
                        node ->
                            grid.step(node, d, 1) < 0
                                ? 0
                                : Math.abs(bias[grid.step(node, d, 1)] - bias[node]))));
  }

  /**
   * Continues a bias over the unsampled ground, and blurs it where the biased dynamics does not go.
   * There, high on the ridges, F is noisy and the exact bias has steep cliffs that serve nothing.
   */
  private static double[] continued(Problem problem, double[] onStates) {
    Grid grid = problem.model().grid();
    double mean = Fields.sum(onStates) / onStates.length;
    double[] exact =
        Infill.of(
            grid, problem.lattice().onGrid(onStates), problem.ground(), mean, CONTINUATION_WIDTH);
    double[] energy = problem.model().landscape().energy();
    double[] total = Fields.of(exact.length, node -> energy[node] + exact[node]);
    double level =
        Basins.passLevel(
            grid,
            total,
            problem.ground(),
            grid.nearest(problem.start()),
            problem.lattice().onGrid(problem.inTarget()));
    double[] rim =
        Filter.box(
                grid,
                IntStream.range(0, grid.dimension())
                    .map(d -> RIM_CELLS[grid.dimension() - 1])
                    .toArray())
            .apply(Fields.of(exact.length, node -> problem.ground()[node] ? 0 : 1));
    double[] softness =
        Fields.of(
            exact.length,
            node ->
                rim[node] > 0
                    ? 1
                    : Math.max(0, Math.min(1, (total[node] - level - EXACT_BELOW) / FADE)));
    double[] soft = Infill.soften(grid, exact, softness);
    // Blurring can carry a high bias onto a high F.
    double ceiling = lowest(problem, soft) + GroundState.CEILING;
    return Fields.of(soft.length, node -> Math.min(soft[node], ceiling - energy[node]));
  }

  /** The lowest F + V on the sampled ground, in kT. */
  private static double lowest(Problem problem, double[] bias) {
    double[] energy = problem.model().landscape().energy();
    return Fields.min(
        problem.lattice().onStates(Fields.of(bias.length, node -> energy[node] + bias[node])));
  }
}
