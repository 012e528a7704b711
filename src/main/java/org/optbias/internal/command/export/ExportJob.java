package org.optbias.internal.command.export;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;
import org.optbias.InputException;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.files.ScratchFolder;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.passage.EnsembleFolders;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Threads;

/** Writes the folder for GROMACS runs under a fitted bias, or under each rung of a ladder. */
public final class ExportJob {
  private ExportJob() {}

  /** Checks the system against the fit, and prepares the ensemble. */
  public static Outcome run(ExportSettings settings) {
    Notes notes = new Notes();
    List<ExportedBias> biases = ExportedBias.in(settings.fit(), notes);
    GromacsSystem system = GromacsSystem.read(settings.files(), notes);
    int each = 2 * settings.runs();
    int[] seeds =
        RandomSource.SPLIT_MIX_64
            .create(settings.seed())
            .ints(1, Integer.MAX_VALUE)
            .distinct()
            .limit((long) each * biases.size())
            .toArray();
    List<EnsembleFiles> ensembles = new ArrayList<>();
    for (ExportedBias bias : biases) {
      Threads.stopIfCancelled();
      int first = each * ensembles.size();
      ensembles.add(
          new EnsembleFiles(
              EnsemblePlan.of(bias, system, settings, notes),
              system,
              settings.plumed(),
              Arrays.copyOfRange(seeds, first, first + each),
              notes));
    }
    if (ensembles.get(0).plan().parameters().warnings() > 0) {
      notes.remark(
          "Each equilibration draws new velocities, of which grompp warns under Parrinello-Rahman"
              + " coupling, so it gets -maxwarn 1. Start from a structure at the right density.");
    }
    Summary summary = ExportSummary.of(ensembles, settings);
    RunScripts scripts =
        new RunScripts(ensembles, settings.runs(), system.structure().atoms().size());
    return Outcome.withoutVerdict(
        summary,
        notes,
        (folder, force) -> {
          checkUnused(folder);
          Outputs outputs = new Outputs();
          ensembles.forEach(ensemble -> ensemble.addTo(outputs, folder));
          outputs
              .addScript(folder.resolve(EnsembleFolders.SCRIPT), scripts.local())
              .addScript(folder.resolve("slurm.sh"), scripts.slurm(folder))
              .add(folder.resolve("summary.json"), out -> Json.write(out, summary.facts()))
              .writeFolder(folder, force);
        });
  }

  /** Exports a fit that has no folder. The outcome holds all that it needs of the fit's files. */
  public static Outcome viaScratchFolder(Consumer<Path> fit, Function<Path, Outcome> job) {
    try (ScratchFolder scratch = new ScratchFolder()) {
      fit.accept(scratch.path());
      try {
        return job.apply(scratch.path());
      } catch (InputException e) {
        throw new InputException(
            String.valueOf(e.getMessage()).replace(scratch.path() + File.separator, "the fit's "),
            e);
      }
    }
  }

  /**
   * Finished runs would be taken for those of the new bias, so not even overwriting allows them.
   */
  private static void checkUnused(Path folder) {
    ModelFile.checkApart(folder);
    EnsembleFolders.rungs(folder).forEach(ModelFile::checkApart);
    try (Stream<Path> started =
        Files.isDirectory(folder)
            ? Files.find(folder, 3, (file, attributes) -> file.endsWith(EnsembleFolders.LOG))
            : Stream.empty()) {
      if (started.findAny().isPresent()) {
        throw new InputException(
            folder
                + ": holds runs that have started; choose another "
                + Setting.OUTPUT
                + ", or remove them");
      }
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(folder + ": cannot be read; check its permissions", e);
    }
  }
}
