package org.optbias;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.optbias.internal.fes.Surface;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Words;

/** A function of the CVs, such as a free energy or a bias, in the run's units. */
public final class Field {
  private final Grid grid;
  private final double[] values;
  private final double[] errors;
  private final ToDoubleFunction<double[]> function;

  private Field(Grid grid, double[] values, double[] errors, ToDoubleFunction<double[]> function) {
    this.grid = grid;
    this.values = values;
    this.errors = errors;
    this.function = function;
  }

  /** A free energy. Its error is not known off the sampled ground. */
  static Field of(Surface surface) {
    Grid grid = surface.table().grid();
    double[] values = surface.table().values();
    return new Field(
        grid,
        values,
        Fields.of(
            values.length,
            node ->
                surface.errors().length > 0 && surface.sampled()[node] > 0
                    ? surface.errors()[node]
                    : Double.NaN),
        point -> Stencil.cubic(grid).at(point).read(values));
  }

  /** A bias as PLUMED interpolates it, less a constant. */
  static Field of(Tabulated table, double lift) {
    Grid grid = table.grid();
    return new Field(
        grid,
        Fields.of(grid.size(), node -> table.values()[node] - lift),
        new double[grid.size()],
        point -> table.evaluate(point, new double[point.length]) - lift);
  }

  /** An entry of a model's diffusion tensor. */
  static Field of(Model model, int row, int column) {
    Grid grid = model.grid();
    double[] values = model.diffusion().entries()[row][column];
    return new Field(
        grid,
        values,
        Fields.of(values.length, node -> Double.NaN),
        point -> Stencil.linear(grid).at(point).read(values));
  }

  /** The names of the CVs, in the order of a point's coordinates. */
  public List<String> cvs() {
    return Axis.names(grid.axes());
  }

  /** For each CV, the coordinates of the nodes. A periodic CV has no node on its upper end. */
  public List<double[]> axes() {
    return IntStream.range(0, grid.dimension())
        .mapToObj(d -> Fields.of(grid.nodes(d), index -> grid.coordinate(d, index)))
        .toList();
  }

  /** The value at each node, with the first CV running fastest, as in PLUMED's grids. */
  public double[] values() {
    return values.clone();
  }

  /** The standard error of each value; NaN where it is not known, as where there are no samples. */
  public double[] errors() {
    return errors.clone();
  }

  /**
   * The value at a point, interpolated between the nodes. Periodic CVs wrap around.
   *
   * @throws InputException if the point lies beyond the nodes
   */
  public double at(double... point) {
    if (point.length != grid.dimension() || !Double.isFinite(Fields.sum(point))) {
      throw new InputException("a point needs one finite number for each of " + Words.list(cvs()));
    }
    if (!grid.contains(point)) {
      throw new InputException(grid.describe(point) + " lies beyond the field's axes");
    }
    return function.applyAsDouble(point);
  }
}
