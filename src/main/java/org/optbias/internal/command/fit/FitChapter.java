package org.optbias.internal.command.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.Problem;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.model.LagChoice;
import org.optbias.internal.model.Model;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.Curves;
import org.optbias.internal.report.FieldFigures;
import org.optbias.internal.report.Figure;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;

/** The fit's own part of its report. */
final class FitChapter {
  private static final int SLICES = 32;
  private static final Set<String> ANGLES = Set.of("TORSION", "ANGLE");
  private static final Set<String> LENGTHS =
      Set.of("DISTANCE", "POSITION", "GYRATION", "RMSD", "DRMSD");

  private final EstimatedProblem estimate;
  private final Problem problem;
  private final Model model;
  private final Units units;
  private final List<String> cvUnits;
  private final FieldFigures fields;
  private final List<Figure> figures = new ArrayList<>();

  private FitChapter(EstimatedProblem estimate) {
    this.estimate = estimate;
    problem = estimate.problem();
    model = problem.model();
    units = model.units();
    List<Axis> axes = model.grid().axes();
    cvUnits = axes.stream().map(this::unit).toList();
    fields =
        new FieldFigures(
            model.landscape(),
            model.kt(),
            problem.shares(),
            problem.start(),
            IntStream.range(0, axes.size())
                .mapToObj(d -> axes.get(d).name() + " (" + cvUnits.get(d) + ")")
                .toList());
  }

  /** The chapter of a fit, given the errors of F in energy units. */
  static Chapter of(
      EstimatedProblem estimate,
      Control control,
      PassageTimes.From unbiased,
      double[] errors,
      Map<String, String> checksums) {
    FitChapter chapter = new FitChapter(estimate);
    chapter.addEnergies(control, errors);
    chapter.addDiffusion();
    Optional.ofNullable(estimate.evidence())
        .ifPresent(evidence -> chapter.addConvergence(evidence, unbiased));
    return new Chapter(
        "fit",
        "The model and the bias",
        chapter.verdict(control, unbiased.time()),
        chapter.doubts(),
        chapter.figures,
        checksums);
  }

  private String unit(Axis axis) {
    Optional<PlumedInput> input =
        Optional.ofNullable(estimate.evidence())
            .map(evidence -> evidence.weights().walkers().get(0).input());
    String action =
        input
            .flatMap(
                script ->
                    script.actions().stream().filter(one -> one.defines(axis.name())).findFirst())
            .map(Action::name)
            .orElse("");
    if (ANGLES.contains(action) || FieldFigures.isAngle(axis)) {
      return "rad";
    }
    return input
        .filter(script -> LENGTHS.contains(action) && !units.natural())
        .map(PlumedInput::lengthUnit)
        .filter(unit -> unit.matches("\\p{L}+"))
        .orElse("CV units");
  }

  private List<String> verdict(Control control, double unbiased) {
    double[] bias = problem.lattice().onStates(control.bias());
    double height = Fields.max(bias) - Fields.min(bias);
    return List.of(
        "With this bias, the model reaches the target in "
            + units.describeTime(control.passage().time())
            + " on average, in place of "
            + units.describeTime(unbiased)
            + ": "
            + Words.number(unbiased / control.passage().time(), 2)
            + " times sooner.",
        "The start is " + model.grid().describe(problem.start()) + ".",
        "The system spends "
            + Words.percent(problem.targetProbability())
            + " of its time in the target without the bias, and "
            + Words.percent(control.occupancy(problem))
            + " with it.",
        "The bias spans "
            + Words.number(height * model.kt())
            + " "
            + units.energyName()
            + ", or "
            + Words.number(height)
            + " kT.");
  }

