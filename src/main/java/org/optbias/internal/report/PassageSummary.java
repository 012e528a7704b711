package org.optbias.internal.report;

import java.util.Arrays;
import java.util.List;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.files.Json;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** The lines and keys that simulated and real passages share. */
public final class PassageSummary {
  private static final double[] SHARES = {0.1, 0.25, 0.5, 0.75, 0.9};

  private PassageSummary() {}

  static void describe(Summary summary, FirstPassages passages, Units units) {
    double p = passages.exponentialPValue();
    summary
        .row(
            "Trajectories",
            passages.count()
                + ", of which "
                + (passages.count() - passages.arrivals())
                + " censored")
        .row(
            "Mean passage time",
            passages.arrivals() == 0
                ? "unknown"
                : units.describeTime(passages.mean(), passages.error()));
    List<String> quantiles =
        Arrays.stream(new double[] {0.1, 0.5, 0.9})
            .filter(share -> !Double.isNaN(passages.quantile(share)))
            .mapToObj(
                share ->
                    Words.percent(share) + " by " + units.describeTime(passages.quantile(share)))
            .toList();
    if (!quantiles.isEmpty()) {
      summary.row("Arrived", Words.list(quantiles));
    }
    if (!Double.isNaN(p)) {
      summary.row(
          "Exponential times",
          (p < FirstPassages.SIGNIFICANCE ? "no" : "yes")
              + " (p "
              + (p < 1e-6 ? "< 1e-6" : "= " + Words.number(p, 2))
              + ")");
    }
  }

  /** Adds the keys for the distribution of some passages, and for the count of all. */
  static void put(Summary summary, FirstPassages passages, int count, int arrivals) {
    summary
        .put("mfpt", passages.mean())
        .put("mfpt_error", passages.error())
        .put("trajectories", count)
        .put("censored", count - arrivals)
        .put("samples", count)
        .put("effective_samples", arrivals)
        .put("exponential_p_value", passages.exponentialPValue())
        .put(
            "quantiles",
            Json.object(
                "share", SHARES, "time", Arrays.stream(SHARES).map(passages::quantile).toArray()));
  }
}
