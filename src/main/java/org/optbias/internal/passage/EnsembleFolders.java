package org.optbias.internal.passage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.optbias.internal.files.Lines;
import org.optbias.internal.fit.ModelFile;

/** The layout of a ladder's folder and of an exported ensemble's. */
public final class EnsembleFolders {
  /** What the folder of a rung is called, before its number. */
  public static final String RUNG = "rung-";

  /** What the folder of a run is called, before its number. */
  public static final String RUN = "run-";

  /** The script that does an export's runs. */
  public static final String SCRIPT = "run.sh";

  /** The file that a run has from when it first starts. */
  public static final String LOG = "output.log";

  /** The file that a run has once it has arrived or has taken its last step. */
  public static final String FINISHED = "finished";

  /** A copy of a rung may lie in a folder for that rung's runs. */
  private static final int FIT_DEPTH = 2;

  private EnsembleFolders() {}

  /** The folders of a ladder's rungs, in order; none for any other path. */
  public static List<Path> rungs(Path ladder) {
    return numbered(ladder, RUNG);
  }

  /** Whether a path holds flooding biases, whose runs give a rate. */
  public static boolean isLadderOrRung(Path path) {
    return !rungs(path).isEmpty()
        || String.valueOf(ModelFile.folder(path).toAbsolutePath().normalize().getFileName())
            .matches(RUNG + "\\d+");
  }

  /** The folders of the runs in an export or in one of its rungs; none for any other path. */
  static List<Path> runs(Path folder) {
    boolean top = isExport(folder);
    if (!top && !isExport(folder.toAbsolutePath().normalize().resolve("..").normalize())) {
      return List.of();
    }
    return Stream.concat(Stream.of(folder), top ? rungs(folder).stream() : Stream.empty())
        .flatMap(ensemble -> numbered(ensemble, RUN).stream())
        .toList();
  }

  /**
   * The folders of fits and rungs below a folder in which runs were done, as in copies of a rung. A
   * search for runs passes over such folders.
   */
  static List<Path> usedFits(Path folder) {
    try (Stream<Path> below = Files.walk(folder, FIT_DEPTH)) {
      return below
          .filter(path -> !path.equals(folder) && Files.exists(path.resolve(ModelFile.MODEL_FILE)))
          .filter(path -> !Files.exists(path.resolve("state/journal")) && holdsColvar(path))
          .sorted()
          .toList();
    } catch (IOException | UncheckedIOException e) {
      // The search proper reports what cannot be read.
      return List.of();
    }
  }

  private static boolean holdsColvar(Path folder) {
    try (Stream<Path> below = Files.walk(folder, 2)) {
      return below.anyMatch(path -> String.valueOf(path.getFileName()).matches("(?i).*colvar.*"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean isExport(Path folder) {
    return Files.isRegularFile(folder.resolve(SCRIPT))
        && Files.isRegularFile(folder.resolve("slurm.sh"));
  }

  /** A run's table, if it has any rows yet. */
  static Optional<Path> table(Path run) {
    return Stream.of("COLVAR", "COLVAR.gz")
        .map(run::resolve)
        .filter(file -> file.toFile().length() > 0)
        .findFirst();
  }

  private static List<Path> numbered(Path folder, String prefix) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(
              entry ->
                  String.valueOf(entry.getFileName()).matches(prefix + "\\d{1,9}")
                      && Files.isDirectory(entry))
          .sorted(
              Comparator.comparingInt(
                  entry ->
                      Integer.parseInt(
                          String.valueOf(entry.getFileName()).substring(prefix.length()))))
          .toList();
    } catch (IOException e) {
      throw Lines.unreadable(folder, e);
    }
  }
}
