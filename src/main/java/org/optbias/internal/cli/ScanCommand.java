package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.Result;
import org.optbias.internal.io.Outputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code optbias scan}. */
@Command(
    description = "Tabulates lambda, the occupancy, the force and the passage time against sigma.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = "%nExample:%n  optbias scan run --target 'abs(phi-0.9)<0.3' -o scan.csv")
final class ScanCommand implements Runnable {
  private final Terminal terminal;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Also write the table; a name that ends in .csv gives CSV.")
  @Nullable Path output;

  @Option(
      names = {"--sigmas", "--sigma"},
      split = ",",
      paramLabel = "RATE",
      description = "The rates to try (default: 12 that span the useful range).")
  String[] sigmas = new String[0];

  @Mixin ModelOptions model = new ModelOptions();
  @Mixin CommonOptions common = new CommonOptions();

  ScanCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    Optional<Path> file = Optional.ofNullable(output);
    file.ifPresent(path -> Outputs.checkFile(path, common.force));
    Result result = model.bias(common).scan(model.run(common, terminal), sigmas);
    file.ifPresent(path -> common.write(result, path));
    terminal.report(result, common.json, file.map(path -> "Wrote " + path + ".").orElse(""));
  }
}
