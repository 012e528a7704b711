package org.optbias.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.files.Json;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.plot.Figure;
import org.optbias.internal.plot.Plot;
import org.optbias.internal.plot.Scale;
import org.optbias.internal.plot.Series;
import org.optbias.internal.plot.Sheet;
import org.optbias.internal.rate.BiasType;
import org.optbias.internal.rate.Eatr;
import org.optbias.internal.rate.ExponentialFits;
import org.optbias.internal.rate.RateEstimate;
import org.optbias.internal.rate.RatePoint;
import org.optbias.internal.rate.RateResult;
import org.optbias.internal.rate.RescaledEnsemble;
import org.optbias.internal.rate.RescaledRun;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** A rate as text, as JSON, as a table of its runs and as a chapter of a report. */
public final class RateView {
  private static final int CURVE_POINTS = 60;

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
        .row("Rate", describeRate())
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

  /** The rate, per the unit in which the time is given. */
  private String describeRate() {
    String unit = units.describeTime(estimate.time()).replaceFirst("\\S+ ", "");
    double span = unit.contains(" ") ? 1 : units.duration("1" + unit);
    return (estimate.method() == RateEstimate.Method.UPPER_BOUND ? "at least " : "")
        + Words.number(span / estimate.time())
        + " per "
        + unit.replace("units", "unit")
        + " (95%: "
        + Words.number(span / estimate.high())
        + " to "
        + Words.number(span / estimate.low())
        + ")";
  }

  private static String describeMethod(RateEstimate estimate) {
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

  /** The part of a report, given the checksums of the inputs. */
  public Chapter chapter(Map<String, String> checksums) {
    return new Chapter(
        "rate",
        "The rate",
        List.of(
            "Without a bias, the mean passage time is "
                + describeTime(estimate, units)
                + ", and the rate "
                + describeRate()
                + ".",
            "Method: " + describeMethod(estimate) + "."),
        result.caveats().warnings(),
        List.of(ladderFigure(), survivalFigure()),
        checksums);
  }

  private Figure ladderFigure() {
    Plot plot =
        Plot.of(
            Scale.time("biased passage time", units).log(),
            Scale.time("rescaled time", units).log());
    double strongest = 1;
    for (RescaledEnsemble ensemble : estimate.ensembles()) {
      List<RatePoint> points = ensemble.points();
      plot =
          plot.add(
              ensemble.name(),
              Series.Style.POINTS,
              points.stream().mapToDouble(point -> point.time() / point.acceleration()).toArray(),
              points.stream().mapToDouble(RatePoint::time).toArray(),
              points.stream().mapToDouble(point -> point.time() * point.relativeError()).toArray());
      strongest = Math.max(strongest, points.get(points.size() - 1).acceleration());
    }
    double top = strongest;
    double[] accelerations =
        Fields.of(CURVE_POINTS, k -> Math.pow(top, 1 - k / (CURVE_POINTS - 1.0)));
    boolean bound = estimate.method() == RateEstimate.Method.UPPER_BOUND;
    double[] rescaled =
        Fields.of(
            CURVE_POINTS,
            k -> estimate.time() * (bound ? 1 : estimate.curve().excess(accelerations[k])));
    double[] biased = Fields.of(CURVE_POINTS, k -> rescaled[k] / accelerations[k]);
    return plot.add(bound ? "upper bound" : "fit", Series.Style.LINE, biased, rescaled)
        .level("estimate, with its 95% interval", estimate.time(), estimate.low(), estimate.high())
        .figure(
            "Rescaled against biased time",
            "The rescaled time falls to the true one as the bias gets gentler. At the right end"
                + " there is no bias, and the two times meet.");
  }

  private Figure survivalFigure() {
    Plot plot = SurvivalFigure.axes("rescaled time", units);
    int most = 1;
    for (RescaledEnsemble ensemble : estimate.ensembles()) {
      FirstPassages.Survival curve = ensemble.rescaled().survival();
      // The tail of a poor CV's times would squeeze all else into the axis.
      int shown =
          (int) Arrays.stream(curve.times()).filter(time -> time <= 20 * estimate.high()).count();
      plot =
          SurvivalFigure.add(
              plot,
              ensemble.name(),
              new FirstPassages.Survival(
                  Arrays.copyOf(curve.times(), shown), Arrays.copyOf(curve.shares(), shown)));
      most = Math.max(most, ensemble.runs().size());
    }
    double end = Math.log(2.0 * most);
    return plot.add(
            "at the estimated rate",
            Series.Style.LINE,
            new double[] {0, end * estimate.time()},
            new double[] {1, Math.exp(-end)})
        .figure(
            "Survival on the rescaled clock",
            "Kaplan-Meier estimates, which count censored runs. Only the agreement of the curves"
                + " tests the rate: wrong rates give straight lines too.");
  }
}
