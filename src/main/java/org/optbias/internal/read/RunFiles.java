package org.optbias.internal.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.optbias.InputException;
import org.optbias.internal.files.Compression;
import org.optbias.internal.files.Folders;
import org.optbias.internal.files.Lines;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.format.csv.Dialect;
import org.optbias.internal.format.gromacs.MdrunLog;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.FileSearch;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.format.plumed.RunLog;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.TableHints;

/** The files of a run, found in folders or given one by one, and sorted by what they hold. */
public final class RunFiles {
  private static final int FOLDER_DEPTH = 2;

  /** A subfolder with more entries holds frames or results, and not the input of a run. */
  private static final int MOST_BESIDE_INPUT = 200;

  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern REPLICA = Pattern.compile(".*\\.(\\d{1,6})(\\.[A-Za-z]{1,4})?");

  /** What else a shell's {@code *} lists in a run's folder. */
  private static final Pattern NO_TABLE =
      Pattern.compile(
          "(?i).*\\.(gro|top|itp|pdb|psf|ndx|tpr|cpt|edr|xtc|trr|dcd|xyz|sh|py|ipynb|png|pdf|md|log|out)");

  private static final Set<FileKind> DESCRIBING =
      EnumSet.of(FileKind.PLUMED_INPUT, FileKind.LOG, FileKind.MDP);
  private static final Set<FileKind> IDLE =
      EnumSet.of(
          FileKind.OTHER,
          FileKind.SCRIPT,
          FileKind.EMPTY,
          FileKind.OUR_OUTPUT,
          FileKind.AUXILIARY,
          FileKind.ARCHIVE);

  private final Map<Path, FileKind> kinds = new LinkedHashMap<>();
  private final Set<Path> seen = new HashSet<>();
  private final Set<Path> listed = new HashSet<>();
  private final TableHints hints;
  private final Notes notes;
  private final Set<String> printed = new HashSet<>();
  private final Set<String> dumped = new HashSet<>();

  /** Sorts the given files, and those in the given folders. */
  public RunFiles(List<Path> paths, Notes notes) {
    this(paths, TableHints.NONE, notes);
  }

  /** The same, where the names that the user gives may make hills of rows without a header. */
  public RunFiles(List<Path> paths, TableHints hints, Notes notes) {
    this.hints = hints;
    this.notes = notes;
    for (Path path : paths) {
      if (Files.isDirectory(path)) {
        addFolder(path, 0);
      } else if (Files.isRegularFile(path)) {
        addListed(path, paths.size() == 1);
      } else {
        throw new InputException(path + ": no such file or folder; check the path");
      }
    }
    of(FileKind.LOG).stream().filter(log -> !isListed(log)).forEach(this::addInputNamedIn);
    setAuxiliaryApart();
  }

  /** The files of one kind, in natural order. */
  public List<Path> of(FileKind kind) {
    return kinds.keySet().stream().filter(file -> kinds.get(file) == kind).toList();
  }

  /** All files that say anything about a run. */
  public List<Path> all() {
    return Stream.of(FileKind.values())
        .filter(kind -> !IDLE.contains(kind))
        .flatMap(kind -> of(kind).stream())
        .toList();
  }

  /** Whether the user named this file, rather than its folder. */
  public boolean isListed(Path file) {
    return listed.contains(file);
  }

  /** The replica number in a name such as {@code COLVAR.3} or {@code colvar.3.dat}; -1 if none. */
  public static int replica(Path file) {
    Matcher matcher = REPLICA.matcher(plainName(file));
    return matcher.matches() ? Integer.parseInt(matcher.group(1)) : -1;
  }

  private static String plainName(Path file) {
    return Compression.plainName(String.valueOf(file.getFileName()));
  }

  /** A file's name as an input has it, without a replica's number or a compression's ending. */
  static String bareName(Path file) {
    return plainName(file).replaceFirst("\\." + replica(file) + "(?=(\\.[A-Za-z]{1,4})?$)", "");
  }

  /** Whether a path in an input or a log ends in this file's name. */
  static boolean isCalled(Path file, String path) {
    return nameIn(path).equals(plainName(file)) || nameIn(path).equals(bareName(file));
  }

  private static String nameIn(String path) {
    return Compression.plainName(path.substring(path.lastIndexOf('/') + 1));
  }

  /** The number of columns of a table without a header; 0 if it has no rows. */
  static int width(Path file) {
    Dialect dialect = Dialect.detect(Lines.head(file, Lines.HEAD));
    return dialect == null ? 0 : dialect.sample().size();
  }

