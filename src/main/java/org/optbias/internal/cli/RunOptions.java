package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.Run;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say which run to read, and how. */
final class RunOptions {
  @Parameters(paramLabel = "RUN", arity = "0..*", description = "The run's folder, or its files.")
  Path[] paths = new Path[0];

  @Option(
      names = "--temperature",
      paramLabel = "K",
      description = "The temperature, if no file gives it.")
  @Nullable Double temperature;

  @Option(
      names = "--kt",
      paramLabel = "E",
      description = "The thermal energy, in place of a temperature.")
  @Nullable Double kt;

  @Option(
      names = "--energy-unit",
      paramLabel = "UNIT",
      description = "kj/mol, kcal/mol, j/mol, eV or Ha, if no file gives it.")
  @Nullable String energyUnit;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description = "fs, ps, ns or atomic, if no file gives it.")
  @Nullable String timeUnit;

  @Option(
      names = "--cv",
      split = ",",
      paramLabel = "NAME",
      description = "The CVs to use (default: the biased ones).")
  String[] cvs = new String[0];

  @Option(
      names = "--skip",
      paramLabel = "AMOUNT",
      description =
          "The opening part to leave out: 20%%, 2ns or 0 (default: chosen from the data).")
  @Nullable String skip;

  @Option(
      names = "--log-weight",
      paramLabel = "COLUMN",
      description = "A column of ready-made natural-log weights.")
  @Nullable String logWeight;

  @Option(
      names = "--keep-bias",
      split = ",",
      paramLabel = "LABEL",
      description = "A static bias that stays in the free energy.")
  String[] keepBiases = new String[0];

  @Option(
      names = "--remove-bias",
      split = ",",
      paramLabel = "LABEL",
      description = "A static bias to reweight away.")
  String[] removeBiases = new String[0];

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "NAME",
      description = "Names for the columns of a table without a header.")
  String[] columns = new String[0];

  @Option(
      names = "--period",
      split = ",",
      paramLabel = "CV=MIN:MAX",
      description = "Declares a CV periodic, as in phi=-pi:pi.")
  String[] periods = new String[0];

  @Option(
      names = "--degrees",
      split = ",",
      paramLabel = "NAME",
      description = "CSV or .xvg columns to convert to radians.")
  String[] degrees = new String[0];

  @Option(
      names = "--timestep",
      paramLabel = "TIME",
      description = "The time between rows of a table without time.")
  @Nullable String timestep;

  @Option(
      names = "--residue",
      paramLabel = "NAME",
      description = "The residue to take from a gmx rama file.")
  @Nullable String residue;

  Run run(CommonOptions common, Terminal terminal) {
    return configure(Run.of(paths), common, terminal);
  }

  Run configure(Run run, CommonOptions common, Terminal terminal) {
    if (temperature != null && kt != null) {
      throw new InputException("give --temperature or --kt, not both");
    }
    run.cvs(cvs)
        .columns(columns)
        .degrees(degrees)
        .keepBiases(keepBiases)
        .removeBiases(removeBiases);
    Optional.ofNullable(temperature).ifPresent(run::temperature);
    Optional.ofNullable(kt).ifPresent(run::kt);
    Optional.ofNullable(energyUnit).ifPresent(run::energyUnit);
    Optional.ofNullable(timeUnit).ifPresent(run::timeUnit);
    Optional.ofNullable(skip).ifPresent(run::skip);
    Optional.ofNullable(logWeight).ifPresent(run::logWeight);
    Optional.ofNullable(timestep).ifPresent(run::timestep);
    Optional.ofNullable(residue).ifPresent(run::residue);
    Optional.ofNullable(common.threads).ifPresent(run::threads);
    terminal.progress().ifPresent(run::onProgress);
    for (String period : periods) {
      String[] parts = period.split("[=:]", -1);
      if (parts.length != 3) {
        throw new InputException("--period " + period + " must have the form phi=-pi:pi");
      }
      run.period(parts[0], parts[1], parts[2]);
    }
    return run;
  }
}
