package org.optbias.internal.fit;

import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.control.Problem;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Caveats;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;

/**
 * F and D with where they came from. They serve any target.
 *
 * @param model the dynamics
 * @param conditions the units, and the model's temperature
 * @param diffusion how D was found
 * @param energy makes a function that gives F / kT at any point, for one thread
 * @param evidence the samples behind it; null if the free energy was given
 * @param caveats what the user must be told
 */
public record EstimatedModel(
    Model model,
    Conditions conditions,
    DiffusionFit diffusion,
    Supplier<ToDoubleFunction<double[]>> energy,
    EstimatedProblem.@Nullable Evidence evidence,
    Caveats caveats) {
  /** A well whose curvature is above this, in kT per cell squared, is narrower than a cell. */
  private static final double UNRESOLVED = 1;

  /** The model of a run, a formula or a free-energy grid. */
  public static EstimatedModel of(RunSettings run, FitSettings settings) {
    settings.check();
    return run.potential() != null || run.surface() != null
        ? GivenModel.of(run, settings)
        : SampledModel.of(run, settings, false);
  }

  /**
   * The model of a run in the fewest CVs, with samples that hold every other printed column too.
   */
  public static EstimatedModel withAllColumns(RunSettings run, FitSettings settings) {
    settings.check();
    if (run.potential() != null
        || run.surface() != null
        || settings.dynamics().diffusion().length > 0
        || settings.dynamics().projections()) {
      throw new InputException(
          "columns are ranked by their steps, so give a run, without "
              + Setting.DIFFUSION
              + " or "
              + Setting.PROJECTIONS);
    }
    return SampledModel.of(run, settings, true);
  }

  /** The standard error of F, in energy units. A given free energy has no statistical error. */
  public double[] energyErrors() {
    return evidence == null
        ? new double[model.grid().size()]
        : Fields.scaled(evidence.bootstrap().get().energyErrors(), model.kt());
  }

  /** The problem of reaching a goal in this model. */
  public EstimatedProblem toward(Goal goal) {
    return toward(goal, new Notes(caveats));
  }

  EstimatedProblem toward(Goal goal, Notes notes) {
    Problem problem = goal.in(model, notes);
    checkResolution(notes);
    return new EstimatedProblem(problem, conditions, diffusion, energy.get(), evidence, notes);
  }

  /** Doubts a grid that is too coarse for the wells. */
  public void checkResolution(Notes notes) {
    if (model.landscape().curvature() > UNRESOLVED) {
      notes.doubt(
          "The wells are narrower than the model's cells, so its times are rough. Raise "
              + Setting.BINS
              + ", or narrow the box with "
              + Setting.RANGE
              + ".");
    }
  }
}
