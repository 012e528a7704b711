package org.optbias.internal.command.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.optbias.Measurement;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.Problem;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.FitResult;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.model.LagChoice;
import org.optbias.internal.model.Model;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.plot.Figure;
import org.optbias.internal.plot.Palette;
import org.optbias.internal.plot.Plot;
import org.optbias.internal.plot.Scale;
import org.optbias.internal.plot.Series;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.CvScales;
import org.optbias.internal.report.FieldFigures;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;

/** The fit's own part of its report. */
final class FitChapter {
  private static final int SLICES = 32;

  private final EstimatedProblem estimate;
  private final Problem problem;
  private final Model model;
  private final Units units;
  private final List<Scale> cvs;
  private final FieldFigures fields;
  private final List<Figure> figures = new ArrayList<>();

  private FitChapter(EstimatedProblem estimate) {
    this.estimate = estimate;
    problem = estimate.problem();
    model = problem.model();
    units = model.units();
    List<Axis> axes = model.grid().axes();
    EstimatedProblem.Evidence evidence = estimate.evidence();
    cvs =
        evidence == null
            ? CvScales.of(axes)
            : CvScales.of(axes, evidence.weights().walkers().get(0).input(), units);
    fields =
        new FieldFigures(model.landscape(), model.kt(), units, cvs)
            .passage(problem.start(), problem.shares());
  }

  /**
   * The chapter of a fit, given its problem with the latest notes, and the errors of F in energy
   * units.
   */
  static Chapter of(
      FitResult fit, EstimatedProblem estimate, double[] errors, Map<String, String> checksums) {
    FitChapter chapter = new FitChapter(estimate);
    chapter.addEnergies(fit.control(), errors);
    chapter.addDiffusion();
    Optional.ofNullable(estimate.evidence())
        .ifPresent(evidence -> chapter.addConvergence(evidence, fit));
    Units units = chapter.units;
    FitResult.Figures main = fit.figures();
    return new Chapter(
            "fit",
            "The model and the bias",
            chapter.verdict(fit),
            chapter.doubts(),
            chapter.figures,
            checksums)
        .number("Passage time without the bias", fit.range().describe(units))
        .number(
            "The same in the model",
            units.describeTime(main.unbiased().value(), main.unbiased().error()))
        .number(
            "With the bias, in the model",
            units.describeTime(main.biased().value(), main.biased().error()))
        .number(
            "Target probability",
            Words.plusMinus(main.probability().value(), main.probability().error()))
        .number(
            "Height of the bias (" + Words.number(fit.height()) + " kT)",
            Words.number(fit.height() * chapter.model.kt()) + " " + units.energyName());
  }

  private List<String> verdict(FitResult fit) {
    Measurement biased = fit.figures().biased();
    return List.of(
        "With this bias, the model reaches the target in "
            + units.describeTime(biased.value(), biased.error())
            + " on average, "
            + Words.number(fit.figures().unbiased().value() / biased.value(), 2)
            + " times sooner, and spends "
            + Words.percent(fit.control().occupancy(problem))
            + " of its time there.",
        "The start is " + CvScales.describe(cvs, problem.start()) + ".");
  }

  private List<String> doubts() {
    List<String> doubts = new ArrayList<>(estimate.notes().warnings());
    doubts.add(
        estimate.diffusion().lags().isEmpty()
            ? "Every time is only as good as the D that was given."
            : "The model's times are those of diffusion in the CVs. Only the range of the unbiased"
                + " time allows for the real system's other motions. For a rate, use flood and"
                + " rate.");
    double unsampled = 1 - (double) problem.lattice().size() / model.grid().size();
    if (estimate.evidence() != null) {
      doubts.add(
          (unsampled > 0.005
                  ? Words.percent(unsampled)
                      + " of the box is unsampled, and the bias is only continued there. "
                  : "")
              + "A state or a path that the run never found is not in the model.");
    }
    return doubts;
  }

  private void addEnergies(Control control, double[] errors) {

    double[] energy = model.landscape().energy();
    double[] biased = Fields.of(energy.length, node -> energy[node] + control.bias()[node]);
    boolean line = model.grid().dimension() == 1;
    boolean noisy = estimate.evidence() != null;
    figures.addAll(
        fields.energy(
            "Free energy",
            "F without the bias" + (line && noisy ? ", with one standard error." : "."),
            "F",
            energy,
            errors));
    figures.addAll(
        fields.field(
            "Optimal bias",
            "V as in bias.grid, less its constant lift.",
            Scale.of("V", units.energyName()),
            Palette.MAGMA,
            Fields.scaled(control.bias(), model.kt())));
    figures.addAll(
        fields.energy("Biased landscape", "What the biased runs will feel.", "F + V", biased));
    if (noisy) {
      figures.add(
          fields.oneField(
              "Error of the free energy",
              "One standard error, from blocks of time.",
              Scale.of("error of F", units.energyName()).between(0, Double.NaN),
              Palette.MAGMA,
              errors));
    }
  }

