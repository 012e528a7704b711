package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.OptimalBias;
import org.optbias.Result;
import org.optbias.internal.files.Outputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code optbias cvs}. */
@Command(
    description = "Ranks the other printed columns by how much the model misses them.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = "%nExample:%n  optbias cvs run --target 'd>0.42' -o missing")
final class CvsCommand implements Runnable {
  private final Terminal terminal;

  @Option(
      names = "--target",
      required = true,
      paramLabel = "EXPR",
      description = "The state to reach, such as 'abs(phi-0.9)<0.3'.")
  String target = "";

  @Option(
      names = "--start",
      paramLabel = "X[,Y]",
      description = "Where passages start (default: the deepest minimum outside the target).")
  @Nullable String start;

  @Option(
      names = "--lag",
      paramLabel = "TIME",
      description = "The lag of the steps that give D (default: chosen from the data).")
  @Nullable String lag;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "Also write the summary and a report to this folder.")
  @Nullable Path output;

  @Mixin GridOptions grid = new GridOptions();
  @Mixin RunOptions files = new RunOptions();
  @Mixin FigureOptions figures = new FigureOptions();
  @Mixin CommonOptions common = new CommonOptions();

  CvsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    figures.check();
    Optional<Path> folder = Optional.ofNullable(output);
    folder.ifPresent(path -> Outputs.checkFolder(path, common.force));
    OptimalBias bias =
        OptimalBias.toward(target)
            .start(CommonOptions.coordinates("--start", start))
            .bins(grid.bins)
            .range(grid.min(), grid.max());
    Optional.ofNullable(lag).ifPresent(bias::lag);
    Result result = bias.rankCvs(files.run(common, terminal));
    figures.apply(result, terminal);
    folder.ifPresent(path -> common.write(result, path));
    terminal.report(
        result,
        common.json,
        figures.write(result, common)
            + folder.map(path -> "Wrote summary.json and report.html to " + path + ".").orElse(""));
  }
}
