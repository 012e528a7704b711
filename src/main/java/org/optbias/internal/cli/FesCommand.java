package org.optbias.internal.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.optbias.FreeEnergy;
import org.optbias.InputException;
import org.optbias.Result;
import org.optbias.internal.files.Outputs;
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
      required = true,
      paramLabel = "FILE",
      description = "The grid to write; a name that ends in .csv gives CSV.")
  Path output = Path.of("");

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
    Outputs.checkFile(output, common.force);
    Result result = energy.of(run.run(common, terminal));
    common.write(result, output);
    terminal.report(result, common.json, "Wrote " + output + ".");
  }
}
