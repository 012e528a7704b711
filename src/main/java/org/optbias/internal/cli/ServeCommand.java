package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.OptimalBias;
import org.optbias.Server;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code optbias serve}. */
@Command(
    description =
        "Explores, then drives, the running simulations that load the OPTIMAL_BIAS plug-in.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer =
        "%nExample:%n  optbias serve --target 'abs(phi-0.9)<0.3' --ladder -o live%n%nand"
            + " in each walker's plumed.dat:%n  LOAD FILE=./OptimalBias.so    (at the top)%n "
            + " optbias: OPTIMAL_BIAS ARG=phi,psi CONNECTION=live/connection%n%nCtrl-C or SIGTERM"
            + " leaves a final fit. The same command goes on from there.")
final class ServeCommand implements Runnable {
  private final Terminal terminal;
  private @Nullable Server running;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "The folder for the connection file, the state and the results.")
  Path output = Path.of("");

  @Mixin BiasOptions strength = new BiasOptions();

  @Option(
      names = "--from",
      arity = "1..*",
      paramLabel = "RUN",
      description = "A finished run, in place of exploring.")
  Path[] from = new Path[0];

  @Option(
      names = "--ladder",
      description =
          "Measures the true rate under ever gentler flooding biases, and ends once two agree.")
  boolean ladder;

  @Option(
      names = "--passages",
      paramLabel = "N",
      description = "The passages on each rung of the ladder (default: 100).")
  @Nullable Integer passages;

  @Option(
      names = "--rest",
      paramLabel = "TIME",
      description =
          "The least rest between two passages of the ladder (default: as long as a passage).")
  @Nullable String rest;

  @Option(
      names = "--start-region",
      paramLabel = "EXPR",
      description = "Where a passage back ends (default: the core of the start's well).")
  @Nullable String startRegion;

  @Option(
      names = "--tolerance",
      paramLabel = "SHARE",
      description =
          "The relative error of the target's probability that ends exploring (default: 0.1, or"
              + " 0.25 with --ladder).")
  @Nullable Double tolerance;

  @Option(
      names = "--cap",
      paramLabel = "HEIGHT",
      description =
          "How many kT of the free energy exploring flattens (default: to just above the barrier).")
  @Nullable Double cap;

  @Option(
      names = "--listen",
      paramLabel = "ADDRESS",
      description = "The address to listen on (default: 127.0.0.1). Traffic is not encrypted.")
  @Nullable String listen;

  @Option(names = "--port", paramLabel = "N", description = "The port (default: a free one).")
  int port;

  @Mixin ControlOptions model = new ControlOptions();
  @Mixin CommonOptions common = new CommonOptions();

  ServeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    Server server = configure();
    Thread command = Thread.currentThread();
    Thread hook = new Thread(() -> onSignal(command));
    Runtime.getRuntime().addShutdownHook(hook);
    boolean signalled;
    try {
      start(server);
      server.await();
    } catch (InterruptedException e) {
      // A signal, or a program that runs the command in a thread of its own, stops it in this way.
    } finally {
      signalled = !withdraw(hook);
    }
    if (!signalled) {
      finish();
    }
  }

  private Server configure() {
    OptimalBias bias = strength.configure(model.bias(common));
    Server server =
        bias.server(model.runOrWalkers(from, common, terminal), output)
            .port(port)
            .force(common.force)
            .recordCommand(terminal.command())
            .onEvent(terminal::tell);
    if (ladder) {
      server.ladder();
    }
    Optional.ofNullable(passages).ifPresent(server::passages);
    Optional.ofNullable(rest).ifPresent(server::rest);
    Optional.ofNullable(startRegion).ifPresent(server::startRegion);
    Optional.ofNullable(tolerance).ifPresent(server::tolerance);
    Optional.ofNullable(cap).ifPresent(server::cap);
    Optional.ofNullable(listen).ifPresent(server::listen);
    return server;
  }

  private synchronized void start(Server server) {
    running = server.start();
  }

  /** False if the hook is running. It then reports, and ends the process. */
  private static boolean withdraw(Thread hook) {
    try {
      return Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyRunning) {
      return false;
    }
  }

  /**
   * A signal is the usual way to stop a server, so the status is 0 if the files were written. One
   * that is still starting is interrupted like any other command.
   */
  private void onSignal(Thread command) {
    command.interrupt();
    try {
      if (finish()) {
        Runtime.getRuntime().halt(0);
      }
    } catch (RuntimeException e) {
      Runtime.getRuntime().halt(terminal.fail(1, String.valueOf(e.getMessage()), e, common.debug));
    }
  }

  /** Stops the server and reports; false if it is not running. */
  private synchronized boolean finish() {
    Server server = running;
    running = null;
    if (server != null) {
      terminal.report(
          server.stop(),
          common.json,
          "The results and the samples are in "
              + output
              + ". The same command goes on from there.");
    }
    return server != null;
  }
}
