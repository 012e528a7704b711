package org.optbias.internal.live;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.support.Threads;
import org.optbias.internal.support.Words;

/**
 * A running server. Besides the network's and the intake's threads it has one that updates the
 * exploring bias, one that fits and one that writes the samples, so that none waits for another.
 */
public final class LiveJob {
  private final LiveSettings settings;
  private final Notices notices;
  private final Campaign campaign = new Campaign();
  private final Deque<AutoCloseable> resources = new ArrayDeque<>();
  private final List<Thread> loops = new ArrayList<>();
  private final CountDownLatch stopping = new CountDownLatch(1);
  private final Pacer summarising = new Pacer(1, 5);
  private final Pacer tabulating = new Pacer(2, 8);
  private final Folder folder;
  private final Intake intake;
  private final Analyst analyst;
  private final Gate gate;
  private final Connection connection;
  private volatile @Nullable Flattening flattening;
  private @Nullable Outcome result;
  private String summarised = "";
  private long tabulated = -1;

  /** Restores the folder's state, if it has one, and starts listening. */
  public LiveJob(LiveSettings settings) {
    this.settings = settings;
    notices = new Notices(settings.events());
    settings.check();
    boolean started = false;
    try {
      Fitted given =
          settings.hasModel()
              ? Threads.run(
                  settings.threads(),
                  () -> Fitted.of(EstimatedProblem.of(settings.run(), settings.fit()), settings))
              : null;
      folder = new Folder(settings.folder(), settings.force(), notices);
      resources.push(folder);
      Journal journal = new Journal(folder.journal());
      resources.push(journal);
      journal.replay(campaign::apply, settings.force(), text -> notices.warn("journal", text));
      intake = new Intake(campaign, journal, settings, notices);
      Thread writer = start("intake", intake::run);
      resources.push(
          () -> {
            intake.stop();
            writer.join();
          });
      analyst =
          new Analyst(
              campaign,
              intake,
              settings,
              notices,
              fit -> write("fit", () -> folder.publish(fit)),
              () -> flattening != null && flattening.isComplete());
      Resumption.prepare(campaign, intake, given, settings);
      if (given != null) {
        analyst.adopt(given, campaign.setup().orElseThrow());
      }
      Optional<Connection> earlier = Connection.earlier(settings.folder());
      Token token = earlier.map(Connection::token).orElseGet(Token::random);
      gate =
          new Gate(
              intake,
              token,
              Map.of(
                  "/status.json",
                  () -> status().summary().facts(),
                  "/fes.json",
                  () -> surface().map(CurrentSurface::numbers).orElse(Map.of()),
                  "/figures.json",
                  () -> surface().map(CurrentSurface::figures).orElse(List.of())));
      resources.push(gate);
      InetSocketAddress bound =
          gate.open(
              settings.host(),
              settings.port() == 0 && earlier.isPresent()
                  ? List.of(earlier.get().port(), 0)
                  : List.of(settings.port()));
      connection = Connection.of(settings.host(), bound, token);
      connection.write(settings.folder());
      announce(bound);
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
    repeat("steering", 10, this::steer);
    repeat("analysis", 50, () -> analyse(false));
    repeat("samples", 200, () -> tabulate(false));
  }

  private void announce(InetSocketAddress bound) {
    campaign
        .snapshot()
        .filter(state -> !state.walkers().isEmpty())
        .ifPresent(
            state ->
                notices.tell(
                    "Going on from "
                        + Words.count(state.total(Track.State::samples), "sample")
                        + " of "
                        + Words.count(state.walkers().size(), "walker")
                        + "."));
    String file =
        settings.folder().resolve(Connection.FILE).toAbsolutePath().normalize().toString();
    notices.tell(
        "Listening on "
            + connection.address()
            + " port "
            + connection.port()
            + ". Give walkers CONNECTION="
            + (file.contains(" ") ? "{" + file + "}" : file)
            + " (the status page's url is in that file).");
    if (!bound.getAddress().isLoopbackAddress()) {
      notices.warn(
          "network",
          "Traffic is not encrypted, so whoever can read this network can read the token. Use a"
              + " tunnel where it is not trusted.");
    }
  }

  private static Thread start(String name, Runnable work) {
    Thread thread = new Thread(work, "optbias-" + name);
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

  /** A fault in the analysis never stops the intake of samples. */
  private boolean attempt(String name, Runnable work) {
    try {
      work.run();
      notices.withdraw(name);
      return true;
    } catch (RuntimeException | OutOfMemoryError e) {
      notices.warn(
          name,
          "The "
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
      notices.withdraw(what);
    } catch (IOException | InputException e) {
      notices.warn(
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

  private void steer() {
    Campaign.Snapshot state = campaign.snapshot().orElse(null);
    if (state == null
        || settings.hasModel()
        || (state.latest().drives() && !analyst.wantsMoreSamples())) {
      return;
    }
    Flattening current = flattening == null ? new Flattening(state, settings) : flattening;
    flattening = current;
    Plan latest = state.latest();
    if (latest.drives()
        ? !latest.recipe().equals(settings.recipe())
        : latest.id() == 0 || current.isDue(state)) {
      intake.publish(
          latest.drives() || latest.id() == 0 ? current.current() : current.next(state),
          old -> old.id() == latest.id());
    }
  }

  private void analyse(boolean last) {
    Threads.run(
        settings.threads(),
        () -> {
          analyst.update(last);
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
      Calibration calibration = analyst.findings().calibration();
      campaign
          .setup()
          .ifPresent(
              setup ->
                  write(
                      "table of passages",
                      () ->
                          folder.publish(
                              Calibration.FILE,
                              out -> calibration.write(out, setup.physics().axes()))));
      write("summary", () -> folder.publish(Folder.SUMMARY, Outputs.Content.of(json)));
    }
  }

  private void tabulate(boolean last) {
    campaign
        .snapshot()
        .ifPresent(
            state -> {
              long samples = state.total(Track.State::samples);
              if (samples > 0 && samples != tabulated && (last || tabulating.isDue())) {
                tabulating.run(
                    () ->
                        write(
                            "COLVAR",
                            () -> {
                              folder.publish(
                                  SampleTable.FILE,
                                  out ->
                                      new SampleTable(state, settings)
                                          .write(out, folder.journal()));
                              tabulated = samples;
                            }));
              }
            });
  }

  private Optional<CurrentSurface> surface() {
    return campaign
        .setup()
        .flatMap(
            setup ->
                Optional.ofNullable(analyst.findings().fitted())
                    .map(fitted -> fitted.estimate().problem())
                    .map(
                        problem ->
                            new CurrentSurface(
                                problem.model().landscape(), setup, problem.start(), false))
                    .or(
                        () ->
                            Optional.ofNullable(flattening)
                                .flatMap(Flattening::landscape)
                                .map(
                                    rough ->
                                        new CurrentSurface(rough, setup, new double[0], true))));
  }

  /** The figures at this moment. */
  public Outcome status() {
    return new Status(
            campaign.snapshot(),
            analyst.findings(),
            settings,
            intake::isConnected,
            notices.warnings())
        .outcome();
  }

  /** The address of the status page, with the token. */
  public String url() {
    return connection.url();
  }

  /** Waits until the server is stopped, or can no longer store samples. */
  public void await() throws InterruptedException {
    try {
      intake.finished().get();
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
      gate.close();
      try {
        for (Thread loop : loops) {
          loop.join();
        }
        intake.stop();
        intake.finished().handle((done, fault) -> true).join();
        attempt("analysis", () -> analyse(true));
        if (analyst.findings().fitted() != null) {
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
      intake.finished().join();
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
        notices.warn("closing", "The server did not close cleanly (" + e + ").");
      }
    }
  }
}
