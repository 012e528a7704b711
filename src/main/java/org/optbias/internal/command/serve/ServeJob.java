package org.optbias.internal.command.serve;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.live.drive.Calibration;
import org.optbias.internal.live.drive.LiveFit;
import org.optbias.internal.live.explore.ColvarFile;
import org.optbias.internal.live.explore.ExploringBias;
import org.optbias.internal.live.net.Listener;
import org.optbias.internal.live.protocol.ConnectionFile;
import org.optbias.internal.live.protocol.Plan;
import org.optbias.internal.live.protocol.Token;
import org.optbias.internal.live.state.EventLog;
import org.optbias.internal.live.state.Journal;
import org.optbias.internal.live.state.LiveSettings;
import org.optbias.internal.live.state.Recorder;
import org.optbias.internal.live.state.ServerState;
import org.optbias.internal.live.state.WalkerHistory;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.support.Threads;
import org.optbias.internal.support.Words;

/**
 * A running server. Besides the network's and the recorder's threads it has one that updates the
 * exploring bias, one that fits and one that writes the samples, so that none waits for another.
 */
public final class ServeJob {
  private final LiveSettings settings;
  private final EventLog log;
  private final ServerState serverState = new ServerState();
  private final Deque<AutoCloseable> resources = new ArrayDeque<>();
  private final List<Thread> loops = new ArrayList<>();
  private final CountDownLatch stopping = new CountDownLatch(1);
  private final Throttle summarising = new Throttle(1, 5);
  private final Throttle tabulating = new Throttle(2, 8);
  private final ServerFolder folder;
  private final Recorder recorder;
  private final Analysis analysis;
  private final Listener listener;
  private final ConnectionFile connection;
  private volatile @Nullable ExploringBias exploringBias;
  private @Nullable Outcome result;
  private String summarised = "";
  private long tabulated = -1;

  /** Restores the folder's state, if it has one, and starts listening. */
  public ServeJob(LiveSettings settings) {
    this.settings = settings;
    log = new EventLog(settings.events());
    settings.check();
    boolean started = false;
    try {
      LiveFit given =
          settings.hasModel()
              ? Threads.run(
                  settings.threads(),
                  () -> LiveFit.of(EstimatedProblem.of(settings.run(), settings.fit()), settings))
              : null;
      folder = new ServerFolder(settings.folder(), settings.force(), log);
      resources.push(folder);
      Journal journal = new Journal(folder.journal());
      resources.push(journal);
      journal.replay(serverState::apply, settings.force(), text -> log.warn("journal", text));
      recorder = new Recorder(serverState, journal, settings, log);
      Thread writer = start("recorder", recorder::run);
      resources.push(
          () -> {
            recorder.stop();
            writer.join();
          });
      analysis =
          new Analysis(
              serverState,
              recorder,
              settings,
              log,
              fit -> write("fit", () -> folder.publish(fit)),
              () -> exploringBias != null && exploringBias.isComplete());
      Resumption.prepare(serverState, recorder, given, settings);
      if (given != null) {
        analysis.adopt(given);
      }
      Optional<ConnectionFile> earlier = ConnectionFile.earlier(settings.folder());
      Token token = earlier.map(ConnectionFile::token).orElseGet(Token::random);
      listener =
          new Listener(
              recorder,
              token,
              log,
              Map.of(
                  "/status.json",
                  () -> status().summary().facts(),
                  "/fes.json",
                  () -> surface().map(CurrentSurface::numbers).orElse(Map.of()),
                  "/figures.json",
                  () -> surface().map(CurrentSurface::figures).orElse(List.of())));
      resources.push(listener);
      connection =
          listener.open(
              settings.host(),
              settings.port() == 0 && earlier.isPresent()
                  ? List.of(earlier.get().port(), 0)
                  : List.of(settings.port()),
              bound -> announce(bound, token));
      started = true;
    } catch (IOException e) {
      throw new InputException(
          settings.folder()
              + ": cannot be used ("
              + e
              + "); check the path, its permissions and the free space",
          e);
    } finally {
      if (!started) {
        release();
      }
    }
    repeat("exploring bias", 10, this::updateExploringBias);
    repeat("analysis", 50, () -> analyse(false));
    repeat("samples", 200, () -> tabulate(false));
  }

  private ConnectionFile announce(InetSocketAddress bound, Token token) throws IOException {
    ConnectionFile written = ConnectionFile.of(settings.host(), bound, token);
    written.write(settings.folder());
    serverState
        .snapshot()
        .filter(state -> !state.walkers().isEmpty())
        .ifPresent(
            state ->
                log.tell(
                    "Going on from "
                        + Words.count(state.total(WalkerHistory.State::samples), "sample")
                        + " of "
                        + Words.count(state.walkers().size(), "walker")
                        + "."));
    String file =
        settings.folder().resolve(ConnectionFile.FILE).toAbsolutePath().normalize().toString();
    log.tell(
        "Listening on "
            + written.address()
            + " port "
            + written.port()
            + ". Give walkers CONNECTION="
            + (file.contains(" ") ? "{" + file + "}" : file)
            + " (the status page's url is in that file).");
    if (!bound.getAddress().isLoopbackAddress()) {
      log.warn(
          "network",
          "Traffic is not encrypted, so whoever can read this network can read the token. Use a"
              + " tunnel where it is not trusted.");
    }
    return written;
  }

