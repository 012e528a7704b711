package org.optbias.internal.read;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.files.Folders;
import org.optbias.internal.format.gromacs.Mdp;
import org.optbias.internal.format.gromacs.MdrunLog;
import org.optbias.internal.format.plumed.FileSearch;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.format.plumed.RunLog;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;

/**
 * The PLUMED inputs, logs and parameter files that describe a run's data files. Those of a data
 * file are the nearest at or above it, else those that the user listed, else those in a side folder
 * such as {@code input} beside {@code output}.
 */
public final class Descriptions {
  private final RunFiles files;
  private final List<Path> data;
  private final Notes notes;
  private final List<Path> inputFiles;
  private final List<RunLog> logs;
  private final List<MdrunLog> mdrunLogs;
  private final List<Mdp> mdps;
  private final Map<Path, Optional<PlumedInput>> inputs = new LinkedHashMap<>();
  private final Map<Path, Integer> closestData = new HashMap<>();
  private final Set<Path> fragments = new HashSet<>();
  private final List<Path> passedOver = new ArrayList<>();

  /** Finds the descriptions of these data files among the files of their run. */
  public Descriptions(RunFiles files, List<Path> data, Notes notes) {
    this.files = files;
    this.data = List.copyOf(data);
    this.notes = notes;
    inputFiles = files.of(FileKind.PLUMED_INPUT);
    logs = files.of(FileKind.LOG).stream().flatMap(log -> RunLog.read(log).stream()).toList();
    mdrunLogs =
        files.of(FileKind.LOG).stream().flatMap(log -> MdrunLog.read(log).stream()).toList();
    mdps = files.of(FileKind.MDP).stream().map(Mdp::read).toList();
    data.forEach(this::input);
    nameUnused();
  }

  /** The inputs that wrote the data files. */
  public List<PlumedInput> inputs() {
    return inputs.values().stream().flatMap(Optional::stream).distinct().toList();
  }

  /** The inputs nearby that are not used, although some data file has none. */
  public List<Path> passedOver() {
    return List.copyOf(passedOver);
  }

  /** PLUMED's logs of a data file. Those of an analysis beside it count only if it has no other. */
  public List<RunLog> logs(Path file) {
    Predicate<RunLog> wrote = log -> wrote(log, file);
    List<RunLog> found = prefer(near(logs, RunLog::file, file, wrote), wrote);
    return found.stream()
        .filter(log -> wrote.test(log) || !log.byDriver() || log.outputs().isEmpty())
        .toList();
  }

  /** Whether a log says that its run wrote a file of this name. */
  public static boolean wrote(RunLog log, Path file) {
    return log.outputs().stream().anyMatch(name -> RunFiles.isCalled(file, name));
  }

  /** The parameters in GROMACS's logs, of the runs with PLUMED if there are any. */
  public List<Mdp> mdrunParameters(Path file) {
    return mdrunLogs(file).stream().map(MdrunLog::parameters).toList();
  }

  /** The log of GROMACS that shows a data file's run to have had an option, such as -replex. */
  public Optional<Path> ranWith(Path file, String option) {
    return mdrunLogs(file).stream()
        .filter(log -> log.options().contains(option))
        .map(MdrunLog::file)
        .findFirst();
  }

  private List<MdrunLog> mdrunLogs(Path file) {
    return prefer(
        near(mdrunLogs, MdrunLog::file, file, log -> true), log -> !log.plumedInput().isEmpty());
  }

  public List<Mdp> mdps(Path file) {
    return near(mdps, Mdp::file, file, mdp -> true);
  }

  /** Whether only its place in a side folder ties a description to a data file. */
  boolean isAside(Path description, Path file) {
    return !Folders.of(file).startsWith(Folders.of(description))
        && !files.isListed(description)
        && input(file).stream()
            .noneMatch(input -> Folders.of(input.file()).equals(Folders.of(description)));
  }

  private <T> List<T> near(
      List<T> candidates, Function<T, Path> path, Path file, Predicate<T> fitsFromAside) {
    List<T> found = RunFiles.nearest(candidates, path, file);
    if (found.isEmpty()) {
      found = candidates.stream().filter(item -> files.isListed(path.apply(item))).toList();
    }
    if (found.isEmpty()) {
      found =
          candidates.stream()
              .filter(item -> isClosest(file, path.apply(item)) && fitsFromAside.test(item))
              .toList();
      int depth =
          found.stream().mapToInt(item -> commonDepth(file, path.apply(item))).max().orElse(0);
      found = found.stream().filter(item -> commonDepth(file, path.apply(item)) == depth).toList();
    }
    return RunFiles.ofReplica(found, path, file);
  }

  /** Whether no other data file is closer to a description, which would then be that one's. */
  private boolean isClosest(Path file, Path description) {
    return commonDepth(file, description)
        >= closestData.computeIfAbsent(
            description,
            key -> data.stream().mapToInt(other -> commonDepth(other, key)).max().orElse(0));
  }

  private static int commonDepth(Path first, Path second) {
    Path common = Folders.of(first);
    Path other = Folders.of(second);
    while (common != null && !other.startsWith(common)) {
      common = common.getParent();
    }
    return common == null ? 0 : common.getNameCount();
  }

  /** The input that wrote a data file, as its replica saw it. */
  public Optional<PlumedInput> input(Path file) {
    return inputs.computeIfAbsent(file, this::findInput);
  }

