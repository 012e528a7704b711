package org.optbias.internal.check;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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

/** A PLUMED grid as a bias on a model's CVs. It may use fewer of them, and in another order. */
public final class BiasGrid {
  private final Path file;
  private final Tabulated table;
  private final int[] cvs;

  /** Reads a grid and checks it against the model's CVs. */
  public BiasGrid(Path file, Grid model, Notes notes) {
    if (!Files.isRegularFile(file)) {
      throw new InputException(file + ": no such file; give a PLUMED grid with " + Setting.BIAS);
    }
    this.file = file;
    table = GridFile.read(file, notes);
    List<String> names = Axis.names(model.axes());
    cvs = table.grid().axes().stream().mapToInt(axis -> names.indexOf(axis.name())).toArray();
    for (int d = 0; d < cvs.length; d++) {
      Axis axis = table.grid().axis(d);
      if (cvs[d] < 0 || !axis.samePeriod(model.axis(cvs[d]))) {
        throw new InputException(
            file
                + ": acts on "
                + axis.describe()
                + ", but the model has "
                + Words.list(model.axes().stream().map(Axis::describe).toList())
                + "; fit the model on the grid's CVs");
      }
      Axis own = model.axis(cvs[d]);
      double slack = model.spacing(cvs[d]);
      if (!own.periodic() && (axis.min() > own.min() + slack || axis.max() < own.max() - slack)) {
        notes.warn(
            file
                + " covers "
                + own.name()
                + " only from "
                + Words.number(axis.min())
                + " to "
                + Words.number(axis.max())
                + ", less than the model. PLUMED stops a run that leaves the grid; here the bias"
                + " keeps its last value.");
      }
      if (!Double.isFinite(Fields.sum(table.values()) + Fields.sum(table.gradients()[d]))) {
        throw new InputException(
            file + ": holds values that are not finite, which PLUMED cannot read; replace them");
      }
    }
  }

  public Path file() {
    return file;
  }

  /** The name under which PLUMED prints this bias. */
  String column() {
    return SampleTables.fields(file).get(cvs.length);
  }

  /** The energy that EXTERNAL gives at a point in the model's CVs. */
  public double at(double[] point) {
    return table.evaluate(Fields.of(cvs.length, d -> point[cvs[d]]), new double[cvs.length]);
  }
}
