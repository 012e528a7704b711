package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.optbias.Flooding;
import org.optbias.Ladder;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.support.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code optbias flood}. */
@Command(
    description = "Writes a ladder of flooding biases, whose runs give the true rate.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = "%nExample:%n  optbias flood out -o ladder")
final class FloodCommand implements Runnable {
  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "DIR", description = "The folder of a fit.")
  Path fit = Path.of("");

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "The folder to write.")
  Path output = Path.of("");

  @Option(
      names = {"--passage-times", "--passage-time"},
      split = ",",
      paramLabel = "TIME",
      description =
          "The model's mean passage time on each rung (default: three, a factor of about 4 apart).")
  String[] passageTimes = new String[0];

  @Mixin MapOptions figures = new MapOptions();

  @Mixin CommonOptions common = new CommonOptions();

  FloodCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    Flooding flooding = Flooding.of(fit).passageTimes(passageTimes);
    Optional.ofNullable(common.threads).ifPresent(flooding::threads);
    terminal.progress().ifPresent(flooding::onProgress);
    figures.check();
    Outputs.checkFolder(output, common.force);
    Ladder ladder = flooding.run();
    figures.apply(ladder, terminal);
    common.write(ladder, output);
    terminal.report(
        ladder,
        common.json,
        figures.write(ladder, common)
            + "Wrote report.html and "
            + Words.count(ladder.rungs().size(), "rung")
            + " to "
            + output
            + ".\n"
            + "Next, set up GROMACS runs on every rung, run them, and get the rate:\n"
            + "  optbias export "
            + Words.forShell(output.toString())
            + " -c conf.gro -p topol.top -f md.mdp -o runs\n"
            + "  runs/run.sh\n"
            + "  optbias rate runs");
  }
}
