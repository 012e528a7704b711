package org.optbias.internal.fit;

import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.PlumedTableReader;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Coverage;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.model.LandscapeFit;
import org.optbias.internal.model.Model;
import org.optbias.internal.model.ProjectedDiffusion;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.read.FileKind;
import org.optbias.internal.reweight.CvChoice;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.RunData;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Stretch;
import org.optbias.internal.reweight.Walker;
import org.optbias.internal.sampling.Convergence;
import org.optbias.internal.sampling.Equilibrium;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Threads;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;

/** Estimates a model from a run. */
final class SampledModel {

  /** Fewer cannot show two wells and a barrier. */
  private static final int FEWEST_SAMPLES = 20;

  /** Another temperature has collapsed the weights if it leaves less than this share of them. */
  private static final double COLLAPSED = 0.02;

  /** With fewer, the weights alone leave an error of a seventh of kT on an even split. */
  private static final int FEW_EFFECTIVE = 200;

  private SampledModel() {}

  static EstimatedModel of(RunSettings files, FitSettings settings, boolean allColumns) {
    Notes notes = new Notes();
    files.progress().stage("reading the run", 0.35);
    RunData run = new RunData(files, notes);
    Conditions conditions = run.conditions();
    settings.strength().check(conditions.units());
    double runKt = run.kt();
    FitSettings.Dynamics dynamics = settings.dynamics();
    String energy = dynamics.energy();
    List<String> texts = settings.goal().conditions();
    List<Walker> walkers =
        run.walkers(
            name -> allColumns || name.equals(energy) || String.join(" ", texts).contains(name));
    List<Axis> axes =
        allColumns
            ? CvChoice.fewest(run, walkers, texts, Limits.MODEL_CVS)
            : CvChoice.of(run, walkers, texts, Limits.MODEL_CVS, energy);
    files.progress().stage("removing the biases", 0.45);
    Equilibrium weights =
        Equilibrium.of(Reweighting.of(run, walkers, axes, Reweighting.Purpose.MODEL), runKt, notes);
    if (energy != null) {
      conditions =
          new Conditions(
              conditions.units(),
              dynamics.temperature() * conditions.units().boltzmann(),
              Setting.TO_TEMPERATURE.toString(),
              conditions.timestep());
      weights =
          Equilibrium.given(
              atTemperature(weights.weights(), energy, 1 / runKt - 1 / conditions.kt(), notes));
    }
    Samples samples = weights.weights().samples();
    double kt = conditions.kt();
    files.progress().stage("estimating F and D", 0.7);
    return of(
        weights,
        conditions,
        settings,
        notes,
        run::axis,
        grid -> diffusion(run, samples, grid, dynamics, kt));
  }

  /** The model of weighted samples. The estimator gives D unless the settings do. */
  static EstimatedModel of(
      Equilibrium equilibrium,
      Conditions conditions,
      FitSettings settings,
      Notes notes,
      Function<String, Axis> axes,
      Function<Grid, DiffusionFit> estimator) {
    Reweighting weights = equilibrium.weights();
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
    double[] given = settings.dynamics().diffusion();
    DiffusionFit diffusion =
        given.length > 0 ? DiffusionFit.given(grid, given) : estimator.apply(grid);
    LandscapeFit fit = landscape.get();
    Supplier<Convergence> convergence =
        Threads.ahead(() -> new Convergence(equilibrium, fit.landscape()));
    RowSpacing.check(diffusion, fit, conditions.units(), notes);
    long outside = samples.count() - Math.round(Fields.sum(fit.counts()));
    if (outside > 0) {
      notes.warn(
          Words.count(outside, "sample")
              + " outside "
              + Setting.RANGE
              + " left out; the model reflects at those ends.");
    }
    return new EstimatedModel(
        new Model(fit.landscape(), diffusion.diffusion(), conditions.kt(), conditions.units()),
        conditions,
        diffusion,
        () -> EstimatedProblem.interpolated(fit.landscape()),
        new EstimatedProblem.Evidence(weights, fit.counts(), fit.visited(), axes, convergence),
        notes.caveats());
  }

  private static DiffusionFit diffusion(
      RunData run, Samples samples, Grid grid, FitSettings.Dynamics dynamics, double kt) {

    if (!dynamics.projections()) {
      run.reader().doubtDynamics();
      // At a fixed friction, D is proportional to the temperature.
      return DiffusionFit.of(samples, grid, dynamics.lag(), run.conditions().units(), run.notes())
          .scaled(kt / run.kt());
    }
    List<Path> files = run.files().of(FileKind.PROJECTIONS);
    if (files.isEmpty()) {
      throw new InputException(
          Setting.PROJECTIONS
              + " needs the output of PLUMED's DUMPPROJECTIONS among the run's files");
    }
    run.notes()
        .warn(
            "D is kT times the mean product of the CVs' gradients in "
                + files.get(0)
                + ", as in the paper. Sigma, lambda"
                + " and every time are then without the friction, and not in real time.");
    return ProjectedDiffusion.of(
        samples, grid, PlumedTableReader.read(files.get(0), run.notes()), kt);
  }

  /** Multiplies each weight by exp(factor E). */
  private static Reweighting atTemperature(
      Reweighting weights, String energy, double factor, Notes notes) {
    Samples before = weights.samples();
    if (!weights.kept().isEmpty() || before.windows().isPresent()) {
      throw new InputException(
          Setting.TO_TEMPERATURE
              + " cannot follow umbrella windows or a static bias that stays; remove such a bias"
              + " with "
              + Setting.REMOVE_BIAS);
    }
    IdentityHashMap<Block, double[]> logWeights = new IdentityHashMap<>();
    for (Stretch stretch : before.stretches()) {
      if (!stretch.block().has(energy)) {
        throw new InputException(
            Setting.ENERGY
                + " names "
                + Words.quote(energy)
                + ", but the columns are "
                + Words.list(stretch.block().fields()));
      }
      double[] column = stretch.block().column(energy);
      double[] logWeight =
          logWeights.computeIfAbsent(stretch.block(), block -> stretch.logWeight().clone());
      for (int row = stretch.from(); row < stretch.to(); row++) {
        if (!Double.isFinite(column[row])) {
          throw new InputException(
              "the column "
                  + energy
                  + " is not finite at time "
                  + stretch.block().time()[row]
                  + "; remove that row");
        }
        logWeight[row] += factor * column[row];
      }
    }
    Samples after = before.weighted(logWeights, before.response().orElse(null));
    String counts =
        "from " + Math.round(before.effectiveCount()) + " to " + Math.round(after.effectiveCount());
    if (after.effectiveCount() < Math.max(FEW_EFFECTIVE, COLLAPSED * before.effectiveCount())) {
      notes.doubt(
          "The change of temperature collapses the effective samples "
              + counts
              + ", so the result is unreliable. Choose a temperature nearer to the run's.");
    } else {
      notes.remark("The change of temperature takes the effective samples " + counts + ".");
    }
    return weights.with(after);
  }
}
