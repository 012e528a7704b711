package org.optbias.internal.read;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.optbias.InputException;
import org.optbias.internal.format.gromacs.Mdp;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.format.plumed.RunLog;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/** The PLUMED inputs, logs and parameter files that describe a run's data files. */
public final class Descriptions {
  private final List<PlumedInput> inputs = new ArrayList<>();
  private final List<RunLog> logs;
  private final List<Mdp> mdps;
  private final RunFiles files;

  /** Reads the describing files among those of a run. */
  public Descriptions(RunFiles files, Notes notes) {
    this.files = files;
    files.of(FileKind.PLUMED_INPUT).forEach(file -> inputs.add(PlumedInput.read(file, notes)));
    Set<Path> included = new HashSet<>();
    inputs.forEach(input -> included.addAll(input.included()));
    inputs.removeIf(input -> included.contains(input.file().toAbsolutePath().normalize()));
    logs = files.of(FileKind.LOG).stream().map(RunLog::read).toList();
    mdps = files.of(FileKind.MDP).stream().map(Mdp::read).toList();
  }

  /** Every input that no other includes. */
  public List<PlumedInput> inputs() {
    return inputs;
  }

  public List<RunLog> logs(Path data) {
    return near(logs, RunLog::file, data);
  }

  public List<Mdp> mdps(Path data) {
    return near(mdps, Mdp::file, data);
  }

  /** A file that the user listed describes all data, unless that has one of its own nearby. */
  private <T> List<T> near(List<T> candidates, Function<T, Path> path, Path data) {
    List<T> found = RunFiles.nearest(candidates, path, data);
    return found.isEmpty()
        ? candidates.stream().filter(item -> files.isListed(path.apply(item))).toList()
        : found;
  }

  /** The input that wrote a data file, as its replica saw it. */
  public Optional<PlumedInput> input(Path data) {
    int replica = RunFiles.replica(data);
    String name = String.valueOf(data.getFileName()).replaceFirst("\\.gz$", "");
    String bare = name.replaceFirst("\\." + replica + "(?=\\.|$)", "");
    List<PlumedInput> found = near(inputs, PlumedInput::file, data);
    found = prefer(found, input -> writes(input, name) || writes(input, bare));
    found = prefer(found, input -> input.named("READ").isEmpty());
    found =
        prefer(
            found,
            input -> logs(data).stream().anyMatch(log -> input.file().endsWith(log.input())));
    found = prefer(found, input -> input.file().endsWith("plumed.dat"));
    found = prefer(found, input -> !input.biases().isEmpty());
    if (found.stream().map(PlumedInput::actions).distinct().count() > 1) {
      throw new InputException(
          data
              + " could come from any of the PLUMED inputs "
              + Words.list(found.stream().map(PlumedInput::file).toList())
              + "; list the data files and the right input by name in place of the folder");
    }
    return found.stream().findFirst().map(input -> replica < 0 ? input : input.forReplica(replica));
  }

  private static boolean writes(PlumedInput input, String name) {
    return input.actions().stream()
        .filter(action -> !action.name().equals("READ"))
        .flatMap(action -> action.list("FILE").stream())
        .anyMatch(file -> file.replaceFirst("\\.gz$", "").replaceFirst(".*/", "").equals(name));
  }

  private static <T> List<T> prefer(List<T> all, Predicate<T> test) {
    List<T> preferred = all.stream().filter(test).toList();
    return preferred.isEmpty() ? all : preferred;
  }
}
