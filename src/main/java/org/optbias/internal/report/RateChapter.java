package org.optbias.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.plot.Figure;
import org.optbias.internal.plot.Plot;
import org.optbias.internal.plot.Scale;
import org.optbias.internal.plot.Series;
import org.optbias.internal.plot.Sheet;
import org.optbias.internal.rate.ExponentialFits;
import org.optbias.internal.rate.RateEstimate;
import org.optbias.internal.rate.RatePoint;
import org.optbias.internal.rate.RateResult;
import org.optbias.internal.rate.RescaledEnsemble;
import org.optbias.internal.support.Words;

/** A rate as a chapter of a report. */
public final class RateChapter {
  private static final int CURVE_POINTS = 60;

  private final RateResult result;
  private final RateEstimate estimate;
  private final Units units;
  private final boolean bound;

  /** The chapter of a result. */
  public RateChapter(RateResult result) {
    this.result = result;
    estimate = result.estimate();
    bound = estimate.method() == RateEstimate.Method.UPPER_BOUND;
    units = result.conditions().units();
  }

  /** The chapter, given the checksums of the inputs. */
  public Chapter of(Map<String, String> checksums) {
    List<Figure> figures = new ArrayList<>(List.of(ladderFigure(), survivalFigure()));
    methodsFigure().ifPresent(figures::add);
    return new Chapter(
            "rate",
            "The rate",
            List.of("Method: " + RateView.describeMethod(estimate) + "."),
            result.caveats().warnings(),
            figures,
            checksums)
        .number(
            "Passage time, unbiased",
            (bound ? "at most " : "") + units.describeTime(estimate.time()))
        .number(
            "Its 95% interval",
            units.describeTime(estimate.low()) + " to " + units.describeTime(estimate.high()))
        .number("Rate", RateView.describeRate(estimate, units))
        .table("The ensembles", ensembles());
  }

  private Sheet ensembles() {
    Sheet sheet =
        new Sheet("ensemble", "runs", "censored", "passage time", "acceleration", "rescaled time");
    for (RescaledEnsemble ensemble : estimate.ensembles()) {
      FirstPassages biased = ensemble.biased();
      sheet.add(
          ensemble.name(),
          biased.count(),
          biased.count() - biased.arrivals(),
          units.describeTime(biased.mean(), biased.error()),
          Words.number(ensemble.acceleration()),
          units.describeTime(ensemble.rescaled().mean(), ensemble.rescaled().error()));
    }
    return sheet;
  }

  /** The last part of an ensemble's path, if that tells it from the others. */
  private String label(RescaledEnsemble ensemble) {
    UnaryOperator<String> last = name -> name.replaceFirst(".*/(?=.)", "");
    boolean distinct =
        estimate.ensembles().stream().map(one -> last.apply(one.name())).distinct().count()
            == estimate.ensembles().size();
    return distinct ? last.apply(ensemble.name()) : ensemble.name();
  }

  /** What other methods make of the gentlest ensemble, if any applies. */
  private Optional<Figure> methodsFigure() {
    RescaledEnsemble gentlest = estimate.ensembles().get(estimate.ensembles().size() - 1);
    RateResult.Compared compared =
        result.ensembles().stream()
            .filter(one -> one.ensemble().equals(gentlest))
            .findFirst()
            .orElseThrow();
    ExponentialFits fits = compared.fits();
    if (fits == null || !(fits.time() > 0)) {
      return Optional.empty();
    }
    List<Plot.Interval> rows =
        new ArrayList<>(
            List.of(
                new Plot.Interval("optbias, 95%", estimate.time(), estimate.low(), estimate.high()),
                bare("plain mean", gentlest.rescaled().mean()),
                bare("exponential fit", fits.time()),
                bare("short-time fit", fits.shortTime())));
    Optional.ofNullable(compared.eatr()).ifPresent(eatr -> rows.add(bare("EATR", eatr.time())));
    Optional.ofNullable(result.eatrFlooding())
        .ifPresent(eatr -> rows.add(bare("EATR-flooding", eatr.time())));
    return Optional.of(
        Plot.intervals(Scale.time("unbiased passage time", units).log(), rows)
            .figure(
                "Other methods",
                "Those that take one ensemble are shown for the gentlest, "
                    + label(gentlest)
                    + "."));
  }

  private static Plot.Interval bare(String name, double value) {
    return new Plot.Interval(name, value, Double.NaN, Double.NaN);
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
              label(ensemble),
              Series.Style.POINTS,
              points.stream().mapToDouble(point -> point.time() / point.acceleration()).toArray(),
              points.stream().mapToDouble(RatePoint::time).toArray(),
              points.stream().mapToDouble(point -> point.time() * point.relativeError()).toArray());
      strongest = Math.max(strongest, points.get(points.size() - 1).acceleration());
    }
    double top = strongest;
    double[] accelerations =
        Fields.of(CURVE_POINTS, k -> Math.pow(top, 1 - k / (CURVE_POINTS - 1.0)));

    double[] rescaled =
        Fields.of(
            CURVE_POINTS,
            k ->
                estimate.time()
                    * (estimate.method() == RateEstimate.Method.EXTRAPOLATED
                        ? estimate.curve().excess(accelerations[k])
                        : 1));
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
              label(ensemble),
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
            "Survival against the rescaled time",
            "Kaplan-Meier estimates, which count censored runs. Only the agreement of the curves"
                + " tests the rate: wrong rates give straight lines too.");
  }
}
