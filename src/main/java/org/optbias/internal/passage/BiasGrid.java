package org.optbias.internal.passage;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.SampleTables;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** A fixed bias on a grid, as PLUMED's EXTERNAL gives it. */
public final class BiasGrid {
  private final @Nullable Path file;
  private final String column;
  private final Tabulated table;

  private BiasGrid(@Nullable Path file, String column, Tabulated table) {
    this.file = file;
    this.column = column;
    this.table = table;
  }

  /** Reads a PLUMED grid. */
  public static BiasGrid read(Path file, Notes notes) {
    if (!Files.isRegularFile(file)) {
      throw new InputException(file + ": no such file; give a PLUMED grid with " + Setting.BIAS);
    }
    Tabulated table = GridFile.read(file, notes);
    if (!Double.isFinite(
        Fields.sum(table.values())
            + Arrays.stream(table.gradients()).mapToDouble(Fields::sum).sum())) {
      throw new InputException(
          file + ": holds values that are not finite, which PLUMED cannot read; replace them");
    }
    return new BiasGrid(file, SampleTables.fields(file).get(table.grid().dimension()), table);
  }

  /** A bias in memory, with the label of its action. */
  public static BiasGrid of(Tabulated table, String label) {
    return new BiasGrid(null, label + ".bias", table);
  }

  /** Where it was read; null for a bias in memory. */
  public @Nullable Path file() {
    return file;
  }

  /** Its name in messages. */
  public String name() {
    return file == null ? "the fit's bias" : file.toString();
  }

  /** The name under which PLUMED prints it. */
  public String column() {
    return column;
  }

  public Tabulated table() {
    return table;
  }

  /** The names of its CVs. */
  public List<String> cvs() {
    return Axis.names(table.grid().axes());
  }

  /** The energy at a point in its own CVs. */
  public double at(double[] point) {
    return table.evaluate(point, new double[point.length]);
  }

  /** The energy on a model's CVs. The bias may use fewer of them, and in another order. */
  public ToDoubleFunction<double[]> on(Grid model) {
    int[] places = cvs().stream().mapToInt(Axis.names(model.axes())::indexOf).toArray();
    return point -> at(Fields.of(places.length, d -> point[places[d]]));
  }

  /** This bias, if it acts on a model's CVs. */
  public BiasGrid checked(Grid model, Notes notes) {
    for (Axis axis : table.grid().axes()) {
      int d = Axis.names(model.axes()).indexOf(axis.name());
      if (d < 0 || !axis.samePeriod(model.axis(d))) {
        throw new InputException(
            name()
                + ": acts on "
                + axis.describe()
                + ", but the model has "
                + Words.list(model.axes().stream().map(Axis::describe).toList())
                + "; fit the model on the grid's CVs");
      }
      Axis own = model.axis(d);
      double slack = model.spacing(d);
      if (!own.periodic() && (axis.min() > own.min() + slack || axis.max() < own.max() - slack)) {
        notes.warn(
            name()
                + " covers "
                + own.name()
                + " only from "
                + Words.number(axis.min())
                + " to "
                + Words.number(axis.max())
                + ", less than the model. PLUMED stops a run that leaves the grid; here the bias"
                + " keeps its last value.");
      }
    }
    return this;
  }
}
