package org.optbias.internal.rate;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.support.Caveats;
import org.optbias.internal.support.Notes;

/**
 * A rate, with every ensemble that was given and what other methods make of each.
 *
 * @param estimate the answer
 * @param ensembles all ensembles, the strongest first
 * @param eatrFlooding EATR-flooding's answer; null without two ensembles of OPES flooding
 * @param conditions the units and the temperature
 * @param target where the passages end; null if only COMMITTOR or a table says so
 * @param caveats what the user must be told
 */
public record RateResult(
    RateEstimate estimate,
    List<Compared> ensembles,
    @Nullable Eatr eatrFlooding,
    Conditions conditions,
    @Nullable String target,
    Caveats caveats) {
  /**
   * An ensemble with the answers of other methods.
   *
   * @param ensemble the runs
   * @param fits the fits of an exponential; null under a static bias, where they prove nothing
   * @param eatr EATR's answer; null unless the runs are metadynamics that printed its bias
   */
  public record Compared(
      RescaledEnsemble ensemble, @Nullable ExponentialFits fits, @Nullable Eatr eatr) {}

  /** Estimates the rate by every method that applies. */
  public static RateResult of(
      List<RescaledEnsemble> ensembles,
      Conditions conditions,
      @Nullable String target,
      Notes notes) {
    RateEstimate estimate = RateEstimate.of(ensembles, conditions.units(), notes);
    List<Compared> compared =
        ensembles.stream()
            .sorted(Comparator.comparingDouble(ensemble -> -ensemble.acceleration()))
            .map(
                ensemble ->
                    new Compared(
                        ensemble,
                        ensemble.type().isAdaptive()
                            ? ExponentialFits.of(ensemble.rescaled())
                            : null,
                        Eatr.ofGrowing(ensemble).orElse(null)))
            .toList();
    return new RateResult(
        estimate,
        compared,
        Eatr.ofFlooding(ensembles).orElse(null),
        conditions,
        target,
        notes.caveats());
  }
}
