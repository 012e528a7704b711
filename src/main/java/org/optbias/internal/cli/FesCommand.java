package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.FreeEnergy;
import org.optbias.InputException;
import org.optbias.Result;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.support.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code optbias fes}. */
@Command(
    description = "Writes the free energy in the layout of plumed sum_hills.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer =
        "%nExample:%n  optbias fes run --cv phi --difference 'phi<0' 'phi>0' --series 10 -o"
            + " fes.dat")
final class FesCommand implements Runnable {
  /** What the free energy is computed from. */
  enum Source {
    HILLS,
    WEIGHTS
  }

  private final Terminal terminal;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "The grid to write; a name that ends in .csv gives CSV.")
  @Nullable Path output;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Also write a page that shows whether the run has converged, such as fes.html.")
  @Nullable Path report;

  @Option(
      names = "--from",
      paramLabel = "hills|weights",
      description = "Sum the hills, or reweight the samples (the default, given a temperature).")
  @Nullable Source from;

  @Option(
      names = "--difference",
      arity = "2",
      paramLabel = "EXPR",
      description = "Report the free energy of the second region less that of the first.")
  String[] regions = new String[0];

  @Option(
      names = "--series",
      paramLabel = "N",
      description = "Also write the surface after each of N equal shares of the run.")
  int series;

  @Option(names = "--mintozero", description = "Shift summed hills to a minimum of zero.")
  boolean minToZero;

  @Mixin MapOptions figures = new MapOptions();
  @Mixin GridOptions grid = new GridOptions();
  @Mixin RunOptions run = new RunOptions();
  @Mixin CommonOptions common = new CommonOptions();

  FesCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    FreeEnergy energy =
        from == null
            ? FreeEnergy.fromEither()
            : from == Source.HILLS ? FreeEnergy.fromHills() : FreeEnergy.fromWeights();
    energy.bins(grid.bins).range(grid.min(), grid.max()).series(series).minToZero(minToZero);
    if (regions.length > 2) {
      throw new InputException("give --difference only once");
    } else if (regions.length == 2) {
      energy.difference(regions[0], regions[1]);
    }
    List<Path> files = Stream.of(output, report).filter(Objects::nonNull).toList();
    if (files.isEmpty() && figures.folder == null) {
      throw new InputException("give -o FILE for the surface, --report FILE for its page, or both");
    }
    if (files.stream().map(file -> file.toAbsolutePath().normalize()).distinct().count()
        < files.size()) {
      throw new InputException("-o and --report name the same file; give each its own");
    }
    files.forEach(file -> Outputs.checkFile(file, common.force));
    figures.check();
    Result result = energy.of(run.run(common, terminal));
    figures.apply(result, terminal);
    Optional.ofNullable(output).ifPresent(file -> common.write(result, file));
    Optional.ofNullable(report).ifPresent(file -> result.writeReport(file, common.force));
    terminal.report(
        result,
        common.json,
        (figures.write(result, common)
                + (files.isEmpty() ? "" : "Wrote " + Words.list(files) + ".")
                + (report == null && figures.folder == null
                    ? " To see whether the run has converged, add --report fes.html."
                    : ""))
            .strip());
  }
}
