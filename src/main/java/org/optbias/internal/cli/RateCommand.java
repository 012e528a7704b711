package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.BiasedPassages;
import org.optbias.InputException;
import org.optbias.Rate;
import org.optbias.internal.files.Outputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code optbias rate}. */
@Command(
    description =
        "Gives the unbiased rate and its interval, from runs under a ladder, infrequent"
            + " metadynamics or OPES flooding.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer =
        "%nExample:%n  optbias rate runs -o rate%n  optbias rate pace-*/ --target"
            + " 'abs(phi-0.9)<0.3'%n  optbias rate times.csv --time-unit ps")
final class RateCommand implements Runnable {
  private final Terminal terminal;

  @Parameters(
      arity = "1..*",
      paramLabel = "RUNS",
      description = "Folders of runs, their COLVAR files, or tables of times and accelerations.")
  Path[] paths = new Path[0];

  @Option(
      names = "--target",
      paramLabel = "EXPR",
      description = "Where a passage ends, if no COMMITTOR says so.")
  @Nullable String target;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "Also write report.html, summary.json and passages.csv to this folder.")
  @Nullable Path output;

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
      names = "--remove-bias",
      split = ",",
      paramLabel = "LABEL",
      description =
          "The biases that sped the runs up (default: all but walls, restraints and BIASVALUE).")
  String[] biases = new String[0];

  @Option(
      names = "--unbiased",
      description = "The runs felt no bias, and have no input that says so.")
  boolean unbiased;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "NAME",
      description = "Names for the columns of a table of times without a header, such as time,acc.")
  String[] columns = new String[0];

  @Mixin FigureOptions figures = new FigureOptions();
  @Mixin CommonOptions common = new CommonOptions();

  RateCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    figures.check();
    if (temperature != null && kt != null) {
      throw new InputException("give --temperature or --kt, not both");
    }
    if (unbiased && biases.length > 0) {
      throw new InputException("give only one of --unbiased and --remove-bias");
    }
    BiasedPassages runs = BiasedPassages.of(paths).columns(columns).removeBiases(biases);
    if (unbiased) {
      runs.unbiased();
    }
    Optional.ofNullable(target).ifPresent(runs::toward);
    Optional.ofNullable(temperature).ifPresent(runs::temperature);
    Optional.ofNullable(kt).ifPresent(runs::kt);
    Optional.ofNullable(energyUnit).ifPresent(runs::energyUnit);
    Optional.ofNullable(timeUnit).ifPresent(runs::timeUnit);
    Optional.ofNullable(common.threads).ifPresent(runs::threads);
    terminal.progress().ifPresent(runs::onProgress);
    Optional<Path> folder = Optional.ofNullable(output);
    folder.ifPresent(path -> Outputs.checkFolder(path, common.force));
    Rate rate = runs.rate();
    figures.apply(rate, terminal);
    folder.ifPresent(path -> common.write(rate, path));
    terminal.report(
        rate,
        common.json,
        figures.write(rate, common)
            + folder
                .map(path -> "Wrote report.html, summary.json and passages.csv to " + path + ".")
                .orElse("For the figures and a table of the runs, add -o DIR."));
  }
}
