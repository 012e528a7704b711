package org.optbias.internal.dynamics;

import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;

/**
 * The effective dynamics dZ = (-D grad(F + V) / kT + div D) dt + sqrt(2 D) dB of a problem's model,
 * ready to be stepped. It is immutable, and {@link Swarm} moves trajectories on it.
 */
public final class Langevin {
  private final Problem problem;
  private final double step;
  private final boolean bridge;
  private final StepTable table;
  private final Edges edges;
  private final Arrival arrival;

  Langevin(Problem problem, Drift drift, double step, boolean corrected) {
    this.problem = problem;
    this.step = step;
    bridge = corrected;
    table =
        corrected
            ? StepTable.midpoint(drift, problem.ground(), step)
            : StepTable.euler(drift, step);
    edges = new Edges(table, drift, problem.ground());
    arrival = new Arrival(problem, table, edges, drift, step, corrected);
  }

  /**
   * The dynamics under a bias, given in kT on the grid, with steps of second order and with the
   * crossings within a step counted.
   *
   * @param passage the passage under that bias, by which the time step is chosen
   * @param step the time step; NaN to have it chosen
   */
  public static Langevin of(
      Problem problem, double[] bias, PassageTimes.From passage, double step) {
    Drift drift = Drift.of(problem, bias);
    return new Langevin(
        problem, drift, Double.isNaN(step) ? TimeStep.of(problem, drift, passage) : step, true);
  }

  /**
   * The paper's plain scheme, in which a passage ends at the first step that lands in the target.
   */
  public static Langevin eulerMaruyama(Problem problem, double[] bias, double step) {
    return new Langevin(problem, Drift.of(problem, bias), step, false);
  }

  /** The time step. */
  public double step() {
    return step;
  }

  /** The time of an arrival in the step with this number, counted from 1. */
  double arrivalTime(long steps) {
    return step * ((double) steps - (bridge ? 0.5 : 0));
  }

  Problem problem() {
    return problem;
  }

  StepTable table() {
    return table;
  }

  Edges edges() {
    return edges;
  }

  Arrival arrival() {
    return arrival;
  }

  /**
   * For each of the table's cells, whether a step that ends there needs no second look: it is on
   * the ground and, if the target absorbs, far from it.
   */
  boolean[] openCells(boolean absorbing) {
    Grid grid = table.grid();
    boolean[] ground = problem.ground();
    return Fields.where(
        table.slots(),
        slot -> {
          boolean open = true;
          for (int corner = 0; corner < 1 << grid.dimension() && open; corner++) {
            int node = table.node(slot);
            for (int d = 0; d < grid.dimension() && node >= 0; d++) {
              node = grid.step(node, d, (corner >> d) & 1);
            }
            open = node >= 0 && ground[node] && !(absorbing && arrival.isNear(node));
          }
          return open;
        });
  }
}
