package org.optbias.internal.rate.input;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Region;
import org.optbias.internal.passage.RealPassage;
import org.optbias.internal.passage.RealRun;
import org.optbias.internal.rate.BiasType;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.read.SampleTables;
import org.optbias.internal.read.ServedHeader;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableHints;

/** Reads one table of a run: where it arrived, and its rescaled time up to there. */
final class RunReader {
  /**
   * A run as it was read.
   *
   * @param passage its passage as its rows show it, by which copies are known
   * @param clock its rescaled clock
   * @param bias its bias
   * @param watched whether an arrival between its rows would be on record
   */
  record Read(RealPassage passage, RunClock clock, RunBias bias, boolean watched) {}

  private final RateSettings settings;
  private final PassageTables files;
  private final Conditions conditions;
  private final BiasFinder biases;
  private final Notes notes;
  private final Set<String> targets = new LinkedHashSet<>();

  RunReader(RateSettings settings, PassageTables files, Conditions conditions, Notes notes) {
    this.settings = settings;
    this.files = files;
    this.conditions = conditions;
    this.notes = notes;
    biases = new BiasFinder(settings, notes);
  }

  /** The targets of the runs so far, as far as they are known. */
  List<String> targets() {
    return List.copyOf(targets);
  }

  List<Read> read(Path file) {
    Table table =
        SampleTables.read(
            file, name -> true, TableHints.NONE, conditions.units(), notes, Progress.NONE);
    List<String> columns = columns(table);
    Optional<PlumedInput> input = files.input(file, columns);
    Optional<Origin> origin = files.origin(file);
    boolean plain = input.isEmpty() && origin.isPresent() && origin.get().unbiased();
    RunBias bias = plain ? RunBias.NONE : biases.of(file, columns, input);
    if (bias.type() != BiasType.NONE
        && Double.isNaN(conditions.kt())
        && bias.accumulated().filter(columns::contains).isEmpty()) {
      throw new InputException(
          file
              + ": no file beside it gives the temperature, by which the bias is rescaled; add "
              + Setting.TEMPERATURE.with("K")
              + " or "
              + Setting.KT.with("E"));
    }
    CommittorActions committor = new CommittorActions(input);
    if (settings.target() == null && committor.basins() > 1 && origin.isEmpty()) {
      if (committor.letsRunOn()) {
        throw new InputException(
            file
                + ": its COMMITTOR has "
                + committor.basins()
                + " basins and NOSTOP, so it does not say which of them ends a passage; add "
                + Setting.TARGET);
      }
      notes.warn(
          "COMMITTOR has "
              + committor.basins()
              + " basins, and a passage ends in any of them. For the passage to one, add "
              + Setting.TARGET
              + ".");
    }
    List<RealRun> runs = RealRun.in(table);
    if (runs.size() > 1) {
      notes.warn(
          file + " goes back to its first time, and is read as " + runs.size() + " separate runs.");
    }
    List<Path> records =
        runs.size() > 1 ? List.of() : committor.recordFiles(file, files.logs(file));
    Optional<Map<String, Double>> recorded =
        records.stream()
            .flatMap(record -> CommittorActions.arrivalIn(record).stream())
            .min(Comparator.comparingDouble(RunReader::time));
    Optional<String> target =
        Optional.ofNullable(settings.target())
            .or(
                () ->
                    committor.exists() ? committor.condition(columns) : origin.map(Origin::target));
    if (target.isEmpty() && recorded.isEmpty() && (records.isEmpty() || !committor.exists())) {
      throw new InputException(
          file
              + (committor.exists()
                  ? ": does not print what its COMMITTOR tests, and has no log beside it; put the"
                      + " log there, or add "
                  : ": no COMMITTOR says where the run ends; add ")
              + Setting.TARGET);
    }
    Optional.ofNullable(settings.target())
        .or(() -> origin.map(Origin::target))
        .ifPresent(targets::add);
    Optional<Map<String, Double>> arrival =
        recorded.filter(row -> settings.target() == null || isInTarget(row, table));
    // With only a record to go by, a condition that never holds gives the run's length and
    // fingerprint.
    String condition = target.orElseGet(() -> columns.get(0) + "<" + columns.get(0));
    List<String> cvs = Region.columnsIn(condition, columns);
    // COMMITTOR knows no period, and its bounds may lie far outside one.
    boolean byCommittor = settings.target() == null && committor.exists();
    Region region =
        new Region(
            condition,
            cvs.stream().map(cv -> byCommittor ? Axis.open(cv) : table.axis(cv)).toList());
    return runs.stream()
        .map(
            run ->
                read(
                    run,
                    RealPassage.of(run, cvs, region),
                    bias,
                    arrival,
                    committor.exists() && !records.isEmpty()))
        .toList();
  }

  /** The columns beside time, of a table that can be a run's. */
  private static List<String> columns(Table table) {
    Path file = table.file();
    if (!table.timed()) {
      throw new InputException(file + ": has no column of times; print it");
    }
    if (ServedHeader.matches(table.fields())) {
      throw new InputException(
          file
              + ": is a server's table, in which the bias changes at every arrival; its rate is in"
              + " summary.json beside it");
    }
    List<String> columns =
        table.fields().stream()
            .filter(name -> !name.equals(Block.TIME) && table.hasAll(List.of(name)))
            .toList();
    if (columns.isEmpty()) {
      throw new InputException(
          file
              + ": has no column but time; print the CVs and the bias, or add "
              + Setting.UNBIASED
              + " if these are the times of plain passages");
    }
    return columns;
  }

  private Read read(
      RealRun run,
      RealPassage passage,
      RunBias bias,
      Optional<Map<String, Double>> arrival,
      boolean watched) {
    double recorded =
        arrival
            .map(row -> time(row) - run.blocks().get(0).time()[0])
            .filter(time -> time >= 0)
            .orElse(Double.NaN);
    boolean byRecord = passage.censored() ? recorded >= 0 : recorded < passage.time();
    return new Read(
        passage,
        RunClock.of(
            run,
            bias,
            conditions.kt(),
            byRecord ? recorded : passage.time(),
            passage.censored() && !byRecord),
        bias,
        watched || arrival.isPresent());
  }

  private static double time(Map<String, Double> row) {
    return row.getOrDefault(Block.TIME, Double.NaN);
  }

  /** Whether a COMMITTOR's record lies in the user's target, as far as it has that target's CVs. */
  private boolean isInTarget(Map<String, Double> row, Table table) {
    String text = requireNonNull(settings.target());
    List<String> cvs = Region.columnsIn(text, table.fields());
    return row.keySet().containsAll(cvs)
        && new Region(text, cvs.stream().map(table::axis).toList())
            .contains(cvs.stream().mapToDouble(row::get).toArray());
  }
}