  private void addListed(Path file, boolean alone) {
    FileKind kind = FileKind.of(file);
    if (kind == FileKind.EMPTY && (alone || SampleTables.isNamedAsData(file))) {
      throw new InputException(file + ": is empty; check that the run wrote any rows");
    }
    if (kind == FileKind.ARCHIVE && alone) {
      throw new InputException(file + ": is an archive; unpack it, and give the folder");
    }
    listed.add(file);
    add(
        file,
        switch (kind) {
          case OUR_OUTPUT, UNTIMED -> FileKind.COLVAR;
          case OTHER ->
              NO_TABLE.matcher(plainName(file)).matches() && !alone ? kind : FileKind.HEADERLESS;
          default -> kind;
        });
  }

  private void add(Path file, FileKind kind) {
    boolean namedHills =
        kind == FileKind.HEADERLESS
            && HillsColumns.match(hints.columns())
            && (isListed(file) || width(file) == hints.columns().size());
    try {
      if (seen.add(file.toRealPath())) {
        kinds.put(file, namedHills ? FileKind.HILLS : kind);
        if (kind == FileKind.PLUMED_INPUT) {
          noteOutputs(file);
        }
      } else if (kind == FileKind.COLVAR || kind == FileKind.HILLS) {
        notes.warn(file + " is given twice and counts once.");
      }
    } catch (IOException e) {
      throw Lines.unreadable(file, e);
    }
  }

  private static List<Path> entries(Path folder) {
    try (Stream<Path> stream = Files.list(folder)) {
      return stream
          .filter(entry -> !String.valueOf(entry.getFileName()).startsWith("."))
          .sorted(Comparator.comparing(RunFiles::naturalKey))
          .toList();
    } catch (IOException e) {
      throw Lines.unreadable(folder, e);
    }
  }

  /** Whether a folder is a fit or another result of ours, whose tables and input are no run's. */
  private static boolean isResult(Path folder) {
    return Files.exists(folder.resolve("model.json"))
        || (Files.exists(folder.resolve(Outputs.MANIFEST))
            && Files.exists(folder.resolve("report.html")));
  }

  private static boolean isBackup(Path entry) {
    return String.valueOf(entry.getFileName()).matches("bck\\..*|#.*#|.*~");
  }

  /** Only samples and hills may be missed. PLUMED and GROMACS back up much else in every run. */
  private void nameBackups(Path folder, List<Path> backups) {
    backups.stream()
        .collect(Collectors.partitioningBy(RunFiles::holdsData))
        .forEach(
            (data, files) -> {
              String message =
                  folder
                      + ": the backups "
                      + Words.list(files.stream().map(Path::getFileName).toList())
                      + " are left out";
              if (data && !files.isEmpty()) {
                notes.warn(message + "; list them by name to use them.");
              } else if (!files.isEmpty()) {
                notes.remark(message + ".");
              }
            });
  }

  /** PLUMED calls {@code bck.last} what it writes anew all through a run, such as a state. */
  private static boolean holdsData(Path backup) {
    try {
      return Files.isRegularFile(backup)
          && !String.valueOf(backup.getFileName()).startsWith("bck.last.")
          && Set.of(FileKind.COLVAR, FileKind.HILLS, FileKind.OPES_KERNELS)
              .contains(FileKind.of(backup));
    } catch (InputException damaged) {
      return false;
    }
  }

  /** Subfolders hold walkers or windows, and are searched only if the folder has no COLVAR. */
  private void addFolder(Path folder, int depth) {
    List<Path> subfolders = new ArrayList<>();

    List<Path> entries = new ArrayList<>(entries(folder));
    nameBackups(folder, entries.stream().filter(RunFiles::isBackup).toList());
    entries.removeIf(RunFiles::isBackup);
    for (Path entry : entries) {
      if (Files.isDirectory(entry) && !isResult(entry)) {
        subfolders.add(entry);
      } else if (Files.isRegularFile(entry)) {
        add(entry, kindInFolder(entry));
      } else if (!Files.exists(entry)) {
        notes.remark(entry + " is a link to a file that is not there, and is left out.");
      }
    }
    boolean hasColvar =
        entries.stream().anyMatch(entry -> kinds.get(entry) == FileKind.COLVAR && !isDumped(entry));
    if (!hasColvar && depth < FOLDER_DEPTH) {
      subfolders.forEach(subfolder -> addFolder(subfolder, depth + 1));
      return;
    }
    if (hasColvar) {
      subfolders.removeIf(subfolder -> addWhatIsLacking(folder, subfolder));
    }
    if (!subfolders.isEmpty()) {
      notes.remark(
          "The subfolders " + Words.list(subfolders) + " are not searched; list them to use them.");
    }
  }

