package org.optbias.internal.passage;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.format.gromacs.Mdp;
import org.optbias.internal.format.gromacs.RunParameters;
import org.optbias.internal.format.plumed.StopRule;
import org.optbias.internal.grid.Units;
import org.optbias.internal.read.FileKind;
import org.optbias.internal.read.RunFiles;
import org.optbias.internal.read.SampleTables;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.TableHints;

/**
 * The real runs in some files and folders. Finding them needs no fit.
 *
 * @param tables their tables of CVs, in natural order; never empty
 * @param files all that was found, by kind
 */
public record FoundRuns(List<Path> tables, RunFiles files) {
  /** Looks in the paths, and names the exported runs that have not started or have not finished. */
  public static FoundRuns in(List<Path> paths, Notes notes) {
    RunFiles found =
        new RunFiles(paths.stream().flatMap(path -> filesOf(path).stream()).toList(), notes);
    List<Path> simulated =
        found.of(FileKind.OUR_OUTPUT).stream().filter(file -> file.endsWith("COLVAR")).toList();
    List<Path> tables =
        found.of(FileKind.COLVAR).isEmpty() && !simulated.isEmpty()
            ? simulated
            : SampleTables.choose(found, TableHints.NONE, notes);
    List<Path> exported =
        Stream.concat(
                paths.stream(),
                tables.stream().map(table -> table.resolveSibling("..").normalize()).distinct())
            .flatMap(folder -> EnsembleFolders.runs(folder).stream())
            .map(Path::normalize)
            .distinct()
            .toList();
    if (tables.isEmpty()) {
      throw new InputException(
          Words.list(paths)
              + (exported.isEmpty()
                  ? ": holds no COLVAR file; give the runs' COLVAR files, or the folder of their"
                      + " ensemble"
                  : ": no run has written a COLVAR file yet; do the runs with run.sh or slurm.sh"));
    }
    warnOfUndone(exported, notes);
    return new FoundRuns(tables, found);
  }

  /**
   * An export's folder is taken for its runs' own files, since it also holds their equilibration.
   */
  private static List<Path> filesOf(Path path) {
    List<Path> runs = EnsembleFolders.runs(path);
    return runs.isEmpty()
        ? Stream.concat(Stream.of(path), EnsembleFolders.usedFits(path).stream()).toList()
        : runs.stream()
            .flatMap(
                run ->
                    Stream.concat(
                        EnsembleFolders.table(run).stream(),
                        Stream.of(run.resolve("md.mdp"), run.resolveSibling("plumed.dat"))))
            .distinct()
            .filter(Files::isRegularFile)
            .toList();
  }

  private static void warnOfUndone(List<Path> runs, Notes notes) {
    Map<Boolean, List<Path>> undone =
        runs.stream()
            .filter(
                run ->
                    !Files.exists(run.resolve(EnsembleFolders.FINISHED))
                        && StopRule.arrival(run).isEmpty())
            .collect(Collectors.partitioningBy(run -> EnsembleFolders.table(run).isPresent()));
    List<Path> unstarted = requireNonNull(undone.get(false));
    if (!unstarted.isEmpty()) {
      notes.warn(
          Words.count(unstarted.size(), "run")
              + " of "
              + runs.size()
              + " never started, or wrote no rows: "
              + Words.list(unstarted)
              + ". Start run.sh or slurm.sh again; a run that failed says why in its "
              + EnsembleFolders.LOG
              + ".");
    }
    // Without a log, the run was done by other means than the script, which alone marks the end.
    List<Path> cut =
        requireNonNull(undone.get(true)).stream()
            .filter(run -> Files.exists(run.resolve(EnsembleFolders.LOG)))
            .toList();
    if (!cut.isEmpty()) {
      notes.warn(
          "These runs are not finished, and count as far as they have come: "
              + Words.list(cut)
              + ". Start run.sh or slurm.sh again.");
    }
  }

  /** Refuses runs whose parameters set another temperature than this kT, or a changing one. */
  public void checkTemperature(double kt, Units units) {
    for (Path file : files.of(FileKind.MDP)) {
      Mdp mdp = Mdp.read(file);
      double kelvin = mdp.temperature();
      if (!units.natural() && Math.abs(kelvin * units.boltzmann() / kt - 1) > 0.01) {
        throw new InputException(
            file
                + ": runs at "
                + Words.number(kelvin)
                + " K, but the model has "
                + units.describeKt(kt)
                + "; give a fit at the runs' temperature");
      }
      if (RunParameters.anneals(mdp)) {
        throw new InputException(
            file
                + ": has an annealing schedule, and passages need one temperature; do the runs"
                + " again without it");
      }
    }
  }
}
