package org.optbias.internal.passage;

import org.jspecify.annotations.Nullable;
import org.optbias.internal.dynamics.Langevin;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;

/**
 * A simulation that is ready to run.
 *
 * @param fit the fit, with the start of the passages
 * @param grid the bias; null for none
 * @param model the model under it
 * @param dynamics its Langevin dynamics
 * @param horizon the time at which a trajectory is censored
 * @param settings what the user asked for
 */
public record SimulationPlan(
    ModelFile fit,
    @Nullable BiasGrid grid,
    BiasedModel model,
    Langevin dynamics,
    double horizon,
    SimulateSettings settings) {
  /** A trajectory is censored at this many mean passage times, unless the user says when. */
  private static final double HORIZON = 50;

  /** Chooses whatever the settings leave open. */
  public static SimulationPlan of(
      ModelFile stored, @Nullable BiasGrid grid, SimulateSettings settings, Notes notes) {
    ModelFile fit = settings.start().length == 0 ? stored : stored.startingAt(settings.start());
    Units units = fit.model().units();
    BiasedModel model = BiasedModel.of(fit, grid, notes);
    Langevin dynamics =
        Langevin.of(
            model.problem(),
            model.bias(),
            model.passage(),
            units.span(Setting.TIME_STEP.toString(), settings.step(), Double.NaN));
    double horizon =
        units.span(
            Setting.MAX_TIME.toString(),
            settings.horizon(),
            HORIZON * Math.max(model.passage().time(), model.problem().diffusionTime()));
    return new SimulationPlan(fit, grid, model, dynamics, horizon, settings);
  }

  /** The mean passage time by the backward equation. */
  public double exactTime() {
    return model.passage().time();
  }

  /** About how many steps all passages take. */
  public double steps() {
    return settings.trajectories() * Math.min(exactTime(), horizon) / dynamics.step();
  }

  /** The equilibrium probability of the target under the bias. */
  public double exactOccupancy() {
    return Fields.dot(model.problem().biased(model.bias()).mass(), model.problem().inTarget());
  }
}