  private List<Path> in(Path folder, FileKind kind) {
    return of(kind).stream()
        .filter(file -> file.equals(folder.resolve(file.getFileName())))
        .toList();
  }

  /**
   * Takes the input from a subfolder that is no run of its own, or the hills from one that the
   * input names, if the folder itself has none. Says whether it took anything.
   */
  private boolean addWhatIsLacking(Path folder, Path subfolder) {
    List<Path> inputs = in(folder, FileKind.PLUMED_INPUT);
    boolean hills =
        in(folder, FileKind.HILLS).isEmpty()
            && inputs.stream().anyMatch(input -> keepsHillsIn(input, subfolder));
    if ((!inputs.isEmpty() && !hills) || !Files.isReadable(subfolder)) {
      return false;
    }
    List<Path> entries = entries(subfolder);
    if (!hills && entries.size() > MOST_BESIDE_INPUT) {
      return false;
    }
    Map<Path, FileKind> found = new LinkedHashMap<>();
    entries.stream()
        .filter(entry -> Files.isRegularFile(entry) && !isBackup(entry))
        .forEach(entry -> found.put(entry, kindInFolder(entry)));
    if (!hills && (found.containsValue(FileKind.COLVAR) || found.containsValue(FileKind.HILLS))) {
      return false;
    }
    found.values().removeIf(kind -> hills ? kind != FileKind.HILLS : !DESCRIBING.contains(kind));
    found.forEach(this::add);
    return !found.isEmpty();
  }

  private static boolean keepsHillsIn(Path input, Path subfolder) {
    return PlumedInput.read(input, new Notes()).biases().stream()
        .flatMap(bias -> Stream.of("FILE", "WALKERS_DIR").flatMap(key -> bias.list(key).stream()))
        .anyMatch(path -> ("/" + path + "/").contains("/" + subfolder.getFileName() + "/"));
  }

  /** The log knows its input even if that lies elsewhere, as with {@code -plumed ../plumed.dat}. */
  private void addInputNamedIn(Path log) {
    RunLog.read(log)
        .map(RunLog::input)
        .or(() -> MdrunLog.read(log).map(MdrunLog::plumedInput))
        .filter(name -> name.contains("/"))
        .flatMap(name -> FileSearch.beside(log).asTyped(name))
        .filter(input -> kindInFolder(input) == FileKind.PLUMED_INPUT)
        .ifPresent(input -> add(input.normalize(), FileKind.PLUMED_INPUT));
  }

  private void noteOutputs(Path input) {
    for (Action action : PlumedInput.read(input, new Notes()).actions()) {
      boolean samples = action.name().equals("PRINT") || action.name().equals("READ");
      action.files().forEach(path -> (samples ? printed : dumped).add(nameIn(path)));
    }
  }

  /** Whether an action other than PRINT writes a file, as DUMPFORCES does under the CVs' names. */
  private boolean isDumped(Path file) {
    List<String> names = List.of(plainName(file), bareName(file));
    return !isListed(file)
        && names.stream().anyMatch(dumped::contains)
        && names.stream().noneMatch(printed::contains);
  }

  /** A table without time is taken for samples only if there is no other. */
  private void setAuxiliaryApart() {
    kinds.replaceAll(
        (file, kind) -> kind == FileKind.COLVAR && isDumped(file) ? FileKind.AUXILIARY : kind);
    FileKind untimed = of(FileKind.COLVAR).isEmpty() ? FileKind.COLVAR : FileKind.AUXILIARY;
    kinds.replaceAll((file, kind) -> kind == FileKind.UNTIMED ? untimed : kind);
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
      if (!found.isEmpty()) {
        return ofReplica(found, path, data);
      }
    }
    return List.of();
  }

  /** The items with a data file's replica number; all of them if none has it. */
  static <T> List<T> ofReplica(List<T> items, Function<T, Path> path, Path data) {
    int replica = replica(data);
    List<T> matching = items.stream().filter(item -> replica(path.apply(item)) == replica).toList();
    return matching.isEmpty() ? items : matching;
  }
}
