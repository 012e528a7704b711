package org.optbias.internal.table;

import java.util.function.Predicate;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;

/**
 * What to read of a table, and how.
 *
 * @param wanted the columns to load besides time
 * @param hints what the user says about the table
 * @param units the run's units, into which a format with units of its own converts
 * @param notes where to say what was left out
 * @param progress where a long file reports
 */
public record TableRequest(
    Predicate<String> wanted, TableHints hints, Units units, Notes notes, Progress progress) {

  /** Every column, as the file describes it. */
  public static TableRequest everything(Notes notes) {
    return new TableRequest(name -> true, TableHints.NONE, Units.DEFAULT, notes, Progress.NONE);
  }

  /** An empty table for the rows. */
  public BlockBuilder builder() {
    return new BlockBuilder(wanted, hints.timestepIn(units));
  }
}
