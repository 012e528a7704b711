package org.optbias.internal.live.state;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.live.protocol.Hello;
import org.optbias.internal.live.protocol.Plan;
import org.optbias.internal.live.protocol.Protocol;
import org.optbias.internal.live.protocol.Sample;
import org.optbias.internal.support.Words;

/**
 * The one thread that changes the state. It writes all waiting work to the journal, syncs once, and
 * only then answers, so nothing that a walker was told can be lost.
 */
public final class Recorder {
  /** A CV this many ranges away from its box comes from a simulation that has blown up. */
  private static final double ABSURD = 100;

  /** A connected walker, as the recorder sees it. Its methods never block. */
  public interface Connection {
    void welcome(long walker, long lastStep);

    /** Gives the reason and hangs up. */
    void refuse(String reason);

    /** Confirms a message of that many bytes. */
    void acknowledge(long lastStep, int bytes);

    /** Sends a PLAN frame as soon as the walker takes it, in place of any that is still waiting. */
    void offer(ByteBuf frame);
  }

  private interface Work {
    void run() throws IOException;
  }

  private static final class Admission {
    private final long walker;
    private final long process;
    private boolean gap;

    Admission(long walker, long process) {
      this.walker = walker;
      this.process = process;
    }
  }

  private final ServerState serverState;
  private final Journal journal;
  private final LiveSettings settings;
  private final EventLog log;
  private final BlockingQueue<Work> queue = new LinkedBlockingQueue<>();
  private final List<Runnable> answers = new ArrayList<>();
  private final Map<Connection, Admission> admitted = new HashMap<>();
  private final Map<Integer, Connection> connected = new ConcurrentHashMap<>();
  private final CompletableFuture<Boolean> finished = new CompletableFuture<>();
  private final SecureRandom random = new SecureRandom();
  private @Nullable ByteBuf planFrame;
  private boolean written;
  private boolean stopping;

  public Recorder(ServerState serverState, Journal journal, LiveSettings settings, EventLog log) {
    this.serverState = serverState;
    this.journal = journal;
    this.settings = settings;
    this.log = log;
  }

  /** Works until it is stopped, or the journal fails. */
  public void run() {
    try {
      serverState.latestPlan().ifPresent(this::announce);
      List<Work> round = new ArrayList<>();
      while (!stopping) {
        round.add(queue.take());
        queue.drainTo(round);
        for (Work work : round) {
          work.run();
        }
        if (written) {
          journal.sync();
        }
        answers.forEach(Runnable::run);
        answers.clear();
        round.clear();
        written = false;
      }
      finished.complete(true);
    } catch (IOException e) {
      finished.completeExceptionally(
          new UncheckedIOException(
              settings.folder()
                  + ": the journal cannot be written ("
                  + e.getMessage()
                  + "); free some space and start the server again",
              e));
    } catch (InterruptedException | RuntimeException | OutOfMemoryError e) {
      finished.completeExceptionally(e);
    }
  }

  /** Completes when the thread ends. */
  public CompletableFuture<Boolean> finished() {
    return finished;
  }

  /** Ends the thread after the work that is waiting. */
  public void stop() {
    queue.add(() -> stopping = true);
  }

  /** The numbers of the walkers that are connected. */
  public Set<Integer> connected() {
    return Set.copyOf(connected.keySet());
  }

  private void record(ByteBuf entry) throws IOException {
    serverState.apply(entry, journal.append(entry));
    written = true;
  }

  /** Does work on the recorder's thread, and waits until it is durable. */
  private void await(Work work) {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    queue.add(
        () -> {
          work.run();
          answers.add(() -> done.complete(true));
        });
    CompletableFuture.anyOf(done, finished).join();
  }

  /** Fixes the system before any walker has come. */
  public void establish(Setup setup) {
    await(() -> record(setup));
  }

  private void record(Setup setup) throws IOException {
    ByteBuf entry = Protocol.message(ServerState.SETUP);
    setup.write(entry);
    record(entry);
  }

  /** Makes a plan the current one, unless the current one fails a test. */
  public void publish(Plan plan, Predicate<Plan> replaces) {
    await(
        () -> {
          if (serverState.latestPlan().map(replaces::test).orElse(true)) {
            record(plan);
          }
        });
  }

  private void record(Plan plan) throws IOException {
    if (serverState.plan(plan.id()).isPresent()) {
      return;
    }
    ByteBuf entry =
        plan.rung() > 0
            ? Protocol.message(ServerState.RUNG).writeInt(plan.rung())
            : Protocol.message(ServerState.PLAN);
    Protocol.writeText(entry, plan.settingsKey());
    record(plan.write(entry, kt()));
    answers.add(() -> announce(plan));
  }

  private double kt() {
    return serverState.setup().orElseThrow().system().kt();
  }

  private void announce(Plan plan) {
    // One copy outside the heap serves every socket.
    ByteBuf bytes = Protocol.frame(plan.write(Protocol.message(Protocol.PLAN), kt()));
    ByteBuf frame =
        Unpooled.unreleasableBuffer(
            Unpooled.wrappedBuffer(
                ByteBuffer.allocateDirect(bytes.readableBytes()).put(bytes.nioBuffer()).flip()));
    planFrame = frame;
    admitted.keySet().forEach(connection -> connection.offer(frame));
  }

