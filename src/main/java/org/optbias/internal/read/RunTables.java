package org.optbias.internal.read;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.files.Folders;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.ColumnNames;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableHints;
import org.optbias.internal.table.TableRequest;

/** Reads the tables of one run, and sees to it that each of the user's hints has an effect. */
public final class RunTables {
  private final RunFiles files;
  private final Descriptions descriptions;
  private final Conditions conditions;
  private final TableHints hints;
  private final Notes notes;
  private final Progress progress;
  private final Set<Setting> applied = EnumSet.noneOf(Setting.class);
  private final List<String> obstacles = new ArrayList<>();
  private final List<String> falseSteps = new ArrayList<>();

  public RunTables(
      RunFiles files,
      Descriptions descriptions,
      Conditions conditions,
      TableHints hints,
      Notes notes,
      Progress progress) {
    this.files = files;
    this.descriptions = descriptions;
    this.conditions = conditions;
    this.hints = hints;
    this.notes = notes;
    this.progress = progress;
  }

  /** Reads the files of hills or kernels of one kind. */
  public List<Table> kernels(FileKind kind) {
    List<String> names = HillsColumns.match(hints.columns()) ? hints.columns() : List.of();
    TableHints own = new TableHints(names, hints.timestep(), hints.degrees(), null);
    List<Table> tables =
        files.of(kind).stream().map(file -> read(file, name -> true, own)).toList();
    for (Table table : tables) {
      if (SampleTables.fields(table.file()).isEmpty()) {
        notes.warn(
            table.file()
                + " has no PLUMED header, so its hills are taken as METAD stores them: the widths"
                + " are standard deviations, "
                + (table.fields().contains("biasf") ? "" : "the run is not tempered (no biasf), ")
                + "and a CV is periodic only if "
                + Setting.PERIOD
                + " or another file says so.");
      }
      if (!table.timed() || (hints.timestep() != null && !table.fields().contains(Block.TIME))) {
        applied.add(Setting.TIMESTEP);
      }
    }
    return tables;
  }

  /** Reads time and the wanted columns of the files of samples. */
  public List<Table> samples(List<Path> sampleFiles, Predicate<String> wanted) {
    TableHints own =
        HillsColumns.match(hints.columns())
            ? new TableHints(List.of(), hints.timestep(), hints.degrees(), hints.residue())
            : hints;
    obstacles.clear();
    falseSteps.clear();
    Map<Path, FrameTimes> clocks = new LinkedHashMap<>();
    List<Table> tables = new ArrayList<>();
    for (Path file : sampleFiles) {
      Table table = ColvarsBias.isTrajectory(file) ? colvars(file, own) : read(file, wanted, own);
      clocks.put(file, FrameTimes.of(table, descriptions, conditions.units()));
      tables.add(table);
      descriptions
          .ranWith(file, "-replex")
          .filter(log -> falseSteps.isEmpty())
          .ifPresent(
              log ->
                  falseSteps.add(
                      log
                          + " shows replica exchange, so the rows jump at each swap, D is too large"
                          + " and all times are too short. Give "
                          + Setting.DIFFUSION
                          + " from a run without swaps."));
    }
    checkDegrees(tables);
    tables.removeIf(table -> isRerunOfAnother(table.file(), clocks));
    tables.replaceAll(table -> timed(table, clocks.getOrDefault(table.file(), FrameTimes.NO)));
    return tables;
  }

  /** Refuses samples whose bias no file lets us remove. */
  public void requireRemovableBias() {
    if (!obstacles.isEmpty()) {
      throw new InputException(obstacles.get(0));
    }
  }

  /** Doubts what rests on the steps between rows, if those are not steps of the dynamics. */
  public void doubtDynamics() {
    falseSteps.forEach(notes::doubt);
  }

  private Table read(Path file, Predicate<String> wanted, TableHints own) {
    return TableFormats.read(
        file,
        new TableRequest(
            wanted,
            own,
            applied::add,
            conditions.units(),
            conditions.timestep(),
            this::spellings,
            notes,
            progress));
  }

