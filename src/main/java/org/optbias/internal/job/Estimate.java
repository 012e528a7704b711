package org.optbias.internal.job;

import java.util.List;
import java.util.function.Supplier;
import org.optbias.InputException;
import org.optbias.internal.control.Problem;
import org.optbias.internal.model.Bootstrap;
import org.optbias.internal.model.Coverage;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.model.LandscapeFit;
import org.optbias.internal.model.Model;
import org.optbias.internal.reweight.CvChoice;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.RunData;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Walker;
import org.optbias.internal.space.Axis;
import org.optbias.internal.space.Fields;
import org.optbias.internal.space.Grid;
import org.optbias.internal.space.Region;
import org.optbias.internal.space.Units;
import org.optbias.internal.text.Limits;
import org.optbias.internal.text.Notes;
import org.optbias.internal.text.Words;

/**
 * A control problem as estimated from a run, with what is needed to judge it.
 *
 * @param run the run's files
 * @param weights its weighted samples
 * @param counts the number of samples at each node
 * @param diffusion how D was found
 * @param problem the model, the target and the start
 * @param bootstrap the blocks for error bars
 */
record Estimate(
    RunData run,
    Reweighting weights,
    double[] counts,
    DiffusionFit diffusion,
    Problem problem,
    Supplier<Bootstrap> bootstrap) {

  private static final int FEWEST_SAMPLES = 20;

  /** A well whose curvature is above this, in kT per cell squared, is narrower than a cell. */
  private static final double UNRESOLVED = 1;

  static Estimate of(RunData run, FitSettings settings) {
    Notes notes = run.notes();
    double kt = run.kt();
    List<Walker> walkers = run.walkers(settings.target()::contains);
    List<Axis> axes = CvChoice.of(run, walkers, List.of(settings.target()), Limits.MODEL_CVS);
    Region target = new Region(settings.target(), axes);
    Reweighting weights = Reweighting.of(run, walkers, axes, Reweighting.Purpose.MODEL);
    Samples samples = weights.samples();
    if (samples.count() < FEWEST_SAMPLES) {
      throw new InputException(
          "only "
              + Words.count(samples.count(), "sample")
              + " are left, too few for a model; give a longer run");
    }
    Grid grid = settings.box().grid(samples);
    Coverage.checkSize(samples, grid);
    Supplier<LandscapeFit> landscape = Threads.ahead(() -> LandscapeFit.of(samples, grid));
    Units units = run.conditions().units();
    DiffusionFit diffusion =
        settings.diffusion().length > 0
            ? DiffusionFit.given(grid, settings.diffusion())
            : DiffusionFit.of(samples, grid, units, notes);
    LandscapeFit fit = landscape.get();
    Supplier<Bootstrap> bootstrap = Threads.ahead(() -> new Bootstrap(samples, fit.landscape()));
    long outside = samples.count() - Math.round(Fields.sum(fit.counts()));
    if (outside > 0) {
      notes.warn(
          Words.count(outside, "sample")
              + " outside --min and --max left out; the model reflects at those ends.");
    }
    if (fit.landscape().curvature() > UNRESOLVED) {
      notes.warn(
          "The wells are narrower than the model's cells, so its times are rough. Raise --bins, or"
              + " narrow the box with --min and --max.");
    }
    Problem problem =
        new Problem(
            new Model(fit.landscape(), diffusion.diffusion(), kt, units),
            target,
            settings.start(),
            notes);
    return new Estimate(run, weights, fit.counts(), diffusion, problem, bootstrap);
  }

  Samples samples() {
    return weights.samples();
  }
}
