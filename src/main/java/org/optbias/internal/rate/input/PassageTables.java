package org.optbias.internal.rate.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.files.Folders;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.grid.Units;
import org.optbias.internal.passage.FoundRuns;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.read.Descriptions;
import org.optbias.internal.read.FileKind;
import org.optbias.internal.read.RunFiles;
import org.optbias.internal.read.SampleTables;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/** The tables of the runs in some files and folders, with the files that describe each. */
final class PassageTables {
  private final FoundRuns found;
  private final List<Path> tables;
  private final Descriptions descriptions;
  private final Map<Path, List<Path>> logs;
  private final Map<Path, List<Path>> byFolder;
  private final Map<Path, Optional<Origin>> origins = new HashMap<>();

  /** One table from each place, which stands for the others there. */
  private final List<Path> samples;

  PassageTables(List<Path> paths, Notes notes) {
    Notes search = new Notes();
    found = FoundRuns.in(paths, search);
    byFolder =
        found.tables().stream()
            .collect(Collectors.groupingBy(Folders::of, LinkedHashMap::new, Collectors.toList()));
    byFolder.replaceAll((folder, files) -> ofRuns(files));
    tables = byFolder.values().stream().flatMap(List::stream).toList();
    if (tables.isEmpty()) {
      throw new InputException(
          Words.list(paths) + ": holds only COMMITTOR's records; give the runs' COLVAR files too");
    }
    Set<Path> describing = new LinkedHashSet<>();
    Stream.of(FileKind.PLUMED_INPUT, FileKind.LOG, FileKind.MDP)
        .forEach(kind -> describing.addAll(found.files().of(kind)));
    RunFiles files =
        describing.addAll(beside())
            ? new RunFiles(List.copyOf(describing), new Notes())
            : found.files();
    Map<Path, Path> firsts = new LinkedHashMap<>();
    tables.forEach(table -> firsts.putIfAbsent(place(table), table));
    samples = List.copyOf(firsts.values());
    descriptions = new Descriptions(files, samples, search);
    // Folders of runs are full of other tables, such as their own results, that are not missed.
    search.warnings().stream()
        .filter(
            warning ->
                found.files().of(FileKind.HEADERLESS).stream()
                    .noneMatch(file -> warning.startsWith(file + " ")))
        .forEach(notes::warn);
    logs = files.of(FileKind.LOG).stream().collect(Collectors.groupingBy(Folders::of));
  }

  /**
   * A run may write several tables. Those that are like the first with a bias are the folder's
   * runs.
   */
  private static List<Path> ofRuns(List<Path> files) {
    Map<Path, List<String>> fields = new LinkedHashMap<>();
    files.forEach(file -> fields.put(file, SampleTables.fields(file)));
    fields.values().removeIf(CommittorActions::isRecord);
    Predicate<List<String>> biased =
        names -> names.stream().anyMatch(name -> name.matches(".+\\.(bias|acc)"));
    Optional<List<String>> best =
        fields.values().stream()
            .max(Comparator.comparing(biased::test).thenComparingInt(List::size));
    return fields.keySet().stream()
        .filter(file -> best.equals(Optional.ofNullable(fields.get(file))))
        .toList();
  }

  /**
   * The inputs, logs and parameters beside tables that were named without them, and the input
   * above.
   */
  private List<Path> beside() {
    Set<Path> searched = new HashSet<>();
    List<Path> files = new ArrayList<>();
    for (Path table : tables) {
      if (RunFiles.nearest(found.files().of(FileKind.PLUMED_INPUT), Function.identity(), table)
          .isEmpty()) {
        Path folder = Folders.of(table);
        if (searched.add(folder)) {
          files.addAll(ofKinds(folder, Set.of(FileKind.PLUMED_INPUT, FileKind.LOG, FileKind.MDP)));
        }
        Path above = folder.getParent();
        if (above != null && searched.add(above)) {
          files.addAll(ofKinds(above, Set.of(FileKind.PLUMED_INPUT)));
        }
      }
    }
    return files;
  }

  private static List<Path> ofKinds(Path folder, Set<FileKind> kinds) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(
              file ->
                  String.valueOf(file.getFileName())
                          .matches("(?!bck\\.)[^.#].*\\.(?i:dat|inp|log|out|mdp)")
                      && Files.isRegularFile(file))
          .filter(file -> isOf(file, kinds))
          .sorted()
          .toList();
    } catch (IOException e) {
      return List.of();
    }
  }

  /** A file that the user did not name and that cannot be read is none of ours. */
  private static boolean isOf(Path file, Set<FileKind> kinds) {
    try {
      return kinds.contains(FileKind.of(file));
    } catch (InputException e) {
      return false;
    }
  }

  List<Path> tables() {
    return tables;
  }

  /** The input that wrote a table with these columns. */
  Optional<PlumedInput> input(Path table, List<String> columns) {
    return descriptions.input(table).filter(input -> columns.stream().anyMatch(input::defines));
  }

  /** The folder of a table's ensemble: the one above, if the run has a folder to itself. */
  Path place(Path table) {
    Path folder = Folders.of(table);
    return isAlone(table) ? Objects.requireNonNullElse(folder.getParent(), folder) : folder;
  }

  Optional<Origin> origin(Path table) {
    return origins.computeIfAbsent(Folders.of(table), Origin::of);
  }

  /** Whether a table is the only run in its folder. */
  private boolean isAlone(Path table) {
    return byFolder.getOrDefault(Folders.of(table), List.of()).size() == 1;
  }

  /** A run's own logs. Among several runs in a folder, they are those with its number. */
  List<Path> logs(Path table) {
    return logs.getOrDefault(Folders.of(table), List.of()).stream()
        .filter(log -> isAlone(table) || digits(log).equals(digits(table)))
        .toList();
  }

  private static String digits(Path file) {
    return String.valueOf(file.getFileName()).replaceAll("\\D", "");
  }

  /**
   * The units and the temperature, which all runs must share. Runs that optbias set up have them on
   * record.
   */
  Conditions conditions(Conditions.Given stated, Notes notes) {
    List<Origin> recorded = samples.stream().flatMap(table -> origin(table).stream()).toList();
    Notes own = new Notes();
    Conditions conditions = Conditions.of(samples, descriptions, stated, own);
    if (Double.isNaN(conditions.kt()) && !recorded.isEmpty()) {
      Origin first = recorded.get(0);
      conditions =
          new Conditions(
              descriptions.inputs().isEmpty() ? first.units() : conditions.units(),
              first.kt(),
              first.file().toString(),
              Double.NaN);
    } else if (recorded.isEmpty() || !descriptions.inputs().isEmpty()) {
      own.warnings().forEach(notes::warn);
    } else {
      // Without an input, the units that were assumed give way to those on record.
      Units units = recorded.get(0).units();
      conditions =
          new Conditions(
              units,
              conditions.kt()
                  * (Double.isNaN(stated.kt())
                      ? units.boltzmann() / conditions.units().boltzmann()
                      : 1),
              conditions.source(),
              Double.NaN);
    }
    for (Origin origin : recorded) {
      if (Math.abs(origin.kt() / conditions.kt() - 1) > 0.01) {
        throw new InputException(
            origin.file()
                + ": has "
                + origin.units().describeKt(origin.kt())
                + ", but "
                + conditions.source()
                + " has "
                + conditions.units().describeKt(conditions.kt())
                + "; give runs at one temperature, that of their bias");
      }
    }
    found.checkTemperature(conditions.kt(), conditions.units());
    return conditions;
  }
}
