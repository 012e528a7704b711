package org.optbias.internal.read;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.optbias.internal.files.Lines;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.format.plumed.PlumedFormat;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableHints;
import org.optbias.internal.table.TableRequest;

/** Reads the tables of CV samples among a run's files, whatever their format. */
public final class SampleTables {
  /** The endings of pictures, scripts and logs, which are often named after what they show. */
  private static final String NO_DATA =
      "png|pdf|svg|jpg|eps|ps|gif|py|sh|gp|gpl|gnu|gnuplot|plt|r|m|jl|pl|awk|tcl|ipynb|log|out|err";

  private SampleTables() {}

  /**
   * The files that hold samples. Tables from other programs count only if they are listed or if
   * there is nothing from PLUMED, since a run's folder is full of analysis output.
   */
  public static List<Path> choose(RunFiles files, TableHints hints, Notes notes) {
    List<Path> chosen = new ArrayList<>(files.of(FileKind.COLVAR));
    boolean fromPlumed = !chosen.isEmpty() || !files.of(FileKind.HILLS).isEmpty();
    List<Path> foreign = files.of(FileKind.FOREIGN);
    // Beside a trajectory from Colvars, too, the other tables are results.
    boolean fromColvars = !fromPlumed && foreign.stream().anyMatch(ColvarsBias::isTrajectory);
    List<Path> idle = new ArrayList<>();
    for (Path file : foreign) {
      boolean wanted = !fromPlumed && (!fromColvars || ColvarsBias.isTrajectory(file));
      (wanted || files.isListed(file) ? chosen : idle).add(file);
    }
    if (!idle.isEmpty()) {
      notes.remark(
          "Tables from other programs are left out unless they are listed: "
              + Words.list(idle)
              + ".");
    }
    boolean any = fromPlumed || !chosen.isEmpty();
    int names = HillsColumns.match(hints.columns()) ? 0 : hints.columns().size();
    for (Path file : files.of(FileKind.HEADERLESS)) {
      if (files.isListed(file) || (names > 0 && RunFiles.width(file) == names)) {
        chosen.add(file);
      } else {
        idle.add(file);
      }
    }
    idle.removeAll(foreign);
    if (!any && chosen.isEmpty()) {
      // With nothing else to read, their refusal says what is missing.
      chosen.addAll(idle);
      idle.clear();
    }
    idle.forEach(
        file ->
            tell(
                file,
                " has rows of numbers but no header, and is left out. Restore its header, or name"
                    + " its columns with "
                    + Setting.COLUMNS
                    + ".",
                notes));
    nameUnread(files, notes);
    return chosen;
  }

  /** Names the files that could have held samples, and do not. */
  private static void nameUnread(RunFiles files, Notes notes) {
    for (Path file : files.of(FileKind.AUXILIARY)) {
      notes.remark(file + " is no table of samples that PRINT wrote, and is left out.");
    }
    for (Path file : files.of(FileKind.SCRIPT)) {
      String message = file + " is a script or a text with PLUMED lines in it, and is left out.";
      if (files.of(FileKind.PLUMED_INPUT).isEmpty()) {
        notes.warn(message + " If they are the run's input, copy them into a file plumed.dat.");
      } else {
        notes.remark(message);
      }
    }
    for (Path file : files.of(FileKind.ARCHIVE)) {
      tell(file, " is an archive and is left out; unpack it to use its files.", notes);
    }
    for (Path file : files.of(FileKind.EMPTY)) {
      if (isNamedAsData(file)) {
        notes.warn(file + " is empty and is left out.");
      }
    }
    for (Path file : files.of(FileKind.OTHER)) {
      if (isNamedAsData(file) || files.isListed(file)) {
        tell(file, " is in no format that is read, and is left out.", notes);
      }
    }
  }

  /** A run's folder is full of other files, so only one with a name of data earns a warning. */
  private static void tell(Path file, String message, Notes notes) {
    if (isNamedAsData(file)) {
      notes.warn(file + message);
    } else {
      notes.remark(file + message);
    }
  }

  static boolean isNamedAsData(Path file) {
    return isNamed(file, "colvar(?!s)|hills|kernels");
  }

  static boolean isNamedAsHills(Path file) {
    return isNamed(file, "hills|kernels");
  }

  private static boolean isNamed(Path file, String words) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.matches("(.*[._-])?(" + words + ").*")
        && !name.matches("(.*[._-])?sum_?hills.*|.*\\.(" + NO_DATA + ")");
  }

  /** The names in a PLUMED file's first header, in the case that the file has them in. */
  static List<String> writtenFields(Path file) {
    return PlumedFormat.writtenFields(Lines.head(file, Lines.HEAD));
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
    return TableFormats.read(file, new TableRequest(wanted, hints, units, notes, progress));
  }
}
