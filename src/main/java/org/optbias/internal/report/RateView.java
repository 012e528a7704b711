package org.optbias.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.files.Json;
import org.optbias.internal.grid.Units;
import org.optbias.internal.plot.Sheet;
import org.optbias.internal.rate.BiasType;
import org.optbias.internal.rate.Eatr;
import org.optbias.internal.rate.ExponentialFits;
import org.optbias.internal.rate.RateEstimate;
import org.optbias.internal.rate.RateResult;
import org.optbias.internal.rate.RescaledEnsemble;
import org.optbias.internal.rate.RescaledRun;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** A rate as text, as JSON, as a table of its runs and as a chapter of a report. */
public final class RateView {

  private final RateResult result;
  private final RateEstimate estimate;
  private final Units units;

  /** The views of a result. */
  public RateView(RateResult result) {
    this.result = result;
    estimate = result.estimate();
    units = result.conditions().units();
  }

  public String title() {
    return result.target() == null ? "The rate without a bias" : "The rate to " + result.target();
  }

  /** The text and the JSON. */
  public Summary summary() {
    Summary summary = new Summary().line(title());
    summary
        .row("Passage time, unbiased", describeTime(estimate, units))
        .row(
            "Rate",
            describeRate(estimate, units)
                + " (95%: "
                + asRate(estimate.high(), units)
                + " to "
                + asRate(estimate.low(), units)
                + ")")
        .row("Method", describeMethod(estimate));
    put(summary, estimate);
    if (!Double.isNaN(result.conditions().kt())) {
      Outcome.describeConditions(summary, result.conditions());
    }
    List<RescaledEnsemble> all =
        result.ensembles().stream().map(RateResult.Compared::ensemble).toList();
    int runs = all.stream().mapToInt(ensemble -> ensemble.runs().size()).sum();
    double spent = all.stream().mapToDouble(ensemble -> ensemble.biased().totalTime()).sum();
    summary
        .row("Runs", runs + ", with " + units.describeTime(spent) + " of MD")
        .put("kt", result.conditions().kt())
        .put("energy_unit", units.energyName())
        .put("time_unit", units.timeName())
        .put("target", result.target())
        .put("trajectories", runs)
        .put(
            "censored",
            runs - all.stream().mapToInt(ensemble -> ensemble.biased().arrivals()).sum())
        .put("md_time", spent);
    Eatr flooding = result.eatrFlooding();
    if (flooding != null) {
      summary.row("EATR-flooding", describe(flooding));
    }
    List<Object> facts = new ArrayList<>();
    result.ensembles().forEach(compared -> facts.add(describe(summary, compared)));
    return summary
        .put("mfpt_eatr_flooding", flooding == null ? null : flooding.time())
        .put("eatr_flooding_gamma", flooding == null ? null : flooding.gamma())
        .put("ensembles", facts);
  }

  /** Adds the keys of an estimate. */
  public static void put(Summary summary, RateEstimate estimate) {
    RateEstimate.Next next = estimate.next();
    summary
        .put("mfpt", estimate.time())
        .put("mfpt_low", estimate.low())
        .put("mfpt_high", estimate.high())
        .put("rate", estimate.rate())
        .put("rate_low", 1 / estimate.high())
        .put("rate_high", 1 / estimate.low())
        .put("method", estimate.method().name().toLowerCase(Locale.ROOT))
        .put(
            "next",
            next == null
                ? null
                : Json.object(
                    "slowdown",
                    next.slowdown(),
                    "unbiased",
                    next.unbiased(),
                    "passage_time",
                    next.modelTime(),
                    "runs",
                    next.runs(),
                    "cost",
                    next.cost()));
  }

  /** The time with its interval. */
  public static String describeTime(RateEstimate estimate, Units units) {
    return (estimate.method() == RateEstimate.Method.UPPER_BOUND ? "at most " : "")
        + units.describeTime(estimate.time())
        + " (95%: "
        + units.describeTime(estimate.low())
        + " to "
        + units.describeTime(estimate.high())
        + ")";
  }

  /** The rate, per second unless the units are natural. */
  static String describeRate(RateEstimate estimate, Units units) {
    return (estimate.method() == RateEstimate.Method.UPPER_BOUND ? "at least " : "")
        + asRate(estimate.time(), units)
        + (units.natural() ? " per time unit" : " per s");
  }

