package org.optbias.internal.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.files.Folders;
import org.optbias.internal.files.Lines;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/** Finds hills that may have acted on a trajectory, among the files near it that were not read. */
public final class UnreadHills {
  /** Hills hold a CV to more digits than this, and so does a COLVAR in any usual format. */
  private static final double SAME_PLACE = 0.006;

  /** So many hills on a trajectory are no accident. */
  private static final int FEWEST_MATCHES = 5;

  private UnreadHills() {}

  /**
   * The files with a name of hills that lie on the trajectory: in its folder, one above, or one
   * below that has such a name too. Those that cannot be compared count only if they are beside it
   * in a folder that the user gave.
   */
  public static List<Path> near(Table table, RunFiles files) {
    if (!Files.isRegularFile(table.file())) {
      return List.of();
    }
    List<Path> read =
        files.all().stream()
            .filter(
                file -> file.equals(table.file()) || !files.of(FileKind.HEADERLESS).contains(file))
            .map(Path::normalize)
            .toList();
    List<Path> found = new ArrayList<>();
    List<Path> beside = named(table.file().resolveSibling("."));
    List<Path> others = new ArrayList<>(named(table.file().resolveSibling("..")));
    beside.stream().filter(Files::isDirectory).forEach(folder -> others.addAll(named(folder)));
    for (Path file : Stream.concat(beside.stream(), others.stream()).toList()) {
      if (Files.isRegularFile(file) && !read.contains(file)) {
        List<Boolean> matches = matches(file, table);
        if (matches.size() < FEWEST_MATCHES
            ? isUnreadable(file, files) && Folders.of(file).equals(Folders.of(table.file()))
            : !matches.contains(false)) {
          found.add(file);
        }
      }
    }
    return found;
  }

  private static boolean isUnreadable(Path file, RunFiles files) {
    return Stream.of(FileKind.HEADERLESS, FileKind.ARCHIVE, FileKind.EMPTY, FileKind.OTHER)
        .flatMap(kind -> files.of(kind).stream())
        .anyMatch(other -> other.normalize().equals(file));
  }

  private static List<Path> named(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.filter(SampleTables::isNamedAsHills).map(Path::normalize).sorted().toList();
    } catch (IOException e) {
      return List.of();
    }
  }

  /** For each of the first hills that has a row at its time, whether it is where that row is. */
  private static List<Boolean> matches(Path file, Table table) {
    Block block = table.first();
    List<Boolean> matches = new ArrayList<>();
    try {
      for (String line : Lines.head(file, Lines.HEAD)) {
        String[] words = line.strip().split("\\s+", 3);
        int row =
            words.length < 3 || line.startsWith("#")
                ? -1
                : block.rowAt(Double.parseDouble(words[0]));
        if (row >= 0) {
          double centre = Double.parseDouble(words[1]);
          matches.add(
              block.columns().values().stream()
                  .anyMatch(column -> Math.abs(column[row] - centre) < SAME_PLACE));
        }
      }
    } catch (InputException | NumberFormatException noTable) {
      return List.of();
    }
    return matches;
  }
}
