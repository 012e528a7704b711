package org.optbias.internal.control;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Spline;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.numerics.Fields;

/**
 * The bias as PLUMED's EXTERNAL will read it.
 *
 * @param table the nodes to write, in energy units
 * @param box the range that the run may use, which the table overlaps to make room for walls
 * @param lift the constant that was added
 * @param forceError the largest difference between PLUMED's force and that of our own spline, as a
 *     share of the force's range
 */
public record BiasTable(Tabulated table, List<Axis> box, double lift, double forceError) {
  /** A bounded axis extends by this share of its length on both sides, to make room for walls. */
  public static final double PADDING = 0.2;

  /** PLUMED's spline bulges where a table is near zero, so the lowest value is this many kT. */
  private static final double LIFT = 100;

  /**
   * Probes miss the very worst point, so this keeps the true error under the 1% that is promised.
   */
  private static final double WANTED_ERROR = 0.008;

  /** Every run loads the table, so it grows by little more than it must: a quarter in two CVs. */
  private static final double LEAST_STEP = 1.12;

  /** A table of this size is 150 MB, and every run must load it. */
  private static final int MOST_NODES = 1_500_000;

  /** Two or more for each cell of a usual model in two CVs. */
  private static final int PROBES = 20_000;

  /** Irrational steps that spread probes evenly in up to three dimensions. */
  private static final double[] PROBE_STEPS = {
    0.8191725133961645, 0.6710436067037893, 0.5497004779019703
  };

  /**
   * Tabulates the cubic spline through a bias in kT. PLUMED stores no mixed derivatives, so the
   * table is refined until its forces agree with the spline's.
   */
  public static BiasTable of(Grid grid, double[] bias, double kt) {
    return of(grid, bias, kt, grid.axes());
  }

  /** The same over a box that holds the grid. Outside the grid, the bias is as at its edge. */
  public static BiasTable of(Grid grid, double[] bias, double kt, List<Axis> box) {
    Spline spline = new Spline(grid, Fields.scaled(bias, kt));
    double lift = kt * (LIFT + Fields.max(bias));
    double refinement = 1;
    BiasTable result = tabulate(grid, box, spline, refinement, lift);
    double affordable =
        Math.pow((double) MOST_NODES / result.table.grid().size(), 1.0 / grid.dimension());
    while (result.forceError > WANTED_ERROR && refinement < affordable) {
      // The error falls at least in proportion to the spacing, so half that step cannot overshoot
      // far.
      refinement =
          Math.min(
              affordable,
              refinement * Math.max(LEAST_STEP, Math.sqrt(result.forceError / WANTED_ERROR)));
      result = tabulate(grid, box, spline, refinement, lift);
    }
    return result;
  }

  private static BiasTable tabulate(
      Grid model, List<Axis> box, Spline spline, double refinement, double lift) {
    List<Axis> axes = new ArrayList<>();
    int[] bins = new int[model.dimension()];
    for (int d = 0; d < bins.length; d++) {
      Axis axis = model.axis(d);
      int extra = axis.periodic() ? 0 : (int) Math.ceil(PADDING * model.bins(d));
      double cell = model.spacing(d);
      int below = extra + (int) Math.ceil((axis.min() - box.get(d).min()) / cell);
      int above = extra + (int) Math.ceil((box.get(d).max() - axis.max()) / cell);
      axes.add(
          axis.periodic()
              ? axis
              : Axis.bounded(axis.name(), axis.min() - below * cell, axis.max() + above * cell));
      bins[d] = (int) (refinement * (model.bins(d) + below + above));
    }
    Grid grid = Grid.withBins(axes, bins);
    double[] values = new double[grid.size()];
    double[][] gradients = new double[bins.length][grid.size()];
    IntStream.range(0, grid.size())
        .parallel()
        .forEach(
            node -> {
              double[] gradient = new double[bins.length];
              values[node] = lift + spline.evaluate(grid.point(node), gradient);
              for (int d = 0; d < gradient.length; d++) {
                gradients[d][node] = gradient[d];
              }
            });
    Tabulated table = new Tabulated(grid, values, gradients);
    return new BiasTable(table, box, lift, bins.length == 1 ? 0 : forceError(model, spline, table));
  }

  private static double forceError(Grid model, Spline spline, Tabulated table) {
    int n = model.dimension();
    double[] ours = new double[n];
    double[] theirs = new double[n];
    double[] point = new double[n];
    double[] worst = new double[n];
    for (int probe = 1; probe <= PROBES; probe++) {
      for (int d = 0; d < n; d++) {
        double turns = probe * PROBE_STEPS[d];
        point[d] = model.axis(d).min() + (turns - Math.floor(turns)) * model.axis(d).length();
      }
      spline.evaluate(point, ours);
      table.evaluate(point, theirs);
      for (int d = 0; d < n; d++) {
        worst[d] = Math.max(worst[d], Math.abs(ours[d] - theirs[d]) * model.spacing(d));
      }
    }
    // In energy per cell, so that CVs with different units compare.
    double range =
        Fields.max(
            Fields.of(
                n,
                d ->
                    (Fields.max(table.gradients()[d]) - Fields.min(table.gradients()[d]))
                        * model.spacing(d)));
    return range > 0 ? Fields.max(worst) / range : 0;
  }
}
