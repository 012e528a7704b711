package org.optbias.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code optbias completion}. */
@Command(
    description = "Prints a completion script for bash and zsh.",
    footer = "%nExample:%n  source <(optbias completion)")
public final class CompletionCommand implements Runnable {
  private final Terminal terminal;
  private final Supplier<CommandLine> commands;

  CompletionCommand(Terminal terminal, Supplier<CommandLine> commands) {
    this.terminal = terminal;
    this.commands = commands;
  }

  @Override
  public void run() {
    terminal.print(AutoComplete.bash("optbias", commands.get()));
  }

  /** Writes the script to the file that the argument names, for the release archive. */
  public static void main(String[] args) throws IOException {
    try (PrintWriter out = new PrintWriter(args[0], StandardCharsets.UTF_8)) {
      Main.run(new String[] {"completion"}, out, out, false);
    }
  }
}
