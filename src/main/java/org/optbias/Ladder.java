package org.optbias;

import java.util.List;
import org.optbias.internal.command.flood.FloodJob;

/**
 * Flooding biases of several strengths, in the run's units. It writes a folder for each, which
 * reads like a fit's.
 */
public final class Ladder extends Result {
  private final FloodJob.Written written;

  /**
   * One bias, with what the model expects of it.
   *
   * @param bias the bias as PLUMED applies it, zero across the transition region
   * @param passageTime the mean passage time under it
   * @param acceleration the mean of exp(V / kT) during a passage
   */
  public record Rung(Field bias, double passageTime, double acceleration) {}

  Ladder(FloodJob.Written written) {
    super(written.outcome());
    this.written = written;
  }

  /** The rungs, the strongest first. */
  public List<Rung> rungs() {
    return written.rungs().stream()
        .map(
            one ->
                new Rung(
                    Field.of(one.table().table(), one.table().lift()),
                    one.rung().passageTime(),
                    one.rung().acceleration()))
        .toList();
  }

  /** The model's time for 100 passages on every rung. */
  public double cost() {
    return written.ladder().cost();
  }
}
