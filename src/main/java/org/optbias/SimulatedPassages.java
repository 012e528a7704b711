package org.optbias;

import java.util.Optional;
import java.util.function.Function;
import org.optbias.internal.command.simulate.SimulateJob;
import org.optbias.internal.dynamics.LongRun;
import org.optbias.internal.passage.ModelPassages;

/** First passages of Langevin dynamics on a model. Times are in the run's units. */
public final class SimulatedPassages extends Result {
  private final ModelPassages result;

  SimulatedPassages(SimulateJob job) {
    super(job.outcome());
    result = job.result();
  }

  /** The length of each trajectory; none if they would have taken too many steps. */
  public double[] times() {
    return result.ensemble().times().clone();
  }

  /** For each trajectory, whether it ended before the target. */
  public boolean[] censored() {
    return result.ensemble().censored().clone();
  }

  /**
   * The mean first passage time, censoring included; NaN if nothing arrived. Without trajectories
   * it is {@link #exactTime}, with an error of NaN.
   */
  public Measurement meanTime() {
    return new Measurement(result.meanTime(), result.ensemble().statistics().error());
  }

  /** The model's mean first passage time by the backward equation. */
  public double exactTime() {
    return result.plan().exactTime();
  }

  /** The long-run cost, as a rate; NaN if it was not simulated. */
  public Measurement cost() {
    return average(run -> new Measurement(run.cost(), run.costError()));
  }

  /** The long-run share of the time in the target; NaN if it was not simulated. */
  public Measurement targetOccupancy() {
    return average(run -> new Measurement(run.occupancy(), run.occupancyError()));
  }

  private Measurement average(Function<LongRun, Measurement> part) {
    return Optional.ofNullable(result.longRun())
        .map(part)
        .orElse(new Measurement(Double.NaN, Double.NaN));
  }
}