  private static String asRate(double time, Units units) {
    return Words.number((units.natural() ? 1 : units.duration("1s")) / time);
  }

  static String describeMethod(RateEstimate estimate) {
    String parts =
        estimate.ensembles().stream().anyMatch(ensemble -> ensemble.points().size() > 1)
            ? "stages of the growing bias"
            : "ensembles";
    return switch (estimate.method()) {
      case DIRECT -> "plain passages";
      case UPPER_BOUND -> "one strength of the bias, which gives only an upper bound";
      case POOLED -> "pooled, since the " + parts + " agree";
      case EXTRAPOLATED -> "extrapolated from the " + parts + " to no bias";
    };
  }

  private String describe(Eatr eatr) {
    return units.describeTime(eatr.time()) + ", with gamma = " + Words.number(eatr.gamma(), 2);
  }

  private Object describe(Summary summary, RateResult.Compared compared) {
    RescaledEnsemble ensemble = compared.ensemble();
    FirstPassages biased = ensemble.biased();
    FirstPassages rescaled = ensemble.rescaled();
    int censored = biased.count() - biased.arrivals();
    summary
        .line("")
        .line(
            ensemble.name()
                + ": "
                + Words.count(biased.count(), "run")
                + describe(ensemble.type())
                + (censored > 0 ? ", " + censored + " censored" : ""));
    if (biased.arrivals() > 0) {
      summary.row("Passage time", units.describeTime(biased.mean(), biased.error()));
    }
    if (biased.arrivals() > 0 && ensemble.type() != BiasType.NONE) {
      summary
          .row("Acceleration", Words.number(ensemble.acceleration()))
          .row("Rescaled, plain mean", units.describeTime(rescaled.mean(), rescaled.error()));
    }
    ExponentialFits fits = Objects.requireNonNullElse(compared.fits(), ExponentialFits.NONE);
    if (fits.time() > 0) {
      summary
          .row(
              "Exponential fit",
              units.describeTime(fits.time())
                  + ", which "
                  + (fits.passes() ? "passes" : "fails")
                  + " Salvalaglio's test (p = "
                  + Words.number(fits.pValue(), 2)
                  + ")")
          .row("Short-time fit", units.describeTime(fits.shortTime()));
    }
    Eatr eatr = compared.eatr();
    if (eatr != null) {
      summary.row("EATR", describe(eatr));
    }
    return Json.object(
        "name", ensemble.name(),
        "bias", ensemble.type().name().toLowerCase(Locale.ROOT),
        "used", estimate.ensembles().contains(ensemble),
        "trajectories", biased.count(),
        "censored", censored,
        "mfpt_biased", biased.mean(),
        "mfpt_biased_error", biased.error(),
        "acceleration", ensemble.acceleration(),
        "mfpt_rescaled", rescaled.mean(),
        "mfpt_rescaled_error", rescaled.error(),
        "mfpt_exponential_fit", fits.time(),
        "ks_p_value", fits.pValue(),
        "mfpt_short_time", fits.shortTime(),
        "mfpt_eatr", eatr == null ? null : eatr.time(),
        "eatr_gamma", eatr == null ? null : eatr.gamma());
  }

  private static String describe(BiasType type) {
    return switch (type) {
      case NONE -> " without a bias";
      case FLOODING -> " under a flooding bias";
      case SLOPING -> " under a bias that does not flood";
      case OPES -> " of OPES flooding";
      case METADYNAMICS -> " of metadynamics";
      case TABLE -> "";
    };
  }

  /** One row for each run, as a table of times that can be read again. */
  public Sheet table() {
    Sheet sheet =
        new Sheet(
            "ensemble",
            "file",
            units.timeName().contains(" ") ? "time" : "time (" + units.timeName() + ")",
            "acceleration",
            "rescaled",
            "censored");
    for (RateResult.Compared compared : result.ensembles()) {
      for (RescaledRun run : compared.ensemble().runs()) {
        sheet.add(
            compared.ensemble().name(),
            run.source(),
            run.time(),
            run.rescaled() / run.time(),
            run.rescaled(),
            run.censored() ? 1 : 0);
      }
    }
    return sheet;
  }
}
