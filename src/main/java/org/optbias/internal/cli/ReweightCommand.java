package org.optbias.internal.cli;

import java.nio.file.Path;
import org.optbias.Result;
import org.optbias.Run;
import org.optbias.internal.files.Outputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code optbias reweight}. */
@Command(
    description = "Writes the samples with the log weights that remove every bias.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = "%nExample:%n  optbias reweight run -o weights.dat")
final class ReweightCommand implements Runnable {
  private final Terminal terminal;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description = "The table to write; a name that ends in .csv gives CSV.")
  Path output = Path.of("");

  @Option(
      names = "--from-hills",
      description = "Rebuild the bias and c(t) even where COLVAR has them.")
  boolean fromHills;

  @Mixin RunOptions run = new RunOptions();
  @Mixin CommonOptions common = new CommonOptions();

  ReweightCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    Outputs.checkFile(output, common.force);
    Run files = run.run(common, terminal);
    Result result = fromHills ? files.reweightFromHills() : files.reweight();
    common.write(result, output);
    terminal.report(
        result, common.json, "Wrote " + output + ". Each sample's weight is exp(logweight).");
  }
}