  private void addDiffusion() {
    double[][][] entries = model.diffusion().entries();
    double[] energy = model.landscape().energy();
    for (int d = 0; d < entries.length; d++) {
      if (Fields.max(entries[d][d]) > Fields.min(entries[d][d])) {
        String name = model.grid().axis(d).name();
        figures.add(
            fields.oneField(
                "Diffusion of " + name,
                "The diagonal entry of D(z).",
                diffusion(d),
                Palette.MAGMA,
                entries[d][d]));
      }
    }
    DiffusionFit fit = estimate.diffusion();
    if (entries.length == 2 && !fit.lags().isEmpty()) {
      double[] correlation =
          Fields.of(
              energy.length,
              node -> entries[0][1][node] / Math.sqrt(entries[0][0][node] * entries[1][1][node]));
      double most = Math.max(0.1, Math.max(Fields.max(correlation), -Fields.min(correlation)));
      figures.add(
          fields.oneField(
              "Coupling of the CVs",
              "The off-diagonal entry of D(z), as a correlation.",
              Scale.of("correlation", "").between(-most, most),
              Palette.DIVERGING,
              correlation));
    }
    for (int d = 0; d < fit.lags().size(); d++) {
      LagChoice lag = fit.lags().get(d);
      double[] lags = Fields.of(lag.slopes().length, k -> (1 << k) * fit.step());
      figures.add(
          Plot.of(Scale.time("lag", units).log(), diffusion(d))
              .add("apparent", Series.Style.JOINED, lags, lag.slopes())
              .level("used", lag.coefficient())
              .figure(
                  "D of " + model.grid().axis(d).name() + " against the lag",
                  "Half the slope of the mean squared increment. Wells bend it down at long lags,"
                      + " so the value in use is extrapolated back from a lag of "
                      + units.describeTime(lag.lag() * fit.step())
                      + "."));
    }
  }

  private Scale diffusion(int d) {
    String unit = cvs.get(d).unit();
    return Scale.of(
        "D",
        (unit.isEmpty() ? "CV units" : unit)
            + "\u00b2/"
            + units.timeName().replace("units", "unit"));
  }

  private void addConvergence(EstimatedProblem.Evidence evidence, FitResult fit) {
    PassageTimes.From unbiased = fit.passage();
    double[] inside = new double[SLICES];
    double[] total = new double[SLICES];
    double[] times = new double[SLICES];
    Samples samples = evidence.weights().samples();
    for (Samples.Cursor sample = samples.cursor(); sample.next(); ) {
      int slice = sample.slice(SLICES);
      double weight = Math.exp(sample.logWeight());
      total[slice] += weight;
      inside[slice] += problem.target().contains(sample.point()) ? weight : 0;
      times[slice] =
          Math.max(
              times[slice],
              sample.stretch().block().has(Block.TIME)
                  ? sample.stretch().block().time()[sample.row()]
                  : 0);
    }
    for (int slice = 1; slice < SLICES; slice++) {
      inside[slice] += inside[slice - 1];
      total[slice] += total[slice - 1];
    }
    boolean timed =
        samples.clock() != Samples.Clock.MISSING
            && IntStream.range(1, SLICES).allMatch(k -> times[k] > times[k - 1]);
    Scale clock = timed ? Scale.time("time", units) : Scale.of("samples used", "%");
    double[] xs = timed ? times : Fields.of(SLICES, k -> 100.0 * (k + 1) / SLICES);
    figures.add(
        settled(Plot.of(clock, Scale.of("target probability", "")), fit.figures().probability())
            .add("so far", Series.Style.JOINED, xs, Fields.of(SLICES, k -> inside[k] / total[k]))
            .figure(
                "Convergence of the target probability",
                "The reweighted share of the samples up to each time. It should level off."));
    double[] running = evidence.bootstrap().get().running(unbiased.sensitivity());
    figures.add(
        settled(Plot.of(clock, Scale.time("passage time", units).log()), fit.figures().unbiased())
            .add(
                "so far",
                Series.Style.JOINED,
                xs,
                Fields.of(
                    SLICES,
                    k ->
                        k < 3
                            ? Double.NaN
                            : unbiased.time()
                                * Math.exp(running[(k + 1) * running.length / SLICES - 1])))
            .figure(
                "Convergence of the unbiased passage time",
                "From the samples up to each time, to first order in the change of F. It should"
                    + " level off."));
  }

  private static Plot settled(Plot plot, Measurement last) {
    return plot.level(
        "model, with its error",
        last.value(),
        last.value() - last.error(),
        last.value() + last.error());
  }
}