  /** The names in the inputs, and in the headers that have kept their case. */
  private List<String> spellings() {
    return Stream.concat(
            descriptions.inputs().stream()
                .flatMap(input -> input.actions().stream())
                .flatMap(RunTables::names),
            Stream.of(FileKind.COLVAR, FileKind.HILLS, FileKind.OPES_KERNELS)
                .flatMap(kind -> files.of(kind).stream())
                .map(SampleTables::writtenFields)
                .filter(fields -> !ColumnNames.inCapitals(fields))
                .flatMap(List::stream))
        .toList();
  }

  private static Stream<String> names(Action action) {
    return Stream.concat(
        Stream.of("", ".bias", ".rbias", ".rct").map(part -> action.label() + part),
        action.list("ARG").stream());
  }

  /** The forces tell whether the run was biased, and are no CVs. */
  private Table colvars(Path file, TableHints own) {
    Table table = read(file, name -> true, own);
    ColvarsBias.obstacle(table, files, notes).ifPresent(obstacles::add);
    table
        .blocks()
        .forEach(block -> block.columns().keySet().removeIf(name -> name.matches("f[at]_.*")));
    return table;
  }

  private boolean isRerunOfAnother(Path file, Map<Path, FrameTimes> clocks) {
    boolean rerun =
        clocks.get(file) == FrameTimes.YES
            && hints.timestep() == null
            && !files.isListed(file)
            && clocks.keySet().stream()
                .anyMatch(
                    other ->
                        clocks.get(other) != FrameTimes.YES
                            && Folders.of(other).equals(Folders.of(file)));
    if (rerun) {
      notes.remark(
          file
              + " is from plumed driver, beside the run's own table, and is left out. To use it,"
              + " list it with its input in place of the folder.");
    }
    return rerun;
  }

  /** The table with the user's time step in place of a count of frames. */
  private Table timed(Table table, FrameTimes frames) {
    Units units = conditions.units();
    double step = hints.timestepIn(units);
    if (Double.isNaN(step)) {
      String message =
          table.file()
              + ": the time column "
              + (frames == FrameTimes.YES ? "is" : "seems to be")
              + " a count of frames, as plumed driver writes it by default, so D and all times"
              + " are per frame. Give the time between rows with "
              + Setting.TIMESTEP
              + ".";
      if (frames == FrameTimes.YES || frames == FrameTimes.LIKELY) {
        notes.warn(message);
      }
      if (frames == FrameTimes.YES) {
        falseSteps.add(message);
      }
      return table;
    }
    if (Math.abs(FrameTimes.spacing(table) / step - 1) < 1e-3
        || !table.fields().contains(Block.TIME)) {
      applied.add(Setting.TIMESTEP);
      return table;
    }
    if (frames == FrameTimes.NO) {
      return table;
    }
    applied.add(Setting.TIMESTEP);
    notes.remark(
        table.file()
            + ": the time column counts frames; its rows are put "
            + units.describeTime(step)
            + " apart.");
    return FrameTimes.respaced(table, step);
  }

  private void checkDegrees(List<Table> tables) {
    List<String> fields =
        tables.stream().flatMap(table -> table.fields().stream()).distinct().toList();
    for (String name : hints.degrees()) {
      if (!fields.isEmpty() && !fields.contains(name)) {
        throw new InputException(
            Setting.DEGREES + " names " + name + ", but the columns are " + Words.list(fields));
      }
    }
  }

  /** Warns of each hint that no table had a use for. */
  public void warnOfIdleHints() {
    idle(
        Setting.COLUMNS,
        !hints.columns().isEmpty(),
        "no table without a header has that many columns");
    idle(Setting.TIMESTEP, hints.timestep() != null, "the tables have times of their own");
    idle(Setting.RESIDUE, hints.residue() != null, "no file is from gmx rama");
    idle(
        Setting.DEGREES,
        !hints.degrees().isEmpty(),
        "PLUMED's own tables stay in the units in which its bias must act");
  }

  private void idle(Setting setting, boolean given, String reason) {
    if (given && !applied.contains(setting)) {
      notes.warn(setting + " has no effect, because " + reason + ".");
    }
  }
}
