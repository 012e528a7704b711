package org.optbias.internal.command.fit;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.optbias.Measurement;
import org.optbias.internal.control.Problem;
import org.optbias.internal.files.Json;
import org.optbias.internal.fit.FitResult;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.fit.TimeRange;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.model.LagChoice;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.report.ModelRows;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** A fit as text and JSON. */
final class FitSummary {
  private final FitResult fit;
  private final Problem problem;
  private final Model model;
  private final Summary summary = new Summary();

  private FitSummary(FitResult fit) {
    this.fit = fit;
    problem = fit.problem();
    model = problem.model();
  }

  static String title(FitResult fit) {
    return "Optimal bias toward " + fit.problem().target().text();
  }

  /** The summary of a fit whose written bias has this lift. */
  static Summary of(FitResult fit, double lift) {
    FitSummary view = new FitSummary(fit);
    ModelRows.add(view.summary.line(title(fit)), fit.estimate());
    ModelRows.addBasis(view.summary, fit.settings().basis().name(), fit.basis());
    view.addModel();
    view.addCheck();
    addFigures(view.summary, fit.figures(), fit.range().ends(), view.reach(), view.model.units());
    view.addBias(lift);
    return view.summary;
  }

  private void addModel() {
    Grid grid = model.grid();
    FitSettings settings = fit.settings();
    DiffusionFit diffusion = fit.estimate().diffusion();
    double[] mean =
        model.diffusion().meanDiagonal(problem.lattice().onGrid(problem.generator().mass()));
    double sampled = (double) problem.lattice().size() / grid.size();
    if (fit.estimate().evidence() != null) {
      summary.row(
          "Sampled",
          Words.percent(sampled)
              + " of the box, "
              + Words.count(fit.crossings(), "crossing")
              + " between start and target");
    }
    summary
        .row(
            "Start",
            grid.describe(problem.start())
                + (settings.goal().start().length == 0 && settings.goal().target() != null
                    ? " (the deepest minimum outside the target)"
                    : ""))
        .row(
            "Mean diffusion",
            IntStream.range(0, mean.length)
                    .mapToObj(d -> grid.axis(d).name() + " " + Words.number(mean[d]))
                    .collect(Collectors.joining(", "))
                + " in CV units squared per "
                + model.units().timeName()
                + (settings.dynamics().diffusion().length > 0 ? " (given)" : ""))
        .put("target", problem.target().text())
        .put("start", problem.start())
        .put("crossings", fit.crossings())
        .put("sampled_fraction", sampled)
        .put("diffusion", mean)
        .put(
            "diffusion_lags",
            diffusion.lags().stream()
                .map(
                    lag ->
                        Json.object(
                            "lag",
                            lag.lag() * diffusion.step(),
                            "diffusive",
                            lag.diffusive(),
                            "saturated",
                            lag.saturated(),
                            "lags",
                            Fields.of(lag.slopes().length, k -> (1 << k) * diffusion.step()),
                            "slopes",
                            lag.slopes()))
                .toList());
  }

  /** The lags, and the run's own test of the model. */
  private void addCheck() {
    DiffusionFit diffusion = fit.estimate().diffusion();
    if (!diffusion.lags().isEmpty()) {
      summary.row(
          "Lag for D",
          IntStream.range(0, diffusion.lags().size())
              .mapToObj(this::lag)
              .collect(Collectors.joining(", ")));
    }
    ModelRows.addTransits(summary, fit.range().transits());
  }

  private String lag(int d) {
    DiffusionFit diffusion = fit.estimate().diffusion();
    LagChoice lag = diffusion.lags().get(d);
    String kind =
        lag.reason() == LagChoice.Reason.GIVEN
            ? lag.diffusive() ? " (given)" : " (given, not diffusive)"
            : lag.diffusive() ? "" : " (no lag is diffusive)";
    return model.grid().axis(d).name()
        + " "
        + model.units().describeTime(lag.lag() * diffusion.step())
        + kind;
  }

  private String reach() {
    return switch (fit.range().basis()) {
      case RUN -> " in the real system";
      case INERTIAL -> " in the real system; inertia leaves no upper end";
      case COARSE -> " in the real system; the rows are too far apart for an upper end";
      case UNTESTED -> " in the real system; the run has no transits to give an upper end";
      case PROJECTED -> " in the real system; an upper end needs every biased CV in the model";
      case GIVEN -> " for this D";
    };
  }

  /** Adds the main figures. The reach says in words what the range holds for. */
  static void addFigures(
      Summary summary, FitResult.Figures figures, double[] range, String reach, Units units) {
    Measurement probability = figures.probability();
    Measurement unbiased = figures.unbiased();
    Measurement biased = figures.biased();
    summary
        .line("")
        .row("Target probability", Words.plusMinus(probability.value(), probability.error()))
        .row("Passage time, unbiased", TimeRange.describe(range, units) + reach)
        .row("  in the model", units.describeTime(unbiased.value(), unbiased.error()))
        .row(
            "Passage time, biased",
            units.describeTime(biased.value(), biased.error())
                + " in the model, "
                + Words.number(unbiased.value() / biased.value())
                + " times faster")
        .putWithError("target_probability", probability)
        .putWithError("mfpt_unbiased", unbiased)
        .put(FitFolder.RANGE, range)
        .putWithError("mfpt_biased", biased)
        .putWithError("lambda", figures.lambda());
  }

  private void addBias(double lift) {
    Grid grid = model.grid();
    double height = model.kt() * fit.height();
    double[] forces = fit.control().largestForces(problem);
    double occupancy = fit.control().occupancy(problem);
    String energy = model.units().energyName();
    Measurement lambda = fit.figures().lambda();
    summary
        .row("Target share, biased", Words.number(occupancy))
        .row(
            "Largest bias",
            Words.number(height) + " " + energy + " (" + Words.number(fit.height()) + " kT)")
        .row(
            "Largest force",
            IntStream.range(0, forces.length)
                    .mapToObj(d -> Words.number(forces[d]) + " on " + grid.axis(d).name())
                    .collect(Collectors.joining(", "))
                + ", in "
                + energy
                + " per CV unit")
        .row(
            "sigma, lambda",
            Words.number(fit.control().sigma())
                + " and "
                + Words.plusMinus(lambda.value(), lambda.error())
                + " per "
                + model.units().timeName())
        .put("sigma", fit.control().sigma())
        .put("target_occupancy", occupancy)
        .put("largest_bias", height)
        .put("largest_force", forces)
        .put("bias_offset", lift);
  }
}
