package org.optbias.internal.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code optbias inspect}. */
@Command(
    description =
        "Says what a run's files hold: CVs, walkers, restarts, biases, units and anything odd.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = "%nExample:%n  optbias inspect run")
final class InspectCommand implements Runnable {
  private final Terminal terminal;

  @Mixin RunOptions run = new RunOptions();
  @Mixin CommonOptions common = new CommonOptions();

  InspectCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    terminal.report(run.run(common, terminal).inspect(), common.json, "");
  }
}
