package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.Passages;
import org.optbias.Result;
import org.optbias.internal.files.Outputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code optbias passages}. */
@Command(
    description =
        "Tests a fit against real first passages, and says what passage time to ask of it.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = "%nExample:%n  optbias passages out ensemble/run-*/COLVAR")
final class PassagesCommand implements Runnable {
  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "DIR", description = "The folder of a fit.")
  Path fit = Path.of("");

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "COLVAR",
      description = "The runs' COLVAR files, or the folders of their ensembles.")
  Path[] runs = new Path[0];

  @Option(
      names = "--bias",
      paramLabel = "GRID",
      description =
          "The grid that the runs felt; repeat it for several ensembles (default: the bias.grid in"
              + " or above a run's folder, or else the fit's).")
  Path[] grids = new Path[0];

  @Option(names = "--unbiased", description = "The runs felt no bias.")
  boolean unbiased;

  @Option(
      names = "--passage-time",
      paramLabel = "TIME",
      description = "The real passage time that you want (default: the fit's own).")
  @Nullable String passageTime;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Also write each passage to a CSV file.")
  @Nullable Path output;

  @Mixin FigureOptions figures = new FigureOptions();
  @Mixin CommonOptions common = new CommonOptions();

  PassagesCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    figures.check();
    if (unbiased && grids.length > 0) {
      throw new InputException("give only one of --unbiased and --bias");
    }
    Passages passages =
        unbiased ? Passages.of(fit, runs).unbiased() : Passages.of(fit, runs).bias(grids);
    Optional.ofNullable(passageTime).ifPresent(passages::passageTime);
    terminal.progress().ifPresent(passages::onProgress);
    Optional<Path> file = Optional.ofNullable(output);
    file.ifPresent(path -> Outputs.checkFile(path, common.force));
    Result result = passages.run();
    file.ifPresent(path -> common.write(result, path));
    terminal.report(
        result,
        common.json,
        (figures.write(result, common)
                + file.map(path -> "Wrote " + path + ". ").orElse("")
                + terminal.addToReport(result, fit))
            .strip());
  }
}