  private List<String> doubts() {
    List<String> doubts = new ArrayList<>(estimate.notes().warnings());
    doubts.add(
        estimate.diffusion().lags().isEmpty()
            ? "Every time is only as good as the D that was given."
            : "The model's times are those of diffusion in the CVs. All-atom times can differ by a"
                + " factor of up to 3, which no error bar here includes. Real passages calibrate"
                + " them.");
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
    String unit = " (" + units.energyName() + ")";
    double[] energy = model.landscape().energy();
    double[] biased = Fields.of(energy.length, node -> energy[node] + control.bias()[node]);
    boolean line = model.grid().dimension() == 1;
    boolean noisy = estimate.evidence() != null;
    figures.addAll(
        fields.energy(
            "Free energy",
            "F without the bias" + (line && noisy ? ", with one standard error." : "."),
            "F" + unit,
            energy,
            errors));
    if (noisy) {
      figures.addAll(
          fields.field(
              "Error of the free energy",
              "One standard error, from blocks of time.",
              "error of F" + unit,
              errors,
              energy));
    }
    figures.addAll(
        fields.field(
            "Optimal bias",
            "V as in bias.grid, less its constant lift.",
            "V" + unit,
            Fields.scaled(control.bias(), model.kt()),
            biased));
    figures.addAll(
        fields.energy(
            "Biased landscape", "What the biased runs will feel.", "F + V" + unit, biased));
  }

  private void addDiffusion() {
    double[][][] entries = model.diffusion().entries();
    double[] energy = model.landscape().energy();
    for (int d = 0; d < entries.length; d++) {
      if (Fields.max(entries[d][d]) > Fields.min(entries[d][d])) {
        String name = model.grid().axis(d).name();
        List<Figure> maps =
            fields.field(
                "Diffusion of " + name,
                "The diagonal entry of D(z).",
                "D (" + diffusionUnit(d) + ")",
                entries[d][d],
                energy);
        // Of three planes, one that holds this CV is enough.
        figures.add(maps.get(maps.size() == 1 || d < 2 ? 0 : 1));
      }
    }
    DiffusionFit fit = estimate.diffusion();
    if (entries.length == 2 && !fit.lags().isEmpty()) {
      double[] correlation =
          Fields.of(
              energy.length,
              node -> entries[0][1][node] / Math.sqrt(entries[0][0][node] * entries[1][1][node]));
      figures.addAll(
          fields.field(
              "Coupling of the CVs",
              "The off-diagonal entry of D(z), as a correlation.",
              "correlation",
              correlation,
              energy));
    }
    for (int d = 0; d < fit.lags().size(); d++) {
      LagChoice lag = fit.lags().get(d);
      double[] lags = Fields.of(lag.slopes().length, k -> (1 << k) * fit.step());
      figures.add(
          new Curves("lag (" + units.timeName() + ")", "D (" + diffusionUnit(d) + ")", "x")
              .add("apparent", Curves.Style.POINTS, lags, lag.slopes())
              .add(
                  "used", Curves.Style.DASHED, lags, Fields.of(lags.length, k -> lag.coefficient()))
              .figure(
                  "D of " + model.grid().axis(d).name() + " against the lag",
                  "Half the slope of the mean squared increment. Wells bend it down at long lags,"
                      + " so the value in use is extrapolated back from a lag of "
                      + units.describeTime(lag.lag() * fit.step())
                      + "."));
    }
  }

  private String diffusionUnit(int d) {
    return cvUnits.get(d) + "\u00b2/" + units.timeName();
  }

  private void addConvergence(EstimatedProblem.Evidence evidence, PassageTimes.From unbiased) {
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
    String label = timed ? "time (" + units.timeName() + ")" : "samples used (%)";
    double[] xs = timed ? times : Fields.of(SLICES, k -> 100.0 * (k + 1) / SLICES);
    figures.add(
        new Curves(label, "target probability", "")
            .add("so far", Curves.Style.POINTS, xs, Fields.of(SLICES, k -> inside[k] / total[k]))
            .add(
                "model",
                Curves.Style.DASHED,
                xs,
                Fields.of(SLICES, k -> problem.targetProbability()))
            .figure(
                "Convergence of the target probability",
                "The reweighted share of the samples up to each time. It should level off."));
    double[] running = evidence.bootstrap().get().running(unbiased.sensitivity());
    figures.add(
        new Curves(label, "passage time (" + units.timeName() + ")", "y")
            .add(
                "so far",
                Curves.Style.POINTS,
                xs,
                Fields.of(
                    SLICES,
                    k ->
                        k < 3
                            ? Double.NaN
                            : unbiased.time()
                                * Math.exp(running[(k + 1) * running.length / SLICES - 1])))
            .add("model", Curves.Style.DASHED, xs, Fields.of(SLICES, k -> unbiased.time()))
            .figure(
                "Convergence of the unbiased passage time",
                "From the samples up to each time, to first order in the change of F. It should"
                    + " level off."));
  }
}
