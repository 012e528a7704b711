package org.optbias.internal.live;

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
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.support.Words;

/**
 * The one thread that changes the state. It writes all waiting work to the journal, syncs once, and
 * only then answers, so nothing that a walker was told can be lost.
 */
final class Intake {
  /** A CV this many ranges away from its box comes from a simulation that has blown up. */
  private static final double ABSURD = 100;

  /** A connected walker, as the intake sees it. Its methods never block. */
  interface Peer {
    void welcome(long walker, long lastStep);

    /** Gives the reason and hangs up. A lasting refusal holds for every further attempt. */
    void refuse(boolean lasting, String reason);

    /** Confirms a message of that many bytes. */
    void acknowledge(long lastStep, int bytes);

    /** Sends a PLAN frame as soon as the walker takes it, in place of any that is still waiting. */
    void offer(ByteBuf frame);
  }

  private interface Work {
    void run() throws IOException;
  }

  private static final class Seat {
    private final long walker;
    private final long process;
    private boolean gap;

    Seat(long walker, long process) {
      this.walker = walker;
      this.process = process;
    }
  }

  private final Campaign campaign;
  private final Journal journal;
  private final LiveSettings settings;
  private final Notices notices;
  private final BlockingQueue<Work> queue = new LinkedBlockingQueue<>();
  private final List<Runnable> answers = new ArrayList<>();
  private final Map<Peer, Seat> seats = new HashMap<>();
  private final Map<Integer, Peer> connected = new ConcurrentHashMap<>();
  private final CompletableFuture<Boolean> finished = new CompletableFuture<>();
  private final SecureRandom random = new SecureRandom();
  private @Nullable ByteBuf planFrame;
  private boolean written;
  private boolean stopping;

  Intake(Campaign campaign, Journal journal, LiveSettings settings, Notices notices) {
    this.campaign = campaign;
    this.journal = journal;
    this.settings = settings;
    this.notices = notices;
  }

