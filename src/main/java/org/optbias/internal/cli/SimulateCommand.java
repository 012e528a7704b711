package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.Result;
import org.optbias.Simulation;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.formula.Coordinates;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code optbias simulate}. */
@Command(
    description = "Checks a fitted bias by Langevin dynamics on its model.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = "%nExample:%n  optbias simulate out --trajectories 10000")
final class SimulateCommand implements Runnable {
  private final Terminal terminal;

  @Parameters(paramLabel = "DIR", description = "The folder of a fit.")
  Path fit = Path.of("");

  @Option(
      names = "--trajectories",
      paramLabel = "N",
      description = "The number of passages (default: 1000).")
  @Nullable Integer trajectories;

  @Option(names = "--unbiased", description = "Run without a bias.")
  boolean unbiased;

  @Option(
      names = "--bias",
      paramLabel = "GRID",
      description = "Any PLUMED grid, in place of the fit's.")
  @Nullable Path bias;

  @Option(
      names = "--start",
      paramLabel = "X[,Y]",
      description = "Where passages start (default: the fit's start).")
  @Nullable String start;

  @Option(
      names = "--max-time",
      paramLabel = "TIME",
      description = "Censor trajectories here (default: 50 mean passage times).")
  @Nullable String maxTime;

  @Option(
      names = "--time-step",
      paramLabel = "TIME",
      description = "The time step (default: chosen from the model).")
  @Nullable String timeStep;

  @Option(
      names = "--max-steps",
      paramLabel = "N",
      description =
          "Give only the backward equation's answer beyond this many steps (default: 1e10).")
  @Nullable Double maxSteps;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "A folder for the passage times and the trajectories.")
  @Nullable Path output;

  @Option(
      names = "--write-runs",
      paramLabel = "N",
      description = "Write the first N passages as COLVAR files.")
  @Nullable Integer writeRuns;

  @Option(
      names = "--write-long",
      paramLabel = "TIME",
      description = "Write a COLVAR of this length that the target does not stop.")
  @Nullable String writeLong;

  @Option(names = "--stride", paramLabel = "TIME", description = "The time between written rows.")
  @Nullable String stride;

  @Mixin FigureOptions figures = new FigureOptions();
  @Mixin CommonOptions common = new CommonOptions();

  SimulateCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    figures.check();
    if (unbiased && bias != null) {
      throw new InputException("give only one of --unbiased and --bias");
    }
    if (output == null && (writeRuns != null || writeLong != null)) {
      throw new InputException("--write-runs and --write-long need a folder; give it with -o");
    }
    Simulation simulation = Simulation.of(fit).seed(common.seed);
    if (start != null) {
      simulation.start(
          Coordinates.parse(CommonOptions.coordinates("--start", start))
              .on(ModelFile.read(fit).model().grid().axes()));
    }
    if (unbiased) {
      simulation.unbiased();
    }
    Optional.ofNullable(bias).ifPresent(simulation::bias);
    Optional.ofNullable(trajectories).ifPresent(simulation::trajectories);
    Optional.ofNullable(maxTime).ifPresent(simulation::maxTime);
    Optional.ofNullable(timeStep).ifPresent(simulation::timeStep);
    Optional.ofNullable(maxSteps).ifPresent(simulation::maxSteps);
    Optional.ofNullable(writeRuns).ifPresent(simulation::writeRuns);
    Optional.ofNullable(writeLong).ifPresent(simulation::writeLong);
    Optional.ofNullable(stride).ifPresent(simulation::stride);
    Optional.ofNullable(common.threads).ifPresent(simulation::threads);
    terminal.progress().ifPresent(simulation::onProgress);
    Optional<Path> folder = Optional.ofNullable(output);
    folder.ifPresent(path -> Outputs.checkFolder(path, common.force));
    Result result = simulation.run();
    folder.ifPresent(path -> common.write(result, path));
    terminal.report(
        result,
        common.json,
        (figures.write(result, common)
                + folder.map(path -> "Wrote " + path + ". ").orElse("")
                + terminal.addToReport(result, fit))
            .strip());
  }
}
