package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.OptimalBias;
import org.optbias.Run;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that set up a model, with a start and a target in it. */
class ModelOptions {
  @Option(
      names = "--target",
      paramLabel = "EXPR",
      description = "The state to reach, such as 'abs(phi-0.9)<0.3' or 'phi=2.8:-2.8'.")
  @Nullable String target;

  @Option(
      names = "--start",
      paramLabel = "X[,Y]",
      description = "Where passages start (default: the deepest minimum outside the target).")
  @Nullable String start;

  @Option(
      names = "--diffusion",
      paramLabel = "D[,D]",
      description = "A constant D, in CV units squared per time (default: estimated).")
  @Nullable String diffusion;

  @Option(
      names = "--lag",
      paramLabel = "TIME",
      description = "The lag of the steps that give D (default: chosen from the data).")
  @Nullable String lag;

  @Option(
      names = "--projections",
      description = "Take D from DUMPPROJECTIONS, as in the paper; times are then not real ones.")
  boolean projections;

  @Option(
      names = "--potential",
      paramLabel = "EXPR",
      description = "A formula in x, y and z on the box --min to --max, in place of a run.")
  @Nullable String potential;

  @Option(
      names = "--fes",
      paramLabel = "FILE",
      description = "A free-energy grid, in place of a run.")
  @Nullable Path surface;

  @Option(
      names = "--energy",
      paramLabel = "COLUMN",
      description = "The potential energy, for --to-temperature.")
  @Nullable String energy;

  @Option(
      names = "--to-temperature",
      paramLabel = "K",
      description = "Reweight the run to this temperature.")
  @Nullable Double temperature;

  @Mixin GridOptions grid = new GridOptions();
  @Mixin RunOptions files = new RunOptions();

  OptimalBias bias(CommonOptions common) {
    if ((energy == null) != (temperature == null) || (projections && diffusion != null)) {
      throw new InputException(
          "--energy and --to-temperature go together, and --projections and --diffusion do not");
    }
    OptimalBias bias =
        (target == null ? OptimalBias.withoutGoal() : OptimalBias.toward(target))
            .start(CommonOptions.coordinates("--start", start))
            .diffusion(CommonOptions.numbers("--diffusion", diffusion))
            .projections(projections)
            .bins(grid.bins)
            .range(grid.min(), grid.max())
            .seed(common.seed);
    Optional.ofNullable(lag).ifPresent(bias::lag);
    if (energy != null && temperature != null) {
      bias.atTemperature(temperature, energy);
    }
    return bias;
  }

  Run run(CommonOptions common, Terminal terminal) {
    if ((potential == null ? 0 : 1) + (surface == null ? 0 : 1) + Math.min(1, files.paths.length)
        > 1) {
      throw new InputException("give only one of a run, --potential and --fes");
    }
    Run run =
        potential != null
            ? Run.ofPotential(potential)
            : surface != null ? Run.ofSurface(surface) : Run.of(files.paths);
    return files.configure(run, common, terminal);
  }

  /** For a server: what stands in for exploring, or else the walkers themselves. */
  Run runOrWalkers(Path[] from, CommonOptions common, Terminal terminal) {
    files.paths = Stream.of(files.paths, from).flatMap(Stream::of).toArray(Path[]::new);
    return files.paths.length == 0 && potential == null && surface == null
        ? files.configure(Run.ofWalkers(), common, terminal)
        : run(common, terminal);
  }
}
