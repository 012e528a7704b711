package org.optbias.internal.live.state;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.live.protocol.Phase;
import org.optbias.internal.live.protocol.Plan;
import org.optbias.internal.live.protocol.Protocol;
import org.optbias.internal.live.protocol.Sample;

/**
 * The state in memory. It follows from the journal's entries alone, so a restart rebuilds exactly
 * what was acknowledged.
 */
public final class ServerState {
  static final int SETUP = 1;
  static final int WALKER = 2;
  static final int BATCH = 3;
  static final int PLAN = 4;
  static final int RUNG = 5;

  /** Passages that are kept. The clock factor's own error is then a thousandth. */
  public static final int MOST_PASSAGES = 1_000_000;

  /** Exploring samples in memory. Beyond this, every second one is left to the journal alone. */
  private static final int MOST_ROWS = 1_000_000;

  /**
   * The state at one moment.
   *
   * @param setup the system
   * @param plans the plans in their order, after the one that stands for none
   * @param walkers the walkers
   * @param exploring their exploring samples
   * @param explored how many exploring samples there are, in memory or not
   * @param fresh how many of them the latest plan has had
   * @param moves how many kernel widths those have moved, counting at most one for each
   */
  public record Snapshot(
      Setup setup,
      List<Plan> plans,
      List<WalkerHistory.State> walkers,
      List<ExploringSamples.View> exploring,
      long explored,
      long fresh,
      double moves) {
    public Plan latest() {
      return plans.get(plans.size() - 1);
    }

    public long total(ToLongFunction<WalkerHistory.State> count) {
      return walkers.stream().mapToLong(count).sum();
    }
  }

  private final List<WalkerHistory> histories = new ArrayList<>();
  private final Map<Long, WalkerHistory> byId = new HashMap<>();
  private final List<Plan> plans = new ArrayList<>();
  private final Map<Integer, Integer> planNumbers = new HashMap<>();
  private final List<Passage> passages = new ArrayList<>();
  private @Nullable Setup setup;
  private long stride = 1;
  private int rows;
  private long explored;
  private long fresh;
  private double moves;

  public synchronized Optional<Setup> setup() {
    return Optional.ofNullable(setup);
  }

  synchronized Optional<WalkerHistory.State> walker(long id) {
    return Optional.ofNullable(byId.get(id)).map(WalkerHistory::state);
  }

  synchronized int walkerCount() {
    return histories.size();
  }

  synchronized Optional<Plan> plan(int id) {
    return Optional.ofNullable(planNumbers.get(id)).map(plans::get);
  }

  /** The plan for the walkers, if one was made. */
  public synchronized Optional<Plan> latestPlan() {
    return plans.size() < 2 ? Optional.empty() : Optional.of(plans.get(plans.size() - 1));
  }

  /** The state; empty before the system is known. */
  public synchronized Optional<Snapshot> snapshot() {
    return setup()
        .map(
            known ->
                new Snapshot(
                    known,
                    List.copyOf(plans),
                    histories.stream().map(WalkerHistory::state).toList(),
                    histories.stream().map(history -> history.exploring().view()).toList(),
                    explored,
                    fresh,
                    moves));
  }

  /** The passages that have ended, and then those under way. */
  public synchronized List<Passage> passages() {
    List<Passage> all = new ArrayList<>(passages);
    if (all.size() < MOST_PASSAGES) {
      histories.forEach(history -> history.underWay().ifPresent(all::add));
    }
    return all;
  }

  /** Takes the journal's next entry. */
  public synchronized void apply(ByteBuf entry, long position) {
    int type = entry.readUnsignedByte();
    if (type == SETUP) {
      setup = Setup.read(entry);
      add(Plan.none(setup.grid(), setup.target()));
      return;
    }
    List<Axis> cvs = requireNonNull(setup).system().axes();
    switch (type) {
      case WALKER -> {
        long id = entry.readLong();
        WalkerHistory history =
            new WalkerHistory(
                histories.size(),
                Protocol.readText(entry),
                Protocol.readText(entry),
                entry.readDouble(),
                cvs.size());
        histories.add(history);
        byId.put(id, history);
      }
      case BATCH -> add(Batch.read(entry, cvs.size()), position);
      case PLAN, RUNG -> {
        int rung = type == RUNG ? entry.readInt() : 0;
        String settingsKey = Protocol.readText(entry);
        add(Plan.read(entry, cvs, settingsKey).asRung(rung));
      }
      default ->
          throw new InputException(
              "the journal has an entry of the unknown type " + type + "; use a newer optbias");
    }
  }

  private void add(Plan plan) {
    planNumbers.put(plan.id(), plans.size());
    plans.add(plan);
    fresh = 0;
    moves = 0;
  }

  private void add(Batch batch, long position) {
    WalkerHistory history = histories.get(batch.walker());
    history.received(batch, position);
    Consumer<Passage> ended =
        passage -> {
          if (passages.size() < MOST_PASSAGES) {
            passages.add(passage);
          }
        };
    for (Sample sample : batch.samples()) {
      int plan = requireNonNull(planNumbers.get(sample.plan()));
      if (!sample.phase().drives()) {
        explore(history, sample, plan);
      }
      history.follow(sample, plan, acceleration(sample, plans.get(plan)), ended);
    }
    if (rows > MOST_ROWS) {
      stride *= 2;
      rows = histories.stream().mapToInt(each -> each.exploring().halve()).sum();
    }
  }

  /**
   * The factor exp(V / kT) on a rung, and else 1. Beyond the range, a walker feels a wall too,
   * which stands for the model's reflecting end and so speeds up no clock.
   */
  private double acceleration(Sample sample, Plan plan) {
    if (plan.rung() == 0 || sample.phase() != Phase.TOWARD) {
      return 1;
    }
    return Math.exp(
        plan.grid().contains(sample.point())
            ? sample.bias() / requireNonNull(setup).system().kt()
            : plan.leg(Phase.TOWARD).bias()[plan.grid().nearest(sample.point())]);
  }

  private void explore(WalkerHistory history, Sample sample, int plan) {
    Sample before = history.latest();
    boolean broken = before == null || before.phase().drives() || sample.has(Sample.BROKEN);
    rows +=
        history.exploring().offer(history.time(sample), sample.point(), plan, broken, stride)
            ? 1
            : 0;
    explored++;
    if (plan == plans.size() - 1) {
      fresh++;
      moves +=
          broken
              ? 0
              : Math.min(
                  1,
                  requireNonNull(setup)
                      .squaredWidths(requireNonNull(before).point(), sample.point()));
    }
  }
}
