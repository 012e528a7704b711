package org.optbias.internal.rate.input;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.files.Lines;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.passage.RealPassage;
import org.optbias.internal.rate.BiasType;
import org.optbias.internal.rate.RescaledEnsemble;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.read.FileKind;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * The runs in some files and folders, rescaled and grouped by their bias.
 *
 * @param ensembles the groups
 * @param conditions the units and the temperature
 * @param target where the passages end; null if only COMMITTOR or a table says so
 * @param files the tables that were read
 */
public record BiasedRuns(
    List<RescaledEnsemble> ensembles,
    Conditions conditions,
    @Nullable String target,
    List<Path> files) {
  /**
   * With fewer rows in a passage, arrivals are seen over 5% late and the bias is poorly sampled.
   */
  private static final int FEW_ROWS = 10;

  /**
   * Under a flooding bias that is B kT high, runs spend about 0.7 / B of their time on level ground
   * from which they go back. Under the optimal bias it is below this share of that.
   */
  private static final double LEAST_RETURNS = 0.1;

  /** Below this height in kT, the share depends on the well's shape more than on the height. */
  private static final double LOW_BIAS = 7;

  /** A printed bias that is this many kT from its grid changes the rescaled time by 10%. */
  private static final double MISMATCH = 0.1;

  /** Reads the runs. */
  public static BiasedRuns read(RateSettings settings, Notes notes, Progress progress) {
    List<TimeTable> timeTables = new ArrayList<>();
    List<Path> others = new ArrayList<>();
    for (Path path : settings.paths()) {
      List<TimeTable> found = timeTablesIn(path, settings);
      found.stream()
          .filter(
              table -> timeTables.stream().noneMatch(known -> isSame(known.file(), table.file())))
          .forEach(timeTables::add);
      if (found.isEmpty()
          && Files.isRegularFile(path)
          && FileKind.of(path) == FileKind.HEADERLESS) {
        throw new InputException(
            path
                + ": has no header. For a table with one row for each run, name its columns, as in "
                + Setting.COLUMNS.with("time,acc")
                + " or "
                + Setting.COLUMNS.with("time")
                + " with "
                + Setting.UNBIASED
                + "; for a COLVAR, restore its '#! FIELDS' line");
      }
      if (found.isEmpty()) {
        others.add(path);
      }
    }
    BiasedRuns runs =
        others.isEmpty()
            ? new BiasedRuns(
                List.of(), tableConditions(timeTables, settings.given(), notes), null, List.of())
            : fromRuns(others, settings, notes, progress);
    return new BiasedRuns(
        Stream.concat(
                runs.ensembles.stream(),
                timeTables.stream()
                    .flatMap(table -> table.read(runs.conditions.units(), notes).stream()))
            .toList(),
        runs.conditions,
        runs.target,
        Stream.concat(runs.files.stream(), timeTables.stream().map(TimeTable::file)).toList());
  }

  private static boolean isSame(Path first, Path second) {
    try {
      return Files.mismatch(first, second) < 0;
    } catch (IOException e) {
      throw Lines.unreadable(second, e);
    }
  }

  /** The tables of times in a file, or in a folder that holds no runs. */
  private static List<TimeTable> timeTablesIn(Path path, RateSettings settings) {
    if (!Files.isDirectory(path)) {
      return Files.isRegularFile(path) ? TimeTable.in(path, settings).stream().toList() : List.of();
    }
    try (Stream<Path> entries = Files.list(path)) {
      List<Path> files =
          entries
              .filter(file -> !String.valueOf(file.getFileName()).startsWith("."))
              .sorted()
              .toList();
      return files.stream().anyMatch(Files::isDirectory)
          ? List.of()
          : files.stream().flatMap(file -> TimeTable.in(file, settings).stream()).toList();
    } catch (IOException e) {
      throw Lines.unreadable(path, e);
    }
  }

  private static Conditions tableConditions(
      List<TimeTable> tables, Conditions.Given given, Notes notes) {
    Optional<String> unit =
        Optional.ofNullable(given.timeUnit())
            .or(() -> tables.stream().flatMap(table -> table.timeUnit().stream()).findFirst());
    if (given.timeUnit() == null && tables.stream().anyMatch(table -> table.timeUnit().isEmpty())) {
      notes.warn(
          "Nothing gives the unit of the table's times, so they are taken to be in "
              + unit.orElse(Units.DEFAULT.time())
              + " ("
              + Setting.TIME_UNIT
              + ").");
    }
    return new Conditions(
        new Units(Units.DEFAULT.energy(), unit.orElse(Units.DEFAULT.time()), false),
        Double.NaN,
        "",
        Double.NaN);
  }

  private static BiasedRuns fromRuns(
      List<Path> paths, RateSettings settings, Notes notes, Progress progress) {
    PassageTables files = new PassageTables(paths, notes);
    Conditions conditions = files.conditions(settings.given(), notes);
    for (Path path : paths) {
      Path whole = path.toAbsolutePath().normalize();
      if (Files.isDirectory(path)
          && files.tables().stream()
              .noneMatch(table -> table.toAbsolutePath().normalize().startsWith(whole))) {
        notes.warn(path + " holds no COLVAR file, and is left out. Check whether its runs failed.");
      }
    }
    RunReader reader = new RunReader(settings, files, conditions, notes);
    List<RunReader.Read> all = new ArrayList<>();
    for (Path table : files.tables()) {
      progress.report("reading runs", (double) all.size() / files.tables().size());
      all.addAll(reader.read(table));
    }
    if (reader.targets().size() > 1) {
      throw new InputException(
          "the runs were set up for the targets "
              + Words.list(reader.targets().stream().map(Words::quote).toList())
              + "; give those of one, or add "
              + Setting.TARGET);
    }
    doubtSystems(all, files, notes);
    Map<List<Object>, List<RunReader.Read>> groups = new LinkedHashMap<>();
    for (RunReader.Read read : passages(all, notes)) {
      Path place = files.place(read.passage().file());
      groups
          .computeIfAbsent(
              read.bias().recipe().isEmpty()
                  ? List.of(place, read.bias().type())
                  : List.of(read.bias().recipe()),
              key -> new ArrayList<>())
          .add(read);
    }
    List<RescaledEnsemble> ensembles = new ArrayList<>();
    for (List<RunReader.Read> group : groups.values()) {
      String name = name(group);
      boolean taken = ensembles.stream().anyMatch(other -> other.name().equals(name));
      ensembles.add(
          ensemble(taken ? name + " (" + (ensembles.size() + 1) + ")" : name, group, files, notes));
    }
    return new BiasedRuns(
        ensembles, conditions, reader.targets().stream().findFirst().orElse(null), files.tables());
  }

  /** An export's own walls follow its grid, and change no system. */
  private static void doubtSystems(List<RunReader.Read> all, PassageTables files, Notes notes) {
    Map<String, Path> firsts = new LinkedHashMap<>();
    for (RunReader.Read read : all) {
      String system = read.bias().system();
      if (system != null && files.origin(read.passage().file()).isEmpty()) {
        firsts.putIfAbsent(system, read.passage().file());
      }
    }
    if (firsts.size() > 1) {
      notes.doubt(
          "The biases that count as part of the system differ between "
              + Words.list(List.copyOf(firsts.values()))
              + ", so the runs have no common rate. Give those of one system, or add "
              + Setting.REMOVE_BIAS
              + " if those biases sped them up.");
    }
  }

  /** The runs without those that start in the target or repeat another. */
  private static List<RunReader.Read> passages(List<RunReader.Read> all, Notes notes) {
    Map<Boolean, List<RunReader.Read>> moved =
        all.stream().collect(Collectors.partitioningBy(read -> read.clock().run().time() > 0));
    List<RunReader.Read> runs = requireNonNull(moved.get(true));
    if (runs.isEmpty()) {
      throw new InputException(
          "every run starts in the target or has only one row, so there is no passage; start the"
              + " runs outside it. If COMMITTOR has the start among its basins, add "
              + Setting.TARGET);
    }
    if (runs.size() < all.size()) {
      notes.warn(
          "These runs start in the target or have only one row, and are left out: "
              + Words.list(
                  requireNonNull(moved.get(false)).stream()
                      .map(read -> read.passage().file())
                      .toList())
              + ".");
    }
    Set<RealPassage> kept = Collections.newSetFromMap(new IdentityHashMap<>());
    kept.addAll(
        RealPassage.withoutRepeats(runs.stream().map(RunReader.Read::passage).toList(), notes));
    return runs.stream().filter(read -> kept.contains(read.passage())).toList();
  }

  /** The innermost folder that holds all of the runs. */
  private static String name(List<RunReader.Read> group) {
    Path common = group.get(0).passage().file().normalize().getParent();
    for (RunReader.Read read : group) {
      while (common != null && !read.passage().file().normalize().startsWith(common)) {
        common = common.getParent();
      }
    }
    return common == null ? "." : common.toString();
  }

  private static RescaledEnsemble ensemble(
      String name, List<RunReader.Read> group, PassageTables files, Notes notes) {
    List<RunClock> clocks = group.stream().map(RunReader.Read::clock).toList();
    // A run that arrived has crossed the level ground, and one that did not may never have seen it.
    double[] lowest =
        clocks.stream()
            .filter(clock -> !clock.run().censored())
            .mapToDouble(RunClock::lowest)
            .toArray();
    double level =
        lowest.length == 0
            ? clocks.stream().mapToDouble(RunClock::lowest).min().orElseThrow()
            : Fields.quantile(lowest, 0.25);
    long rows = clocks.stream().mapToLong(RunClock::rows).sum();
    BiasType type = group.get(0).bias().type();
    if (rows < (long) FEW_ROWS * lowest.length
        && (type != BiasType.NONE || !group.get(0).watched())) {
      notes.doubt(
          "The runs of "
              + name
              + " have under "
              + FEW_ROWS
              + " rows in a passage, too few to time and rescale it. Print more often.");
    } else if (type == BiasType.FLOODING && !returnsFromLevel(clocks, rows)) {
      type = BiasType.SLOPING;
    }
    double mismatch = clocks.stream().mapToDouble(RunClock::mismatch).max().orElseThrow();
    if (mismatch > MISMATCH) {
      notes.doubt(
          "Runs of "
              + name
              + " printed a bias that is "
              + Words.number(mismatch, 2)
              + " kT from their grid, which gives its level. Put back the grid that they felt.");
    }
    doubtEarlyEnds(name, group, notes);
    double modelTime =
        files.origin(group.get(0).passage().file()).map(Origin::modelTime).orElse(Double.NaN);
    return new RescaledEnsemble(
        name, type, clocks.stream().map(clock -> clock.from(level)).toList(), modelTime);
  }

  private static boolean returnsFromLevel(List<RunClock> clocks, long rows) {
    double height =
        Math.log(
            clocks.stream().mapToDouble(clock -> clock.run().rescaled()).sum()
                / clocks.stream().mapToDouble(clock -> clock.run().time()).sum());
    return (double) clocks.stream().mapToLong(RunClock::returns).sum()
        >= LEAST_RETURNS * 0.7 / Math.max(LOW_BIAS, height) * (double) rows;
  }

  /** A run that COMMITTOR stopped between two rows looks censored, and would lengthen the time. */
  private static void doubtEarlyEnds(String name, List<RunReader.Read> group, Notes notes) {
    double longest =
        group.stream().mapToDouble(read -> read.clock().run().time()).max().orElseThrow();
    long early =
        group.stream()
            .filter(
                read ->
                    !read.watched()
                        && read.clock().run().censored()
                        && read.clock().run().time() < 0.9 * longest)
            .count();
    if (10 * early > group.size()) {
      notes.doubt(
          Words.count(early, "run")
              + " of "
              + name
              + " end early without a row in the target, and count as censored. If they were"
              + " stopped on arrival, the time is too long: put their logs beside them, or print"
              + " more often.");
    }
  }
}
