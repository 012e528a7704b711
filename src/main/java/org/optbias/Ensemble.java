package org.optbias;

import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.command.export.ExportJob;
import org.optbias.internal.command.export.ExportSettings;
import org.optbias.internal.command.export.SystemFiles;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.support.Limits;

/**
 * The settings of an ensemble of GROMACS runs under a fitted bias. Each setter changes this object
 * and returns it.
 */
public final class Ensemble {
  private final Function<Function<Path, Outcome>, Outcome> inFitFolder;
  private @Nullable Path folder;
  private @Nullable Path structure;
  private @Nullable Path topology;
  private @Nullable Path parameters;
  private @Nullable Path index;
  private int runs = 100;
  private @Nullable String length;
  private boolean plumed = true;
  private @Nullable String equilibration;
  private @Nullable Long seed;

  private Ensemble(Function<Function<Path, Outcome>, Outcome> inFitFolder) {
    this.inFitFolder = inFitFolder;
  }

  /**
   * An ensemble under the bias in the folder of a fit or a rung, or one for each rung of a ladder.
   */
  public static Ensemble of(Path fit) {
    return new Ensemble(job -> job.apply(fit));
  }

  /** An ensemble under the bias of a fit in memory, whose run came with its PLUMED input. */
  public static Ensemble of(Fit fit) {
    Path folder = fit.saved().folder();
    return folder != null
        ? of(folder)
        : new Ensemble(job -> ExportJob.viaScratchFolder(fit::write, job));
  }

  /** A folder whose only .gro, .top, .mdp and .ndx files stand for those that are not set. */
  public Ensemble from(Path run) {
    folder = run;
    return this;
  }

  /** The .gro or .pdb file that every run equilibrates from. */
  public Ensemble structure(Path file) {
    structure = file;
    return this;
  }

  /** The .top file. */
  public Ensemble topology(Path file) {
    topology = file;
    return this;
  }

  /** The .mdp file. */
  public Ensemble mdp(Path file) {
    parameters = file;
    return this;
  }

  /** The .ndx file, if the .mdp file names groups of its own. */
  public Ensemble index(Path file) {
    index = file;
    return this;
  }

  /** The number of runs under each bias; 100 by default. */
  public Ensemble runs(int count) {
    runs = Limits.counted("runs", count, Limits.RUNS);
    return this;
  }

  /**
   * The longest run, such as {@code 1ns}; by default 30 predicted passage times, or 8 without
   * PLUMED.
   */
  public Ensemble maxTime(String time) {
    length = time;
    return this;
  }

  /**
   * Whether PLUMED carries the bias, as by default, or a CMAP or a bonded table in the topology.
   */
  public Ensemble plumed(boolean use) {
    plumed = use;
    return this;
  }

  /** The time for which each run equilibrates before its clock starts; by default 20 ps or more. */
  public Ensemble equilibrate(String time) {
    equilibration = time;
    return this;
  }

  /** The seed from which each run's own follows; by default a new one for each export. */
  public Ensemble seed(long value) {
    seed = value;
    return this;
  }

  /**
   * Checks the system against the fit. The result writes the ensemble's folder.
   *
   * @throws InputException if the files or the settings cannot be used
   */
  public Result export() {
    // Two exports with one seed would be the same runs twice.
    long drawn = seed != null ? seed : new SplittableRandom().nextInt(1, Integer.MAX_VALUE);
    return new Result(
        Work.DEFAULT.run(
            progress ->
                inFitFolder.apply(
                    fit ->
                        ExportJob.run(
                            new ExportSettings(
                                fit,
                                new SystemFiles(folder, structure, topology, parameters, index),
                                runs,
                                length,
                                equilibration,
                                plumed,
                                drawn)))));
  }
}
