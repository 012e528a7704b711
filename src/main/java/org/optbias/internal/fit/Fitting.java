package org.optbias.internal.fit;

import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.optbias.Measurement;
import org.optbias.internal.bases.Bases;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.Controls;
import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Threads;
import org.optbias.internal.support.Words;

/** Finds the optimal bias of the wanted strength, and its errors. */
public final class Fitting {
  /**
   * A basis is said to fall short if its passage time or lambda is off the grid's by more than this
   * factor.
   */
  private static final double TOLERATED_RATIO = 1.14;

  private final EstimatedProblem estimate;
  private final FitSettings settings;
  private final Progress progress;
  private final Problem problem;
  private final Controls controls;
  private final Notes notes;

  private Fitting(EstimatedProblem estimate, FitSettings settings, Progress progress) {
    this.estimate = estimate;
    this.settings = settings;
    this.progress = progress;
    problem = estimate.problem();
    controls = new Controls(problem);
    notes = estimate.notes();
  }

  /** Solves a problem. */
  public static FitResult of(EstimatedProblem estimate, FitSettings settings, Progress progress) {
    return new Fitting(estimate, settings, progress).solve();
  }

  private FitResult solve() {
    progress.stage("finding the bias", 0.9);
    PassageTimes.From unbiased = problem.passageTimes().from(problem.start());
    Reliability reliability = new Reliability(estimate);
    long crossings = reliability.crossings(unbiased);
    Supplier<DoubleFunction<TimeRange>> ranges =
        Threads.ahead(
            () ->
                TimeRange.byError(
                    problem.lattice(), estimate.diffusion(), estimate.evidence(), unbiased));
    TargetEdge.check(problem, notes);
    Control control = settings.strength().meet(problem, unbiased.time(), this::onGrid, notes);
    Basis.Description description = null;
    if (!settings.basis().name().equals(Bases.GRID)) {
      progress.report("fitting the " + settings.basis().name() + " basis", 0.5);
      Basis basis = estimate.basis(settings.basis(), control.sigma());
      Control onGrid = control;
      control = settings.strength().follow(onGrid, problem, basis, unbiased.time());
      description = basis.describe(control.sigma() / problem.controlWeight(), notes);
      compare(control, control.sigma() == onGrid.sigma() ? onGrid : onGrid(control.sigma()));
    }
    progress.stage("estimating the errors", 0.93);
    FitResult.Figures figures =
        new FitResult.Figures(
            new Measurement(problem.targetProbability(), reliability.probabilityError()),
            new Measurement(
                unbiased.time(), reliability.timeError("unbiased passage time", unbiased)),
            new Measurement(
                control.passage().time(),
                reliability.timeError("biased passage time", control.passage())),
            new Measurement(control.lambda(), reliability.lambdaError(control)));
    TimeRange range = ranges.get().apply(figures.unbiased().error() / unbiased.time());
    MissedMotion.check(range, estimate.evidence(), notes);
    return new FitResult(
        estimate,
        settings,
        control,
        description,
        unbiased,
        crossings,
        figures,
        range,
        notes.caveats());
  }

  private Control onGrid(double sigma) {
    progress.report("solving for sigma = " + Words.number(sigma), 0.5);
    return controls.at(sigma);
  }

  /** Warns where the chosen basis falls short of the grid's at the same sigma. */
  private void compare(Control control, Control reference) {
    String name = settings.basis().name();
    Units units = problem.model().units();
    if (Math.abs(Math.log(control.lambda() / reference.lambda())) > Math.log(TOLERATED_RATIO)) {
      notes.doubt(
          "The "
              + name
              + " basis gives lambda = "
              + Words.number(control.lambda())
              + ", where the grid basis gives "
              + Words.number(reference.lambda())
              + ". It is too coarse for this bias, or has too few samples at the barrier. Prefer"
              + " the grid basis.");
    }
    double optimal = reference.passage().time();
    if (Math.abs(Math.log(control.passage().time() / optimal)) > Math.log(TOLERATED_RATIO)) {
      notes.doubt(
          "The "
              + name
              + " basis gives a passage time of "
              + units.describeTime(control.passage().time())
              + ", where the grid basis gives "
              + units.describeTime(optimal)
              + " at the same sigma. Lambda hardly depends on the ground state where that is tiny,"
              + " so this basis misses it there. Prefer the grid basis.");
    }
  }
}