  public void join(Connection connection, Hello hello) {
    queue.add(
        () -> {
          try {
            admit(connection, hello);
          } catch (InputException e) {
            refuse(connection, hello, String.valueOf(e.getMessage()));
          }
        });
  }

  private void refuse(Connection connection, Hello hello, String reason) {
    log.refused(hello.name(), reason);
    connection.refuse(reason);
  }

  private void admit(Connection connection, Hello hello) throws IOException {
    if (serverState.setup().isEmpty()) {
      settings.require(hello.system(), "this walker");
      Setup setup = Setup.of(hello.system(), settings);
      record(setup);
      record(Plan.exploring(setup.grid(), setup.target(), new double[setup.grid().size()]));
      log.tell(
          "Exploring "
              + Words.list(Axis.names(setup.grid().axes()))
              + " at "
              + setup.system().units().describeKt(kt())
              + ".");
    }
    serverState.setup().orElseThrow().system().require("the server", hello.system(), "this walker");
    long id = identify(hello);
    if (admitted.size() >= Protocol.MOST_CONNECTED
        || (serverState.walker(id).isEmpty()
            && serverState.walkerCount() >= Protocol.MOST_WALKERS)) {
      refuse(
          connection,
          hello,
          "the server takes at most "
              + Protocol.MOST_CONNECTED
              + " walkers at once, and "
              + Protocol.MOST_WALKERS
              + " in all");
      return;
    }
    if (serverState.walker(id).isEmpty()) {
      ByteBuf entry = Protocol.message(ServerState.WALKER).writeLong(id);
      Protocol.writeText(entry, hello.name());
      Protocol.writeText(entry, hello.input());
      record(entry.writeDouble(hello.timestep()));
    }
    WalkerHistory.State walker = serverState.walker(id).orElseThrow();
    admitted.put(connection, new Admission(id, hello.process()));
    connected.put(walker.number(), connection);
    log.tell("Walker " + walker.number() + " (" + hello.name() + ") is connected.");
    // The plan goes first, so that a walker has it from its first step.
    answers.add(
        () -> {
          Optional.ofNullable(planFrame).ifPresent(connection::offer);
          connection.welcome(id, walker.lastStep());
        });
  }

  /** The walker's own identity, or a new one if it cannot be the continuation of that walker. */
  private long identify(Hello hello) {
    WalkerHistory.State known = serverState.walker(hello.walker()).orElse(null);
    Connection earlier = known == null ? null : connected.get(known.number());
    boolean copy =
        earlier != null && Objects.requireNonNull(admitted.get(earlier)).process != hello.process();
    if (copy || (known != null && Math.abs(known.timestep() / hello.timestep() - 1) > 1e-6)) {
      return random.nextLong(1, Long.MAX_VALUE);
    }
    if (earlier != null) {
      disconnect(earlier);
      earlier.refuse("the same walker has connected again");
    }
    return hello.walker();
  }

  public void leave(Connection connection) {
    queue.add(() -> disconnect(connection));
  }

  private void disconnect(Connection connection) {
    Admission admission = admitted.remove(connection);
    if (admission != null) {
      int number = serverState.walker(admission.walker).orElseThrow().number();
      connected.remove(number);
      log.tell("Walker " + number + " has left.");
    }
  }

  /** Takes the body of a SAMPLES message. */
  public void submit(Connection connection, ByteBuf message) {
    int bytes = message.readableBytes();
    queue.add(
        () -> {
          Admission admission = admitted.get(connection);
          if (admission == null) {
            return;
          }
          WalkerHistory.State walker = serverState.walker(admission.walker).orElseThrow();
          Batch batch;
          try {
            batch = newSamples(message, walker, admission);
          } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
            disconnect(connection);
            connection.refuse("a message of samples is malformed");
            return;
          }
          if (batch.lastStep() > walker.lastStep() || batch.dropped() > walker.dropped()) {
            record(batch.write(Protocol.message(ServerState.BATCH)));
          }
          answers.add(() -> connection.acknowledge(batch.lastStep(), bytes));
        });
  }

  /** Passes over the steps that are stored already, and counts the samples that cannot be used. */
  private Batch newSamples(ByteBuf message, WalkerHistory.State walker, Admission admission) {
    Grid grid = serverState.setup().orElseThrow().grid();
    long dropped = Math.max(walker.dropped(), message.readLong());
    long lastStep = walker.lastStep();
    int rejected = 0;
    List<Sample> kept = new ArrayList<>();
    for (Sample sample : Batch.readSamples(message, grid.dimension())) {
      if (sample.step() > lastStep) {
        lastStep = sample.step();
        boolean usable = isUsable(sample, grid);
        if (usable) {
          kept.add(admission.gap ? sample.broken() : sample);
        }
        rejected += usable ? 0 : 1;
        admission.gap = !usable;
      }
    }
    return new Batch(walker.head(), walker.number(), lastStep, dropped, rejected, kept);
  }

  private boolean isUsable(Sample sample, Grid grid) {
    for (int d = 0; d < grid.dimension(); d++) {
      if (!(Math.abs(sample.point()[d] - grid.axis(d).min()) < ABSURD * grid.axis(d).length())) {
        return false;
      }
    }
    return Math.abs(sample.bias()) < 1e100
        && serverState
            .plan(sample.plan())
            .filter(plan -> plan.drives() == sample.phase().drives())
            .isPresent();
  }
}
