package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.Ensemble;
import org.optbias.Result;
import org.optbias.internal.passage.EnsembleFolders;
import org.optbias.internal.support.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code optbias export}. */
@Command(
    description = "Writes an ensemble of GROMACS runs under a fitted bias or a ladder.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer =
        "%nExample:%n  optbias export out -c conf.gro -p topol.top -f md.mdp --runs 100 -o"
            + " ensemble")
final class ExportCommand implements Runnable {
  private final Terminal terminal;

  @Parameters(
      paramLabel = "DIR",
      description = "The folder of a fit, of a rung or of a whole ladder.")
  Path fit = Path.of("");

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "The folder to write (default: ensemble).")
  Path output = Path.of("ensemble");

  @Option(
      names = {"-c", "--structure"},
      paramLabel = "FILE",
      description = "The .gro or .pdb file to start from.")
  @Nullable Path structure;

  @Option(
      names = {"-p", "--topology"},
      paramLabel = "FILE",
      description = "The .top file.")
  @Nullable Path topology;

  @Option(
      names = {"-f", "--mdp"},
      paramLabel = "FILE",
      description = "The .mdp file.")
  @Nullable Path mdp;

  @Option(
      names = {"-n", "--index"},
      paramLabel = "FILE",
      description = "The .ndx file, if one is needed.")
  @Nullable Path index;

  @Option(
      names = "--from",
      paramLabel = "RUN",
      description = "A folder that holds those of these files that are not given.")
  @Nullable Path from;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "The number of runs under each bias (default: 100).")
  @Nullable Integer runs;

  @Option(
      names = "--max-time",
      paramLabel = "TIME",
      description = "The longest run (default: 30 predicted passage times, or 8 without PLUMED).")
  @Nullable String maxTime;

  @Option(
      names = "--equilibrate",
      paramLabel = "TIME",
      description =
          "Equilibrate each run in the start's basin for this long before its clock starts"
              + " (default: 20 ps or more, from the thermostat and the model).")
  @Nullable String equilibrate;

  @Option(
      names = "--no-plumed",
      description = "Put the bias in the topology, as a CMAP or a bonded table.")
  boolean noPlumed;

  @Spec CommandSpec spec = CommandSpec.create();

  @Mixin CommonOptions common = new CommonOptions();

  ExportCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    Ensemble ensemble = Ensemble.of(fit).plumed(!noPlumed);
    if (spec.commandLine().getParseResult().hasMatchedOption("--seed")) {
      ensemble.seed(common.seed);
    }
    Optional.ofNullable(equilibrate).ifPresent(ensemble::equilibrate);
    Optional.ofNullable(structure).ifPresent(ensemble::structure);
    Optional.ofNullable(topology).ifPresent(ensemble::topology);
    Optional.ofNullable(mdp).ifPresent(ensemble::mdp);
    Optional.ofNullable(index).ifPresent(ensemble::index);
    Optional.ofNullable(from).ifPresent(ensemble::from);
    Optional.ofNullable(runs).ifPresent(ensemble::runs);
    Optional.ofNullable(maxTime).ifPresent(ensemble::maxTime);
    Result result = ensemble.export();
    common.write(result, output);
    String folder = Words.forShell(output.toString());
    terminal.report(
        result,
        common.json,
        "Wrote "
            + output
            + ". Next, do the runs here or submit them, and then read them:\n"
            + "  sh "
            + folder
            + "/run.sh    or    sbatch "
            + folder
            + "/slurm.sh\n"
            + (EnsembleFolders.isLadderOrRung(fit)
                ? "  optbias rate "
                : "  optbias passages " + Words.forShell(fit.toString()) + " ")
            + folder);
  }
}
