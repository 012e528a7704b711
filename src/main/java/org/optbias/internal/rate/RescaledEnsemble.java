package org.optbias.internal.rate;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.numerics.Fields;

/** The runs under one bias, or under one recipe for a bias. */
public final class RescaledEnsemble {
  /** The first stage of a growing bias has at least this many arrivals, for an error of a third. */
  private static final int STAGE_ARRIVALS = 10;

  /**
   * A bias counts as growing if its last stage is accelerated this many times more than its first.
   */
  private static final double GROWTH = 3;

  private final String name;
  private final BiasType type;
  private final List<RescaledRun> runs;
  private final double modelTime;
  private final FirstPassages biased;
  private final FirstPassages rescaled;

  /**
   * An ensemble of at least one run.
   *
   * @param modelTime the passage time that its flooding bias was tuned to; NaN if there is none
   */
  public RescaledEnsemble(String name, BiasType type, List<RescaledRun> runs, double modelTime) {
    this.modelTime = modelTime;
    this.name = name;
    this.type = type;
    this.runs = List.copyOf(runs);
    boolean[] censored = Fields.where(runs.size(), k -> runs.get(k).censored());
    biased = new FirstPassages(runs.stream().mapToDouble(RescaledRun::time).toArray(), censored);
    rescaled =
        new FirstPassages(runs.stream().mapToDouble(RescaledRun::rescaled).toArray(), censored);
  }

  public String name() {
    return name;
  }

  public BiasType type() {
    return type;
  }

  public List<RescaledRun> runs() {
    return runs;
  }

  public double modelTime() {
    return modelTime;
  }

  /** The passages on the clock of the simulation. */
  public FirstPassages biased() {
    return biased;
  }

  /** The passages on the rescaled clock. */
  public FirstPassages rescaled() {
    return rescaled;
  }

  /** The mean of exp(V / kT) over all of the runs' time. */
  public double acceleration() {
    return rescaled.totalTime() / biased.totalTime();
  }

  /**
   * What the ensemble says about the rescaled time: nothing if no run arrived, one point for a
   * static bias, and one for each stage of a bias that grows.
   */
  public List<RatePoint> points() {
    if (rescaled.arrivals() == 0) {
      return List.of();
    }
    if (type == BiasType.METADYNAMICS || type == BiasType.TABLE) {
      List<RatePoint> stages = stages();
      if (stages.size() > 1
          && stages.get(stages.size() - 1).acceleration() > GROWTH * stages.get(0).acceleration()) {
        return stages;
      }
    }
    // A small sample's scatter is often too small, so that of exponential times is the least.
    double error = Math.max(rescaled.error() / rescaled.mean(), 1 / Math.sqrt(rescaled.arrivals()));
    return List.of(new RatePoint(acceleration(), rescaled.mean(), error));
  }

  /**
   * A growing bias is a ladder in itself: the early arrivals felt little of it. Each stage ends
   * when the arrivals have doubled, and its time is that spent by all runs in it, per arrival.
   */
  private List<RatePoint> stages() {
    double[] biasedTimes = timesOnTest(biased);
    double[] rescaledTimes = timesOnTest(rescaled);
    Deque<RatePoint> stages = new ArrayDeque<>();
    for (int last = rescaled.arrivals(), first; last > 0; last = first) {
      first = last / 2 >= STAGE_ARRIVALS ? last / 2 : 0;
      double spent = rescaledTimes[last] - rescaledTimes[first];
      double acceleration = spent / (biasedTimes[last] - biasedTimes[first]);
      if (!(acceleration > 0 && Double.isFinite(acceleration))) {
        // Times that are rounded to a few values leave a stage empty.
        return List.of();
      }
      stages.addFirst(
          new RatePoint(acceleration, spent / (last - first), 1 / Math.sqrt(last - first)));
    }
    return List.copyOf(stages);
  }

  /** The time of all runs together up to the start, each arrival but the last, and their ends. */
  private static double[] timesOnTest(FirstPassages passages) {
    double[] onTest = passages.onTest();
    return Fields.of(
        onTest.length + 1,
        k -> k == onTest.length ? passages.totalTime() : k == 0 ? 0 : onTest[k - 1]);
  }
}
