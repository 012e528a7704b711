package org.optbias.internal.command.fit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.optbias.internal.bases.Bases;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.BiasTable;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.Problem;
import org.optbias.internal.fes.Surface;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.fit.Reliability;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.model.Model;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.RunFiles;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.report.Report;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Threads;
import org.optbias.internal.support.Words;

/** The main job: from a run to the optimal bias and its files. */
public final class FitJob {
  private static final double TOLERATED_FORCE_ERROR = 0.01;

  /**
   * A basis is said to fall short if its passage time or lambda is off the grid's by more than this
   * factor.
   */
  private static final double TOLERATED_RATIO = 1.14;

  private final FitSettings settings;
  private final EstimatedProblem estimate;
  private final Problem problem;
  private final Model model;
  private final Notes notes;
  private final Progress progress;
  private final Summary summary = new Summary();

  private FitJob(EstimatedProblem estimate, FitSettings settings, Progress progress) {
    this.settings = settings;
    this.estimate = estimate;
    problem = estimate.problem();
    model = problem.model();
    notes = estimate.notes();
    this.progress = progress;
  }

  /** Fits a run. */
  public static Outcome run(RunSettings runSettings, FitSettings settings) {

    Supplier<Map<String, String>> checksums = Threads.ahead(() -> checksums(runSettings));
    return new FitJob(EstimatedProblem.of(runSettings, settings), settings, runSettings.progress())
        .solve(checksums);
  }

  /** The checksums of a run's files, or of the grid that stands in for it. */
  public static Map<String, String> checksums(RunSettings run) {
    List<Path> files = new ArrayList<>(new RunFiles(run.paths(), new Notes()).all());
    Optional.ofNullable(run.surface()).ifPresent(files::add);
    return Chapter.checksums(files);
  }

  /** Solves a problem that is already set up. */
  public static Outcome run(EstimatedProblem estimate, FitSettings settings, Progress progress) {
    return new FitJob(estimate, settings, progress).solve(Map::of);
  }

  private Outcome solve(Supplier<Map<String, String>> checksums) {
    Units units = model.units();
    PassageTimes.From unbiased = problem.passageTimes().from(problem.start());
    Reliability reliability = new Reliability(estimate);
    Supplier<double[]> energyErrors = Threads.ahead(reliability::energyErrors);
    long crossings = reliability.crossings(unbiased);
    summary.line("Optimal bias toward " + problem.target().text());
    estimate.describe(summary);
    Control control =
        inChosenBasis(
            settings.strength().meet(problem, unbiased.time(), this::control, notes),
            unbiased.time());
    BiasTable table = BiasTable.of(model.grid(), control.bias(), model.kt());
    if (table.forceError() > TOLERATED_FORCE_ERROR) {
      notes.warn(
          "Between the nodes of bias.grid, PLUMED's forces differ from the model's by up to "
              + Words.percent(table.forceError())
              + " of their range.");
    }
    double probabilityError = reliability.probabilityError();
    double unbiasedError = reliability.timeError("unbiased passage time", unbiased);
    double biasedError = reliability.timeError("biased passage time", control.passage());
    double lambdaError = reliability.lambdaError(control);
    describeModel(crossings);
    summary
        .line("")
        .row("Target probability", Words.plusMinus(problem.targetProbability(), probabilityError))
        .row("Passage time, unbiased", units.describeTime(unbiased.time(), unbiasedError))
        .row(
            "Passage time, biased",
            units.describeTime(control.passage().time(), biasedError)
                + ", "
                + Words.number(unbiased.time() / control.passage().time())
                + " times faster")
        .put("target_probability", problem.targetProbability())
        .put("target_probability_error", probabilityError)
        .put("mfpt_unbiased", unbiased.time())
        .put("mfpt_unbiased_error", unbiasedError)
        .put("mfpt_biased", control.passage().time())
        .put("mfpt_biased_error", biasedError)
        .put("sigma", control.sigma())
        .put("lambda", control.lambda())
        .put("lambda_error", lambdaError);
    describeBias(control, table);
    summary.row(
        "sigma, lambda",
        Words.number(control.sigma())
            + " and "
            + Words.plusMinus(control.lambda(), lambdaError)
            + " per "
            + units.timeName());
    if (!estimate.diffusion().lags().isEmpty()) {
      notes.remark(
          "The errors are statistical. Times are those of diffusion in the CVs, and all-atom times"
              + " can differ from them by a factor of up to 3.");
    }
    ModelFile stored =
        new ModelFile(
            model,
            problem.target(),
            problem.start(),
            settings.label(),
            new ModelFile.Solution(
                settings.goal().cost(), problem.controlWeight(), control.sigma(), control.lambda()),
            unbiasedError / unbiased.time());
    PlumedScript script = new PlumedScript(estimate, stored, table, control.passage().time());
    summary.put("plumed_input_complete", script.isComplete());
    Surface surface = Surface.of(model.landscape(), model.kt(), energyErrors.get(), model.grid());
    Supplier<Chapter> chapter =
        Threads.ahead(
            () -> FitChapter.of(estimate, control, unbiased, energyErrors.get(), checksums.get()));
    String title = "Optimal bias toward " + problem.target().text();
    return Outcome.of(
        summary,
        notes,
        (folder, force) ->
            files(folder, stored, table, script, surface)
                .add(
                    folder.resolve(Report.FILE),
                    out -> Report.write(out, title, chapter.get(), summary))
                .writeFolder(folder, force));
  }

