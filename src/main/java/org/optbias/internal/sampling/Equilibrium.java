package org.optbias.internal.sampling;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.model.Box;
import org.optbias.internal.model.LandscapeFit;
import org.optbias.internal.reweight.Growth;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;

/**
 * The best weights that a run allows, with others that fail in other ways and so can check them.
 *
 * @param weights the run with the weights to use
 * @param checks the same run under other estimators
 */
public record Equilibrium(Reweighting weights, List<Check> checks) {
  /** With fewer, the weights alone leave an error of a seventh of kT on an even split. */
  private static final int FEW_EFFECTIVE = 200;

  /** Fewer samples than this give no landscape to check. */
  private static final int FEWEST_SAMPLES = 20;

  /**
   * Another estimator.
   *
   * @param name what it is, in words
   * @param samples the samples with its weights
   */
  public record Check(String name, Samples samples) {}

  /** Weights that are taken as they are. */
  public static Equilibrium given(Reweighting weights) {
    return new Equilibrium(weights, List.of());
  }

  /** Leaves out what precedes the last state's discovery, and integrates the mean force. */
  public static Equilibrium of(Reweighting weights, double kt, Notes notes) {
    Equilibrium best = integrated(settled(weights, notes), kt);
    if (best.checks.isEmpty()) {
      checkPace(best.weights, notes);
    } else {
      notes.remark(
          "The weights are from mean-force integration, and are checked against V - c(t).");
    }
    doubtIfFew(best.weights.samples(), notes);
    return best;
  }

  /** The weights from V - c(t), in the part that has settled and with every doubt on them. */
  public static Samples byOffset(Reweighting all, double kt, Notes notes) {
    Reweighting weights = settled(all, notes);
    checkPace(weights, notes);
    doubtIfFew(weights.samples(), notes);
    Samples states = inOwnCvs(weights);
    if (states != null && states.count() >= FEWEST_SAMPLES) {
      Equilibrium other = integrated(weights.with(states), kt);
      List<Check> checks =
          other.checks.isEmpty()
              ? List.of()
              : List.of(new Check("mean-force integration", other.weights.samples()));
      new Convergence(
              new Equilibrium(weights.with(states), checks),
              LandscapeFit.of(states, Box.OPEN.grid(states)).landscape())
          .checkWells(notes);
    }
    return weights.samples();
  }

  private static Reweighting settled(Reweighting weights, Notes notes) {
    Growth growth = weights.growth();
    Samples states = growth == null || growth.skipGiven() ? null : inOwnCvs(weights);
    double share = states == null ? 0 : Settling.share(weights.with(states), notes);
    return share > 0 ? weights.with(weights.samples().between(share, 1)) : weights;
  }

  /** The samples in the biased CVs, where the states lie; null if those give no grid. */
  private static @Nullable Samples inOwnCvs(Reweighting weights) {
    Growth growth = weights.growth();
    Samples samples =
        growth == null || growth.cvs().isEmpty()
            ? weights.samples()
            : weights.samples().on(growth.cvs());
    int n = samples.axes().size();
    return n <= Limits.MODEL_CVS
            && samples.isFinite()
            && IntStream.range(0, n).allMatch(d -> samples.range(d)[0] < samples.range(d)[1])
        ? samples
        : null;
  }

  private static void checkPace(Reweighting weights, Notes notes) {
    Growth growth = weights.growth();
    Samples states = growth == null || growth.cvs().isEmpty() ? null : inOwnCvs(weights);
    if (growth != null && states != null && states.windows().isEmpty()) {
      WeightScatter.check(states, !growth.hills().isEmpty(), notes);
    }
  }

  /** The weights from the mean force where the hills allow it, and otherwise the given ones. */
  public static Equilibrium integrated(Reweighting weights, double kt) {
    Growth growth = weights.growth();
    MeanForce force =
        growth == null || growth.hills().isEmpty()
            ? null
            : MeanForce.of(weights.samples(), growth.hills(), kt);
    return force == null
        ? given(weights)
        : new Equilibrium(
            weights.with(force.integrated()),
            List.of(
                new Check("V - c(t)", weights.samples()),
                new Check("the time-averaged bias", force.averaged())));
  }

  /** Doubts weights that leave few effective samples. */
  public static void doubtIfFew(Samples samples, Notes notes) {
    if (samples.effectiveCount() < FEW_EFFECTIVE) {
      notes.doubt(
          samples.count() < 2 * FEW_EFFECTIVE
              ? "The part of the run that is used has only "
                  + Math.round(samples.effectiveCount())
                  + " effective samples, so every result is rough. Run longer, or print more often."
              : "The weights leave only "
                  + Math.round(samples.effectiveCount())
                  + " effective samples of "
                  + samples.count()
                  + ", so every result is rough. Run longer, or check "
                  + Setting.SKIP
                  + " and the temperature.");
    }
  }
}
