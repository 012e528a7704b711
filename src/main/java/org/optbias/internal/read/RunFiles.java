package org.optbias.internal.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.optbias.InputException;
import org.optbias.internal.files.Folders;
import org.optbias.internal.files.Lines;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/** The files of a run, found in folders or given one by one, and sorted by what they hold. */
public final class RunFiles {
  private static final int FOLDER_DEPTH = 2;
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern REPLICA =
      Pattern.compile(".*\\.(\\d{1,6})(\\.[A-Za-z]{1,4})?(\\.gz)?");

  private final Map<FileKind, List<Path>> files = new EnumMap<>(FileKind.class);
  private final Set<Path> seen = new HashSet<>();
  private final Set<Path> listed = new HashSet<>();
  private final Notes notes;

  /** Sorts the given files, and those in the given folders. */
  public RunFiles(List<Path> paths, Notes notes) {
    this.notes = notes;
    for (Path path : paths) {
      if (Files.isDirectory(path)) {
        addFolder(path, 0);
      } else if (Files.isRegularFile(path)) {
        addListed(path);
      } else {
        throw new InputException(path + ": no such file or folder; check the path");
      }
    }
  }

  /** The files of one kind, in natural order. */
  public List<Path> of(FileKind kind) {
    return files.getOrDefault(kind, List.of());
  }

  /** All files that say anything about a run. */
  public List<Path> all() {
    return files.entrySet().stream()
        .filter(
            entry ->
                !Set.of(FileKind.OTHER, FileKind.EMPTY, FileKind.OUR_OUTPUT)
                    .contains(entry.getKey()))
        .flatMap(entry -> entry.getValue().stream())
        .toList();
  }

  /** Whether the user named this file, rather than its folder. */
  public boolean isListed(Path file) {
    return listed.contains(file);
  }

  /** The replica number in a name such as {@code COLVAR.3} or {@code colvar.3.dat}; -1 if none. */
  public static int replica(Path file) {
    Matcher matcher = REPLICA.matcher(String.valueOf(file.getFileName()));
    return matcher.matches() ? Integer.parseInt(matcher.group(1)) : -1;
  }

  private void addListed(Path file) {
    FileKind kind = FileKind.of(file);
    if (kind == FileKind.EMPTY) {
      throw new InputException(file + ": is empty; check that the run wrote any rows");
    }
    listed.add(file);
    add(
        file,
        kind == FileKind.OUR_OUTPUT
            ? FileKind.COLVAR
            : kind == FileKind.OTHER ? FileKind.HEADERLESS : kind);
  }

  private void add(Path file, FileKind kind) {
    try {
      if (seen.add(file.toRealPath())) {
        files.computeIfAbsent(kind, key -> new ArrayList<>()).add(file);
      } else if (kind == FileKind.COLVAR || kind == FileKind.HILLS) {
        notes.warn(file + " is given twice and counts once.");
      }
    } catch (IOException e) {
      throw Lines.unreadable(file, e);
    }
  }

  /** Subfolders hold walkers or windows, and are searched only if the folder has no COLVAR. */
  private void addFolder(Path folder, int depth) {
    List<Path> entries;
    try (Stream<Path> stream = Files.list(folder)) {
      entries =
          stream
              .filter(entry -> !String.valueOf(entry.getFileName()).startsWith("."))
              .sorted(Comparator.comparing(RunFiles::naturalKey))
              .toList();
    } catch (IOException e) {
      throw Lines.unreadable(folder, e);
    }
    int colvars = of(FileKind.COLVAR).size();
    List<Path> subfolders = new ArrayList<>();
    List<String> backups = new ArrayList<>();
    for (Path entry : entries) {
      String name = String.valueOf(entry.getFileName());
      if (name.startsWith("bck.")
          || (name.startsWith("#") && name.endsWith("#"))
          || name.endsWith("~")) {
        backups.add(name);
      } else if (Files.isDirectory(entry) && !Files.exists(entry.resolve("model.json"))) {
        subfolders.add(entry);
      } else if (Files.isRegularFile(entry)) {
        add(entry, kindInFolder(entry));
      }
    }
    if (!backups.isEmpty()) {
      notes.warn(
          folder
              + ": the backups "
              + Words.list(backups)
              + " are left out; list them by name to use them.");
    }
    if (of(FileKind.COLVAR).size() == colvars && depth < FOLDER_DEPTH) {
      subfolders.forEach(subfolder -> addFolder(subfolder, depth + 1));
    } else if (!subfolders.isEmpty()) {
      notes.remark(
          "The subfolders " + Words.list(subfolders) + " are not searched; list them to use them.");
    }
  }

  private FileKind kindInFolder(Path file) {
    try {
      return FileKind.of(file);
    } catch (InputException e) {
      if (e.getCause() instanceof ZipException) {
        throw e;
      }
      notes.warn(e.getMessage() + ". It is left out.");
      return FileKind.OTHER;
    }
  }

  /** Pads numbers, so that HILLS.2 sorts before HILLS.10. */
  private static String naturalKey(Path path) {
    return DIGITS
        .matcher(String.valueOf(path.getFileName()))
        .replaceAll(
            number -> "0".repeat(Math.max(0, 12 - number.group().length())) + number.group());
  }

  /**
   * Of the files that describe runs, those that belong to a data file: the ones in the nearest
   * folder at or above it that has any, and of those the ones with its replica number, if any.
   */
  public static <T> List<T> nearest(List<T> candidates, Function<T, Path> path, Path data) {
    for (Path folder = Folders.of(data); folder != null; folder = folder.getParent()) {
      Path here = folder;
      List<T> found =
          candidates.stream().filter(item -> Folders.of(path.apply(item)).equals(here)).toList();
      List<T> matching =
          found.stream().filter(item -> replica(path.apply(item)) == replica(data)).toList();
      if (!found.isEmpty()) {
        return matching.isEmpty() ? found : matching;
      }
    }
    return List.of();
  }
}
