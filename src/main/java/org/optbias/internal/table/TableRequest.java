package org.optbias.internal.table;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;

/**
 * What to read of a table, and how.
 *
 * @param wanted the columns to load besides time
 * @param hints what the user says about the table
 * @param applied is told of each hint that takes effect
 * @param units the run's units, into which a format with units of its own converts
 * @param mdStep the MD time step, for a format that counts steps; NaN if unknown
 * @param spellings the names in the run's other files, for a header that has lost their case
 * @param notes where to say what was left out
 * @param progress where a long file reports
 */
public record TableRequest(
    Predicate<String> wanted,
    TableHints hints,
    Consumer<Setting> applied,
    Units units,
    double mdStep,
    Supplier<List<String>> spellings,
    Notes notes,
    Progress progress) {

  /** For a table by itself, outside any run. */
  public TableRequest(
      Predicate<String> wanted, TableHints hints, Units units, Notes notes, Progress progress) {
    this(wanted, hints, setting -> {}, units, Double.NaN, List::of, notes, progress);
  }

  /** Every column, as the file describes it. */
  public static TableRequest everything(Notes notes) {
    return new TableRequest(name -> true, TableHints.NONE, Units.DEFAULT, notes, Progress.NONE);
  }

  /** An empty table for the rows. */
  public BlockBuilder builder() {
    return new BlockBuilder(wanted, hints.timestepIn(units));
  }
}
