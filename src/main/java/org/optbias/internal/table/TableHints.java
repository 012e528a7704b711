package org.optbias.internal.table;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Setting;

/**
 * What the user says about tables that do not describe themselves.
 *
 * @param columns names for the columns of a table without a header
 * @param timestep the time between rows of a table without time
 * @param degrees columns to convert from degrees to radians
 * @param residue the residue to take from a {@code gmx rama} file that has several
 */
public record TableHints(
    List<String> columns,
    @Nullable String timestep,
    List<String> degrees,
    @Nullable String residue) {
  /** No hints. */
  public static final TableHints NONE = new TableHints(List.of(), null, List.of(), null);

  /** The time step in the run's units; NaN if none was given. */
  public double timestepIn(Units units) {
    double step = timestep == null ? Double.NaN : units.duration(timestep);
    if (step <= 0) {
      throw new InputException(Setting.TIMESTEP + " must be positive, not " + timestep);
    }
    return step;
  }
}