  private Optional<PlumedInput> findInput(Path file) {
    List<PlumedInput> found =
        near(
            wholeInputs(file),
            PlumedInput::file,
            file,
            input -> writes(input, file) || definesColumns(input, file));
    found = prefer(found, input -> writes(input, file));
    found = prefer(found, input -> input.named("READ").isEmpty());
    found = prefer(found, input -> isNamedInLog(input, file));
    found = prefer(found, input -> definesColumns(input, file));
    found = prefer(found, input -> !FrameTimes.isRerun(input));
    found = prefer(found, input -> input.file().endsWith("plumed.dat"));
    found = prefer(found, input -> !input.biases().isEmpty());
    if (found.stream().map(PlumedInput::actions).distinct().count() > 1) {
      throw new InputException(
          file
              + " could come from any of the PLUMED inputs "
              + Words.list(found.stream().map(PlumedInput::file).toList())
              + "; list the data files and the right input by name in place of the folder");
    }
    return found.stream().findFirst().map(input -> read(input.file(), file, notes));
  }

  /** The inputs within reach of a data file that no other includes, for any replica. */
  private List<PlumedInput> wholeInputs(Path file) {
    List<Path> reachable =
        inputFiles.stream()
            .filter(
                input ->
                    Folders.of(file).startsWith(Folders.of(input))
                        || files.isListed(input)
                        || isClosest(file, input))
            .toList();
    int replica = RunFiles.replica(file);
    boolean numbered = reachable.stream().anyMatch(input -> RunFiles.replica(input) == replica);
    List<PlumedInput> whole = new ArrayList<>();
    for (Path input : reachable) {
      if (replica < 0
          || !numbered
          || RunFiles.replica(input) < 0
          || RunFiles.replica(input) == replica) {
        whole.add(read(input, file, new Notes()));
      }
    }
    for (PlumedInput input : whole) {
      input.included().stream()
          .map(Descriptions::forAnyReplica)
          .filter(part -> !part.equals(forAnyReplica(input.file())))
          .forEach(fragments::add);
    }
    whole.removeIf(input -> fragments.contains(forAnyReplica(input.file())));
    return whole;
  }

  private static Path forAnyReplica(Path file) {
    return Folders.of(file).resolve(RunFiles.bareName(file));
  }

  /** PLUMED opens a path as typed, from the folder into which it also writes. */
  private static PlumedInput read(Path input, Path file, Notes notes) {
    List<Path> folders =
        Stream.of(file, input).map(path -> path.resolveSibling("")).distinct().toList();
    return PlumedInput.read(input, new FileSearch(folders, RunFiles.replica(file)), notes);
  }

  private boolean isNamedInLog(PlumedInput input, Path file) {
    return Stream.concat(
            logs(file).stream().map(RunLog::input),
            RunFiles.nearest(mdrunLogs, MdrunLog::file, file).stream().map(MdrunLog::plumedInput))
        .anyMatch(name -> RunFiles.isCalled(input.file(), name));
  }

  private static boolean writes(PlumedInput input, Path file) {
    return input.actions().stream()
        .filter(action -> !action.name().equals("READ"))
        .flatMap(action -> action.list("FILE").stream())
        .anyMatch(name -> RunFiles.isCalled(file, name));
  }

  private static boolean definesColumns(PlumedInput input, Path file) {
    List<String> fields = Files.isRegularFile(file) ? SampleTables.fields(file) : List.of();
    boolean hills = HillsColumns.match(fields);
    return !fields.isEmpty()
        && !(hills && input.biases().isEmpty())
        && (hills ? HillsColumns.cvs(fields) : fields)
            .stream()
                .allMatch(
                    name -> name.equals(Block.TIME) || name.startsWith("@") || input.defines(name));
  }

  private static <T> List<T> prefer(List<T> all, Predicate<T> test) {
    List<T> preferred = all.size() < 2 ? all : all.stream().filter(test).toList();
    return preferred.isEmpty() ? all : preferred;
  }

  /** An input that is passed over matters only if some data file is left without one. */
  private void nameUnused() {
    List<Path> orphans = data.stream().filter(file -> input(file).isEmpty()).toList();
    Set<Path> used = new HashSet<>();
    for (Path file : data) {
      input(file).ifPresent(input -> used.add(input.file()));
      logs(file).forEach(log -> used.add(log.file()));
      mdrunParameters(file).forEach(mdp -> used.add(mdp.file()));
      mdps(file).forEach(mdp -> used.add(mdp.file()));
    }
    List<Path> idle =
        inputFiles.stream()
            .filter(input -> !used.contains(input) && !fragments.contains(forAnyReplica(input)))
            .toList();
    if (idle.isEmpty() && !orphans.isEmpty() && !files.isListed(orphans.get(0))) {
      idle =
          Stream.of("../plumed.dat", "../input/plumed.dat", "../inputs/plumed.dat")
              .map(name -> orphans.get(0).resolveSibling(name).normalize())
              .filter(above -> Files.isRegularFile(above) && !used.contains(above))
              .toList();
    }
    if (!idle.isEmpty() && !orphans.isEmpty()) {
      passedOver.addAll(idle);
      notes.warn(
          "Nothing ties "
              + Words.list(orphans)
              + " to the PLUMED input "
              + Words.list(idle)
              + ", which is not used. If it is the run's, list it by name.");
    } else if (!idle.isEmpty()) {
      notes.remark(
          "Another PLUMED input fits the data better than "
              + Words.list(idle)
              + ", which is not used.");
    }
    List<Path> others =
        Stream.concat(files.of(FileKind.LOG).stream(), files.of(FileKind.MDP).stream())
            .filter(file -> !used.contains(file))
            .toList();
    if (!others.isEmpty()) {
      notes.remark("Not used, since they seem to be of other runs: " + Words.list(others) + ".");
    }
  }
}