  private static Thread start(String name, Runnable work) {
    Thread thread = new Thread(work, "optbias " + name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private void repeat(String name, long milliseconds, Runnable work) {
    loops.add(
        start(
            name,
            () -> {
              try {
                for (long pause = milliseconds; !stopping.await(pause, TimeUnit.MILLISECONDS); ) {
                  pause = attempt(name, work) ? milliseconds : 5000;
                }
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            }));
  }

  /** A fault in the analysis never stops the recording of samples. */
  private boolean attempt(String name, Runnable work) {
    try {
      work.run();
      log.withdraw(name);
      return true;
    } catch (RuntimeException | OutOfMemoryError e) {
      log.warn(
          name,
          "Updating the "
              + name
              + " failed ("
              + e
              + "), so results may be out of date. The samples are safe.");
      return false;
    }
  }

  private interface Writing {
    void run() throws IOException;
  }

  private void write(String what, Writing writing) {
    try {
      writing.run();
      log.withdraw(what);
    } catch (IOException | InputException e) {
      log.warn(
          what,
          "The "
              + what
              + " in "
              + settings.folder()
              + " is out of date, because it cannot be written ("
              + e.getMessage()
              + ").");
    }
  }

  private void updateExploringBias() {
    ServerState.Snapshot state = serverState.snapshot().orElse(null);
    if (state == null
        || settings.hasModel()
        || (state.latest().drives() && !analysis.wantsMoreSamples())) {
      return;
    }
    ExploringBias current =
        exploringBias == null ? new ExploringBias(state, settings) : exploringBias;
    exploringBias = current;
    Plan latest = state.latest();
    if (latest.drives()
        ? !latest.settingsKey().equals(settings.settingsKey())
        : latest.id() == 0 || current.isDue(state)) {
      recorder.publish(
          latest.drives() || latest.id() == 0 ? current.current() : current.next(state),
          old -> old.id() == latest.id());
    }
  }

  private void analyse(boolean last) {
    Threads.run(
        settings.threads(),
        () -> {
          analysis.update(last);
          return true;
        });
    if (last || summarising.isDue()) {
      summarising.run(this::summarise);
    }
  }

  private void summarise() {
    String json = Json.text(status().summary().facts());
    if (!json.equals(summarised)) {
      summarised = json;
      Calibration calibration = analysis.findings().calibration();
      serverState
          .snapshot()
          .ifPresent(
              state ->
                  write(
                      "table of passages",
                      () ->
                          folder.publish(
                              Calibration.FILE,
                              out ->
                                  calibration.write(
                                      out, state.setup().system().axes(), state.plans()))));
      write("summary", () -> folder.publish(ServerFolder.SUMMARY, Outputs.Content.of(json)));
    }
  }

  private void tabulate(boolean last) {
    serverState
        .snapshot()
        .ifPresent(
            state -> {
              long samples = state.total(WalkerHistory.State::samples);
              if (samples > 0 && samples != tabulated && (last || tabulating.isDue())) {
                tabulating.run(
                    () ->
                        write(
                            "COLVAR",
                            () -> {
                              folder.publish(
                                  ColvarFile.FILE,
                                  out ->
                                      new ColvarFile(state, settings).write(out, folder.journal()));
                              tabulated = samples;
                            }));
              }
            });
  }

  private Optional<CurrentSurface> surface() {
    return serverState
        .setup()
        .flatMap(
            setup ->
                Optional.ofNullable(analysis.findings().fit())
                    .map(fit -> fit.estimate().problem())
                    .map(
                        problem ->
                            new CurrentSurface(
                                problem.model().landscape(), setup, problem.start(), false))
                    .or(
                        () ->
                            Optional.ofNullable(exploringBias)
                                .flatMap(ExploringBias::landscape)
                                .map(
                                    rough ->
                                        new CurrentSurface(rough, setup, new double[0], true))));
  }

  /** The figures at this moment. */
  public Outcome status() {
    return StatusView.of(
        new Status(
            settings.target(),
            settings.ladder() != null,
            serverState.snapshot().orElse(null),
            recorder.connected(),
            analysis.findings(),
            log.warnings()));
  }

  /** The address of the status page, with the token. */
  public String url() {
    return connection.url();
  }

  /** Waits until the server is stopped, has finished its ladder, or can no longer store samples. */
  public void await() throws InterruptedException {
    try {
      CompletableFuture.anyOf(recorder.finished(), analysis.finished()).get();
    } catch (ExecutionException e) {
      // The next stop() reports it.
    }
  }

  /**
   * Stops listening, makes the final fit and writes all files. Further calls give the same result.
   */
  public synchronized Outcome stop() {
    if (stopping.getCount() > 0) {
      stopping.countDown();
      listener.close();
      try {
        for (Thread loop : loops) {
          loop.join();
        }
        recorder.stop();
        recorder.finished().handle((done, fault) -> true).join();
        attempt("analysis", () -> analyse(true));
        if (analysis.findings().fit() != null) {
          write("fit", () -> folder.publish(status()));
        }
        attempt("samples", () -> tabulate(true));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      } finally {
        release();
      }
      result = status();
    }
    try {
      recorder.finished().join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
    return Objects.requireNonNull(result);
  }

  private void release() {
    while (!resources.isEmpty()) {
      try {
        resources.pop().close();
      } catch (Exception e) {
        log.warn("closing", "The server did not close cleanly (" + e + ").");
      }
    }
  }
}
