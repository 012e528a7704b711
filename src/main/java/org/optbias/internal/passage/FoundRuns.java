package org.optbias.internal.passage;

import java.nio.file.Path;
import java.util.List;
import org.optbias.InputException;
import org.optbias.internal.format.gromacs.Mdp;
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
  /** Looks in the paths, and in the folders of a ladder's rungs and of their runs. */
  public static FoundRuns in(List<Path> paths, Notes notes) {
    RunFiles found = new RunFiles(paths, notes);
    List<Path> simulated =
        found.of(FileKind.OUR_OUTPUT).stream().filter(file -> file.endsWith("COLVAR")).toList();
    List<Path> tables =
        found.of(FileKind.COLVAR).isEmpty() && !simulated.isEmpty()
            ? simulated
            : SampleTables.choose(found, TableHints.NONE, notes);
    if (tables.isEmpty()) {
      throw new InputException(
          Words.list(paths)
              + ": holds no COLVAR file; give the runs' COLVAR files, or the folder of their"
              + " ensemble");
    }
    return new FoundRuns(tables, found);
  }

  /** Refuses runs whose parameters set another temperature than this kT. */
  public void checkTemperature(double kt, Units units) {
    for (Path mdp : files.of(FileKind.MDP)) {
      double kelvin = Mdp.read(mdp).temperature();
      if (!units.natural() && Math.abs(kelvin * units.boltzmann() / kt - 1) > 0.01) {
        throw new InputException(
            mdp
                + ": runs at "
                + Words.number(kelvin)
                + " K, but the model has "
                + units.describeKt(kt)
                + "; give a fit at the runs' temperature");
      }
    }
  }
}
