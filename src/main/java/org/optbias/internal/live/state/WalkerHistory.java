package org.optbias.internal.live.state;

import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.live.protocol.Phase;
import org.optbias.internal.live.protocol.Sample;

/** All that the server knows of one walker. The lock of its {@link ServerState} guards it. */
public final class WalkerHistory {
  /**
   * A walker at one moment.
   *
   * @param number its place in the order of arrival, from 0
   * @param name its host and folder
   * @param input the path of its PLUMED input
   * @param timestep the time of one step
   * @param head the position of its last batch in the journal; 0 if there is none
   * @param lastStep the step up to which its samples are acknowledged; -1 if none is
   * @param samples how many are stored
   * @param dropped how many it had to drop
   * @param rejected how many were unusable
   * @param arrivals how often it was driven into the target
   * @param simulated the time that its stored samples cover
   * @param latest its last stored sample
   */
  public record State(
      int number,
      String name,
      String input,
      double timestep,
      long head,
      long lastStep,
      long samples,
      long dropped,
      long rejected,
      long arrivals,
      double simulated,
      @Nullable Sample latest) {}

  private final int number;
  private final String name;
  private final String input;
  private final double timestep;
  private final ExploringSamples exploring;
  private long head;
  private long lastStep = -1;
  private long samples;
  private long dropped;
  private long rejected;
  private long arrivals;
  private long steps;
  private @Nullable Sample latest;
  private @Nullable Passage open;

  WalkerHistory(int number, String name, String input, double timestep, int cvs) {
    this.number = number;
    this.name = name;
    this.input = input;
    this.timestep = timestep;
    exploring = new ExploringSamples(cvs);
  }

  State state() {
    return new State(
        number,
        name,
        input,
        timestep,
        head,
        lastStep,
        samples,
        dropped,
        rejected,
        arrivals,
        steps * timestep,
        latest);
  }

  ExploringSamples exploring() {
    return exploring;
  }

  @Nullable Sample latest() {
    return latest;
  }

  double time(Sample sample) {
    return sample.step() * timestep;
  }

  void received(Batch batch, long position) {
    head = position;
    lastStep = batch.lastStep();
    dropped = batch.dropped();
    rejected += batch.rejected();
  }

  /** The passage that is under way, as far as it has come. */
  Optional<Passage> underWay() {
    return Optional.ofNullable(open).filter(passage -> passage.duration() > 0);
  }

  /**
   * Takes the next sample, and reports the passages that it ends. A gap or a new plan censors one.
   *
   * @param acceleration the factor by which the bias at the sample speeds up the clock
   */
  void follow(Sample sample, int plan, double acceleration, Consumer<Passage> ended) {
    if (open != null
        && (sample.has(Sample.BROKEN) || open.plan() != plan || open.phase() != sample.phase())) {
      underWay().ifPresent(ended);
      open = null;
    }
    if (open != null) {
      open = open.until(time(sample), acceleration, sample.has(Sample.ARRIVED));
    }
    Phase next = sample.phase();
    if (sample.has(Sample.ARRIVED) && next.drives()) {
      if (open != null) {
        ended.accept(open);
        arrivals += next == Phase.TOWARD ? 1 : 0;
      }
      open = null;
      next = next == Phase.TOWARD ? Phase.BACK : Phase.TOWARD;
    }
    if (open == null && next.drives()) {
      open = new Passage(number, plan, next, time(sample), 0, 0, true, sample.point());
    }
    steps += latest == null || sample.has(Sample.BROKEN) ? 0 : sample.step() - latest.step();
    latest = sample;
    samples++;
  }
}
