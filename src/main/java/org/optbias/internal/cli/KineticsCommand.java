package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.Kinetics;
import org.optbias.Mechanism;
import org.optbias.internal.files.Outputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code optbias kinetics}. */
@Command(
    description = "Finds the basins, the barriers, paths and times between them, and their frames.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer =
        "%nIt needs no target. --pair, or --start and --target, choose the two basins that get a"
            + " committor.%n%nExample:%n  optbias kinetics run -o mechanism")
final class KineticsCommand implements Runnable {
  private final Terminal terminal;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The folder to write (default: print the summary only).")
  @Nullable Path output;

  @Option(
      names = "--pair",
      split = ",",
      paramLabel = "BASIN",
      description =
          "Two basins for the committor, such as 0,2 (default: the slowest exchange with the"
              + " lowest).")
  int[] pair = new int[0];

  @Option(
      names = "--frames",
      paramLabel = "N",
      description = "Frames to pick for each basin and the transition state (default: 10).")
  @Nullable Integer frames;

  @Option(
      names = "--trajectory",
      paramLabel = "FILE",
      description =
          "The run's .xtc or .trr, once for each walker (default: the one beside COLVAR).")
  Path[] trajectories = new Path[0];

  @Option(
      names = "--frame-interval",
      paramLabel = "TIME",
      description = "The time between frames, such as 2ps (default: from md.log or the .mdp file).")
  @Nullable String interval;

  @Mixin ModelOptions model = new ModelOptions();
  @Mixin MapOptions figures = new MapOptions();
  @Mixin CommonOptions common = new CommonOptions();

  KineticsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    figures.check();
    Kinetics kinetics = new Kinetics(model.bias(common)).trajectoryFiles(trajectories);
    if (pair.length != 0 && pair.length != 2) {
      throw new InputException("--pair takes the numbers of two basins, such as 0,2");
    }
    if (pair.length == 2) {
      kinetics.between(pair[0], pair[1]);
    }
    Optional.ofNullable(frames).ifPresent(kinetics::frames);
    Optional.ofNullable(interval).ifPresent(kinetics::frameInterval);
    Optional.ofNullable(output).ifPresent(folder -> Outputs.checkFolder(folder, common.force));
    Mechanism mechanism = kinetics.of(model.run(common, terminal));
    figures.apply(mechanism, terminal);
    Optional.ofNullable(output).ifPresent(folder -> common.write(mechanism, folder));
    terminal.report(
        mechanism,
        common.json,
        figures.write(mechanism, common)
            + (output == null
                ? "Add -o DIR for the report, the paths, the committor and the frames."
                : mechanism.describeFiles(output)));
  }
}