  /** Works until it is stopped, or the journal fails. */
  void run() {
    try {
      campaign.latestPlan().ifPresent(this::announce);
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
  CompletableFuture<Boolean> finished() {
    return finished;
  }

  /** Ends the thread after the work that is waiting. */
  void stop() {
    queue.add(() -> stopping = true);
  }

  boolean isConnected(int walker) {
    return connected.containsKey(walker);
  }

  private void record(ByteBuf entry) throws IOException {
    campaign.apply(entry, journal.append(entry));
    written = true;
  }

  /** Does work on the intake's thread, and waits until it is durable. */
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
  void establish(Setup setup) {
    await(() -> record(setup));
  }

  private void record(Setup setup) throws IOException {
    ByteBuf entry = Protocol.message(Campaign.SETUP);
    setup.write(entry);
    record(entry);
  }

  /** Makes a plan the current one, unless the current one fails a test. */
  void publish(Plan plan, Predicate<Plan> replaces) {
    await(
        () -> {
          if (campaign.latestPlan().map(replaces::test).orElse(true)) {
            record(plan);
          }
        });
  }

  private void record(Plan plan) throws IOException {
    if (campaign.plan(plan.id()).isPresent()) {
      return;
    }
    ByteBuf entry = Protocol.message(Campaign.PLAN);
    Protocol.writeText(entry, plan.recipe());
    record(plan.write(entry, kt()));
    answers.add(() -> announce(plan));
  }

  private double kt() {
    return campaign.setup().orElseThrow().physics().kt();
  }

  private void announce(Plan plan) {
    // One copy outside the heap serves every socket.
    ByteBuf bytes = Protocol.frame(plan.write(Protocol.message(Protocol.PLAN), kt()));
    ByteBuf frame =
        Unpooled.unreleasableBuffer(
            Unpooled.wrappedBuffer(
                ByteBuffer.allocateDirect(bytes.readableBytes()).put(bytes.nioBuffer()).flip()));
    planFrame = frame;
    seats.keySet().forEach(peer -> peer.offer(frame));
  }

  void join(Peer peer, Hello hello) {
    queue.add(
        () -> {
          try {
            admit(peer, hello);
          } catch (InputException e) {
            refuse(peer, hello, true, String.valueOf(e.getMessage()));
          }
        });
  }

  private void refuse(Peer peer, Hello hello, boolean lasting, String reason) {
    notices.warn("refusal", "Refused the walker " + hello.name() + ": " + reason + ".");
    peer.refuse(lasting, reason);
  }

  private void admit(Peer peer, Hello hello) throws IOException {
    if (campaign.setup().isEmpty()) {
      settings.require(hello.physics(), "this walker");
      Setup setup = Setup.of(hello.physics(), settings);
      record(setup);
      record(Plan.exploring(setup, new double[setup.grid().size()]));
      notices.tell(
          "Exploring "
              + Words.list(Axis.names(setup.grid().axes()))
              + " at "
              + setup.physics().units().describeKt(kt())
              + ".");
    }
    campaign.setup().orElseThrow().physics().require("the server", hello.physics(), "this walker");
    long id = identify(hello);
    if (seats.size() >= Protocol.MOST_CONNECTED
        || (campaign.walker(id).isEmpty() && campaign.walkerCount() >= Protocol.MOST_WALKERS)) {
      refuse(
          peer,
          hello,
          false,
          "the server takes at most "
              + Protocol.MOST_CONNECTED
              + " walkers at once, and "
              + Protocol.MOST_WALKERS
              + " in all");
      return;
    }
    if (campaign.walker(id).isEmpty()) {
      ByteBuf entry = Protocol.message(Campaign.WALKER).writeLong(id);
      Protocol.writeText(entry, hello.name());
      Protocol.writeText(entry, hello.input());
      record(entry.writeDouble(hello.timestep()));
    }
    Track.State walker = campaign.walker(id).orElseThrow();
    seats.put(peer, new Seat(id, hello.process()));
    connected.put(walker.number(), peer);
    notices.tell("Walker " + walker.number() + " (" + hello.name() + ") is connected.");
    // The plan goes first, so that a walker has it from its first step.
    answers.add(
        () -> {
          Optional.ofNullable(planFrame).ifPresent(peer::offer);
          peer.welcome(id, walker.lastStep());
        });
  }

  /** The walker's own identity, or a new one if it cannot be the continuation of that walker. */
  private long identify(Hello hello) {
    Track.State known = campaign.walker(hello.walker()).orElse(null);
    Peer rival = known == null ? null : connected.get(known.number());
    boolean copy =
        rival != null && Objects.requireNonNull(seats.get(rival)).process != hello.process();
    if (copy || (known != null && Math.abs(known.timestep() / hello.timestep() - 1) > 1e-6)) {
      return random.nextLong(1, Long.MAX_VALUE);
    }
    if (rival != null) {
      vacate(rival);
      rival.refuse(false, "the same walker has connected again");
    }
    return hello.walker();
  }

  void leave(Peer peer) {
    queue.add(() -> vacate(peer));
  }

  private void vacate(Peer peer) {
    Seat seat = seats.remove(peer);
    if (seat != null) {
      int number = campaign.walker(seat.walker).orElseThrow().number();
      connected.remove(number);
      notices.tell("Walker " + number + " has left.");
    }
  }

  /** Takes the body of a SAMPLES message. */
  void submit(Peer peer, ByteBuf message) {
    int bytes = message.readableBytes();
    queue.add(
        () -> {
          Seat seat = seats.get(peer);
          if (seat == null) {
            return;
          }
          Track.State walker = campaign.walker(seat.walker).orElseThrow();
          Batch batch;
          try {
            batch = sift(message, walker, seat);
          } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
            vacate(peer);
            peer.refuse(false, "a message of samples is malformed");
            return;
          }
          if (batch.lastStep() > walker.lastStep() || batch.dropped() > walker.dropped()) {
            record(batch.write(Protocol.message(Campaign.BATCH)));
          }
          answers.add(() -> peer.acknowledge(batch.lastStep(), bytes));
        });
  }

  /** Passes over the steps that are stored already, and counts the samples that cannot be used. */
  private Batch sift(ByteBuf message, Track.State walker, Seat seat) {
    Grid grid = campaign.setup().orElseThrow().grid();
    long dropped = Math.max(walker.dropped(), message.readLong());
    long lastStep = walker.lastStep();
    int rejected = 0;
    List<Sample> kept = new ArrayList<>();
    for (Sample sample : Batch.readSamples(message, grid.dimension())) {
      if (sample.step() > lastStep) {
        lastStep = sample.step();
        boolean usable = isUsable(sample, grid);
        if (usable) {
          kept.add(seat.gap ? sample.broken() : sample);
        }
        rejected += usable ? 0 : 1;
        seat.gap = !usable;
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
        && campaign
            .plan(sample.plan())
            .filter(plan -> plan.drives() == sample.phase().drives())
            .isPresent();
  }
}
