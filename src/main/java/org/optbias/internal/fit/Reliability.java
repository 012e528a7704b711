package org.optbias.internal.fit;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.GroundState;
import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Model;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/** Error bars on a fit, and warnings where its samples cannot carry it. */
public final class Reliability {

  /** The start basin is where the passage time is still at least this share of the start's. */
  private static final double START_CORE = 0.8;

  private final EstimatedProblem estimate;
  private final Notes notes;
  private final EstimatedProblem.@Nullable Evidence evidence;
  private double leastError;

  public Reliability(EstimatedProblem estimate) {
    this.estimate = estimate;
    notes = estimate.notes();
    evidence = estimate.evidence();
  }

  /** The standard error of F, in energy units. A given free energy has no statistical error. */
  public double[] energyErrors() {
    Model model = estimate.problem().model();
    return evidence == null
        ? new double[model.grid().size()]
        : Fields.scaled(evidence.bootstrap().get().energyErrors(), model.kt());
  }

  public double probabilityError() {
    Problem problem = estimate.problem();
    double p = problem.targetProbability();
    double[] inside = problem.inTarget();
    double[] mass = problem.generator().mass();
    return p
        * relative(
            "target probability",
            problem.lattice().onGrid(Fields.of(mass.length, i -> mass[i] * (inside[i] / p - 1))),
            (1 - p) * leastError,
            0,
            notes);
  }

  public double timeError(String name, PassageTimes.From passage) {
    return passage.time() * relative(name, passage.sensitivity(), 0, 1, notes);
  }

  /** Nobody acts on lambda, so it raises no doubt that the probability and the times do not. */
  public double lambdaError(Control control) {
    Problem problem = estimate.problem();
    GroundState state = control.state();
    double[] sensitivity =
        Fields.scaled(
            state.sensitivity(
                problem.generator(), problem.cost(), control.sigma() / problem.controlWeight()),
            1 / state.lambda());
    double kinetic =
        Fields.sum(
                problem
                    .generator()
                    .dissipation(problem.generator().conductance(), state.phi(), state.phi()))
            / Fields.dot(problem.generator().mass(), Fields.product(state.phi(), state.phi()));
    return control.lambda()
        * relative(
            "value of lambda",
            problem.lattice().onGrid(sensitivity),
            0,
            kinetic / state.lambda(),
            new Notes());
  }

  /** The relative error from F and from D, given how the logarithm of a result depends on each. */
  private double relative(
      String name, double[] byDensity, double least, double byDiffusion, Notes doubts) {
    return evidence == null
        ? 0
        : Math.hypot(
            evidence.convergence().get().error(name, byDensity, least, doubts),
            byDiffusion * estimate.diffusion().relativeError());
  }

  /** Counts the crossings between the start basin and the target, and warns if they are few. */
  public long crossings(PassageTimes.From unbiased) {
    if (evidence == null) {
      return 0;
    }
    Samples samples = evidence.weights().samples();
    Problem problem = estimate.problem();
    Grid grid = problem.model().grid();
    long crossings = 0;
    long visits = 0;
    int side = 0;
    int walker = -1;
    for (Samples.Cursor sample = samples.cursor(); sample.next(); ) {
      side = sample.stretch().walker() == walker ? side : 0;
      walker = sample.stretch().walker();
      boolean inside = problem.target().contains(sample.point());
      int now =
          inside
              ? 1
              : unbiased.field()[grid.nearest(sample.point())] >= START_CORE * unbiased.time()
                  ? -1
                  : side;
      crossings += now * side < 0 ? 1 : 0;
      visits += inside ? 1 : 0;
      side = now;
    }
    if (visits == 0) {
      throw new InputException(
          "the target "
              + Words.quote(problem.target().text())
              + " was never sampled; run longer, or choose a target that the run visited");
    }
    int[] states = new int[grid.size()];
    Arrays.setAll(
        states,
        node ->
            problem.shares()[node] > 0
                ? 1
                : unbiased.field()[node] >= START_CORE * unbiased.time() ? 0 : -1);
    leastError =
        evidence
            .convergence()
            .get()
            .exchanges()
            .check("the start and the target", states, crossings, notes);
    evidence.checkBottleneck(grid, "the start and the target", unbiased, notes);
    return crossings;
  }
}
