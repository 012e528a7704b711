package org.optbias;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.optbias.internal.command.fit.FitJob;
import org.optbias.internal.fes.Surface;
import org.optbias.internal.fit.EstimatedModel;
import org.optbias.internal.fit.FitResult;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.fit.Fitting;
import org.optbias.internal.model.Model;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.Checksums;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Threads;

/**
 * The free energy and the diffusion tensor of a run. One model serves any number of targets, from
 * any thread, without reading the run again.
 *
 * <pre>{@code
 * DiffusionModel model = DiffusionModel.of(Run.of(folder));
 * for (String target : targets) {
 *   Fit fit = OptimalBias.toward(target).passageTime("10ps").fit(model);
 * }
 * }</pre>
 */
public final class DiffusionModel {
  private final EstimatedModel estimate;
  private final FitSettings settings;
  private final Supplier<Map<String, String>> checksums;
  private final Work work;

  DiffusionModel(RunSettings run, FitSettings settings, Work work) {
    this.settings = settings;
    this.work = work;
    checksums = Checksums.ahead(run);
    estimate = EstimatedModel.of(run, settings);
  }

  /**
   * Estimates a run's model with the default settings; {@link OptimalBias#model} takes others.
   *
   * @throws InputException if the files cannot be used
   */
  public static DiffusionModel of(Run run) {
    return OptimalBias.withoutGoal().model(run);
  }

  /** F, zero at its lowest. Off the sampled ground it rises to a plateau. */
  public Field freeEnergy() {
    Model model = estimate.model();
    return Field.of(
        Surface.of(model.landscape(), model.kt(), estimate.energyErrors(), model.grid()));
  }

  /** The entry of D for two CVs, counted from 0, in CV units squared per time. */
  public Field diffusion(int row, int column) {
    return Field.of(estimate.model(), row, column);
  }

  /** The thermal energy. */
  public double kt() {
    return estimate.model().kt();
  }

  /** The reasons to distrust the model, and the assumptions that it rests on. */
  public List<String> warnings() {
    return estimate.caveats().warnings();
  }

  /** Fits a bias as a job of its own. Of many such fits, few are written with their reports. */
  Fit fit(FitSettings wanted) {
    wanted.check();
    wanted.strength().check(estimate.model().units());
    FitSettings both = wanted.onModelOf(settings);
    return work.run(progress -> fit(both, progress, Threads::once));
  }

  Fit fit(FitSettings wanted, Progress progress, UnaryOperator<Supplier<Chapter>> report) {
    FitResult result = Fitting.of(estimate.toward(wanted.goal()), wanted, progress);
    progress.stage("tabulating the bias", 1);
    return new Fit(FitJob.written(result, checksums, report), result.figures());
  }
}
