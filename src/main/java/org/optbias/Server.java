package org.optbias;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.command.serve.ServeJob;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.flood.FloodingLadder;
import org.optbias.internal.live.state.LadderSettings;
import org.optbias.internal.live.state.LiveSettings;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Summary;

/**
 * The server that the OPTIMAL_BIAS plug-in talks to. Each setter changes this object and returns
 * it, and has no effect once the server is started.
 *
 * <pre>{@code
 * try (Server server = OptimalBias.toward("abs(phi-0.9)<0.3").server(Run.ofWalkers(), folder).start()) {
 *   runWalkers();
 *   System.out.println(server.stop().number("mfpt_unbiased"));
 * }
 * }</pre>
 */
public final class Server implements AutoCloseable {
  private static final double HIGHEST_CAP = 200;

  /** The default tolerances. A flooding bias stops 2 kT short, so it needs no exact surface. */
  private static final double TOLERANCE = 0.1;

  private static final double LADDER_TOLERANCE = 0.25;

  private final FitSettings fit;
  private final RunSettings run;
  private final int threads;
  private final Path folder;
  private @Nullable String startRegion;
  private @Nullable Double tolerance;
  private boolean ladder;
  private @Nullable Integer passages;
  private @Nullable String rest;
  private double cap = Double.NaN;
  private String host = "127.0.0.1";
  private int port;
  private boolean force;
  private String command = Summary.NO_COMMAND;
  private Consumer<String> events = line -> {};
  private volatile @Nullable ServeJob job;

  Server(FitSettings fit, RunSettings run, int threads, Path folder) {
    this.fit = fit;
    this.run = run;
    this.threads = threads;
    this.folder = folder;
  }

  /** The condition that ends a passage back. By default it is the core of the start's well. */
  public Server startRegion(String condition) {
    startRegion = condition;
    return this;
  }

  /**
   * Measures the true rate: in place of the optimal bias, walkers get ever gentler flooding biases
   * until two agree. {@link #await} then returns, and the result has {@code mfpt}, {@code
   * mfpt_low}, {@code mfpt_high} and {@code rate} as a {@link Rate} has.
   */
  public Server ladder() {
    ladder = true;
    return this;
  }

  /** The arrivals that complete a rung of the {@link #ladder}; by default 100. */
  public Server passages(int count) {
    if (count < LadderSettings.FEWEST_PASSAGES || count > LadderSettings.MOST_PASSAGES) {
      throw new InputException(
          "the passages on a rung must be from "
              + LadderSettings.FEWEST_PASSAGES
              + " to "
              + LadderSettings.MOST_PASSAGES
              + ", not "
              + count);
    }
    passages = count;
    return this;
  }

  /**
   * The least rest at the start between two passages of the {@link #ladder}, such as {@code 1ns}.
   * Without it, a walker rests for as long as a passage takes.
   */
  public Server rest(String time) {
    rest = time;
    return this;
  }

  /**
   * The relative error of the target's probability at which exploring ends; by default 0.1, or 0.25
   * for a ladder.
   */
  public Server tolerance(double share) {
    if (!(share > 0 && share <= 1)) {
      throw new InputException(
          "the tolerance must be above 0 and at most 1, such as 0.1 for 10%, not " + share);
    }
    tolerance = share;
    return this;
  }

  /**
   * The height in kT up to which exploring flattens the free energy. By default it follows the
   * barrier.
   */
  public Server cap(double height) {
    if (!(height > 0 && height <= HIGHEST_CAP)) {
      throw new InputException(
          "the cap must be above 0 and at most " + (int) HIGHEST_CAP + " kT, not " + height);
    }
    cap = height;
    return this;
  }

  /** The address to listen on; by default loopback. Traffic is not encrypted. */
  public Server listen(String address) {
    host = address;
    return this;
  }

  /** The port; by default the one that the folder had before, or else a free one. */
  public Server port(int number) {
    port = number;
    return this;
  }

  /** Whether the folder may hold other files, and a damaged journal may be cut. */
  public Server force(boolean allowed) {
    force = allowed;
    return this;
  }

  /** Sets the command line, or any other text, that the report gives as its origin. */
  public Server recordCommand(String text) {
    command = text;
    return this;
  }

  /** Receives a line for each thing that happens, from any thread. */
  public Server onEvent(Consumer<String> listener) {
    events = listener;
    return this;
  }

  /**
   * Goes on from the state in the folder, if it has one, and returns once walkers can connect.
   *
   * @throws InputException if the settings, the folder or the address cannot be used
   */
  public synchronized Server start() {
    if (job != null) {
      throw new IllegalStateException("the server was started before");
    }
    if (!ladder && (passages != null || rest != null)) {
      throw new InputException(
          (rest == null ? Setting.PASSAGES : Setting.REST)
              + " is for a ladder; add "
              + Setting.LADDER
              + " or leave it out");
    }
    job =
        new ServeJob(
            new LiveSettings(
                fit,
                run,
                startRegion,
                Objects.requireNonNullElse(tolerance, ladder ? LADDER_TOLERANCE : TOLERANCE),
                cap,
                ladder
                    ? new LadderSettings(
                        Objects.requireNonNullElse(passages, FloodingLadder.RUNS), rest)
                    : null,
                host,
                port,
                folder,
                force,
                threads,
                command,
                events));
    return this;
  }

  /** The address of the status page. It holds the token, so keep it secret. */
  public String url() {
    return started().url();
  }

  /** The figures at this moment. The result writes the current fit. */
  public Result status() {
    return new Result(started().status());
  }

  /**
   * Waits until another thread stops the server, its ladder is finished, or it can no longer store
   * samples.
   */
  public void await() throws InterruptedException {
    started().await();
  }

  /**
   * Stops listening and leaves a final fit in the folder.
   *
   * @throws UncheckedIOException if samples could not be stored
   */
  public Result stop() {
    return new Result(started().stop());
  }

  /** Stops the server if it was started. */
  @Override
  public void close() {
    Optional.ofNullable(job).ifPresent(ServeJob::stop);
  }

  private ServeJob started() {
    return Optional.ofNullable(job)
        .orElseThrow(() -> new IllegalStateException("the server is not started"));
  }
}