  private Control control(double sigma) {
    progress.report("solving for sigma = " + Words.number(sigma), 0.5);
    return Control.of(problem, sigma);
  }

  private Control inChosenBasis(Control onGrid, double unbiased) {
    String name = settings.basis().name();
    summary.put("basis", name);
    if (name.equals(Bases.GRID)) {
      return onGrid;
    }
    progress.report("fitting the " + name + " basis", 0.5);
    Basis basis = estimate.basis(settings.basis(), onGrid.sigma());
    Control control = settings.strength().follow(onGrid, problem, basis, unbiased);
    basis.describe(control.sigma() / problem.controlWeight(), summary, notes);
    Control reference = control.sigma() == onGrid.sigma() ? onGrid : control(control.sigma());
    if (Math.abs(Math.log(control.lambda() / reference.lambda())) > Math.log(TOLERATED_RATIO)) {
      notes.warn(
          "The "
              + name
              + " basis gives lambda = "
              + Words.number(control.lambda())
              + ", where the grid basis gives "
              + Words.number(reference.lambda())
              + ". It is too coarse for this phi, or has too few samples at the barrier. Prefer the"
              + " grid basis.");
    }
    double optimal = reference.passage().time();
    if (Math.abs(Math.log(control.passage().time() / optimal)) > Math.log(TOLERATED_RATIO)) {
      notes.warn(
          "The "
              + name
              + " basis gives a passage time of "
              + model.units().describeTime(control.passage().time())
              + ", where the grid basis gives "
              + model.units().describeTime(optimal)
              + " at the same sigma. Lambda hardly depends on phi where phi is tiny, so this basis"
              + " misses it there. Prefer the grid basis.");
    }
    return control;
  }

  private void describeModel(long crossings) {
    Grid grid = model.grid();
    DiffusionFit diffusion = estimate.diffusion();
    double[] mean =
        model.diffusion().meanDiagonal(problem.lattice().onGrid(problem.generator().mass()));
    double sampled = (double) problem.lattice().size() / grid.size();
    if (estimate.evidence() != null) {
      summary.row(
          "Sampled ground",
          Words.percent(sampled)
              + " of the box, "
              + Words.count(crossings, "crossing")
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
        .put("crossings", crossings)
        .put("sampled_fraction", sampled)
        .put("diffusion", mean)
        .put(
            "diffusion_lags",
            diffusion.lags().stream()
                .map(
                    lag ->
                        Json.object(
                            "lag", lag.lag() * diffusion.step(),
                            "diffusive", lag.diffusive(),
                            "lags",
                                Fields.of(lag.slopes().length, k -> (1 << k) * diffusion.step()),
                            "slopes", lag.slopes()))
                .toList());
  }

  private void describeBias(Control control, BiasTable table) {
    Grid grid = model.grid();
    double[] bias = problem.lattice().onStates(control.bias());
    double height = model.kt() * (Fields.max(bias) - Fields.min(bias));
    double[] forces = control.largestForces(problem);
    double occupancy = control.occupancy(problem);
    String energy = model.units().energyName();
    summary
        .row("Target share, biased", Words.number(occupancy))
        .row(
            "Largest bias",
            Words.number(height) + " " + energy + " (" + Words.number(height / model.kt()) + " kT)")
        .row(
            "Largest force",
            IntStream.range(0, forces.length)
                    .mapToObj(d -> Words.number(forces[d]) + " on " + grid.axis(d).name())
                    .collect(Collectors.joining(", "))
                + ", in "
                + energy
                + " per CV unit")
        .put("target_occupancy", occupancy)
        .put("largest_bias", height)
        .put("largest_force", forces)
        .put("bias_offset", table.lift());
  }

  private Outputs files(
      Path folder, ModelFile stored, BiasTable table, PlumedScript script, Surface surface) {
    Outputs outputs =
        new Outputs()
            .add(
                folder.resolve(ModelFile.BIAS_FILE),
                out -> GridFile.write(out, false, table.table(), settings.label() + ".bias"))
            .add(folder.resolve(ModelFile.MODEL_FILE), stored::write)
            .add(folder.resolve("summary.json"), out -> Json.write(out, summary.facts()));
    surface.addTo(outputs, folder.resolve("fes.dat"));
    script.addTo(outputs, folder);
    return outputs;
  }
}
