package org.optbias.internal.read;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.optbias.InputException;
import org.optbias.internal.files.Lines;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.format.plumed.PlumedFormat;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableHints;
import org.optbias.internal.table.TableRequest;

/** Reads the tables of CV samples among a run's files, whatever their format. */
public final class SampleTables {
  private SampleTables() {}

  /**
   * The files that hold samples. Tables from other programs count only if they are listed or if
   * there is nothing from PLUMED, since a run's folder is full of analysis output.
   */
  public static List<Path> choose(RunFiles files, TableHints hints, Notes notes) {
    List<Path> chosen = new ArrayList<>(files.of(FileKind.COLVAR));
    boolean fromPlumed = !chosen.isEmpty() || !files.of(FileKind.HILLS).isEmpty();
    for (Path file : files.of(FileKind.FOREIGN)) {
      if (files.isListed(file) || !fromPlumed) {
        chosen.add(file);
      } else {
        notes.remark(file + " is not a PLUMED file and is left out.");
      }
    }
    boolean any = fromPlumed || !chosen.isEmpty();
    for (Path file : files.of(FileKind.HEADERLESS)) {
      if (files.isListed(file) || !any || !hints.columns().isEmpty()) {
        chosen.add(file);
      } else {
        notes.warn(
            file
                + " has rows of numbers but no header, and is left out. Restore its header to use"
                + " it.");
      }
    }
    files.of(FileKind.EMPTY).stream()
        .filter(file -> file.toString().toUpperCase(Locale.ROOT).matches(".*(COLVAR|HILLS)[^/]*"))
        .forEach(file -> notes.warn(file + " is empty and is left out."));
    return chosen;
  }

  /** The names in a PLUMED file's first header. */
  public static List<String> fields(Path file) {
    return PlumedFormat.fields(Lines.head(file, Lines.HEAD));
  }

  /** Reads time and the wanted columns of a table in any format. */
  public static Table read(
      Path file,
      Predicate<String> wanted,
      TableHints hints,
      Units units,
      Notes notes,
      Progress progress) {
    if (fields(file).isEmpty()
        && hints.columns().contains("height")
        && !HillsColumns.cvs(hints.columns()).isEmpty()) {
      throw new InputException(
          file
              + ": hills need their whole header, which gives their shape and periods; copy the"
              + " '#!' lines from another HILLS file of the run");
    }
    return TableFormats.read(file, new TableRequest(wanted, hints, units, notes, progress));
  }
}
