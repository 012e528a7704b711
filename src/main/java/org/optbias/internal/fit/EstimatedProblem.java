package org.optbias.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.Measurement;
import org.optbias.internal.bases.Bases;
import org.optbias.internal.bases.BasisInput;
import org.optbias.internal.bases.BasisSettings;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Filter;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.model.Bootstrap;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.sampling.Convergence;
import org.optbias.internal.sampling.Equilibrium;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/**
 * A control problem, with where it came from.
 *
 * @param problem the model, the target and the start
 * @param conditions the units, and the model's temperature
 * @param diffusion how D was found
 * @param energy F / kT at any point
 * @param evidence the samples behind it; null if the free energy was given
 * @param notes what the user must be told
 */
public record EstimatedProblem(
    Problem problem,
    Conditions conditions,
    DiffusionFit diffusion,
    ToDoubleFunction<double[]> energy,
    @Nullable Evidence evidence,
    Notes notes) {

  /**
   * The samples behind a model.
   *
   * @param weights the weighted samples
   * @param counts the number of samples at each node
   * @param visited the logarithm of their smoothed density, without the weights
   * @param axes gives any printed column with its period
   * @param convergence gives errors and doubts
   */
  public record Evidence(
      Reweighting weights,
      double[] counts,
      double[] visited,
      Function<String, Axis> axes,
      Supplier<Convergence> convergence) {
    /** The columns that every trajectory prints, besides the model's CVs. */
    public List<String> otherColumns() {
      List<String> others = new ArrayList<>();
      weights.walkers().stream().limit(1).forEach(walker -> others.addAll(walker.printedCvs()));
      weights.walkers().forEach(walker -> others.retainAll(walker.printedCvs()));
      others.removeAll(Axis.names(weights.samples().axes()));
      return others;
    }

    /** The blocks for error bars. */
    public Supplier<Bootstrap> bootstrap() {
      return () -> convergence.get().bootstrap();
    }

    /** Doubts a passage between two states if much of what holds it back lies off the samples. */
    public void checkBottleneck(Grid grid, String between, PassageTimes.From passage, Notes notes) {
      double[] near =
          Filter.box(grid, IntStream.range(0, grid.dimension()).map(d -> 1).toArray())
              .apply(counts);
      double blind =
          Fields.dot(passage.resistance(), Fields.of(near.length, node -> near[node] < 1 ? 1 : 0));
      if (blind > 0.25) {
        notes.doubt(
            Words.percent(blind)
                + " of the bottleneck between "
                + between
                + " has no samples, so the barrier is a guess there and the unbiased passage time"
                + " may be far too short. Run longer.");
      }
    }
  }

  /** The problem for a run, a formula or a free-energy grid. */
  public static EstimatedProblem of(RunSettings run, FitSettings settings) {
    return EstimatedModel.of(run, settings).toward(settings.goal());
  }

  /** The problem for samples that are already weighted. */
  public static EstimatedProblem of(
      Reweighting weights, Conditions conditions, FitSettings settings, Notes notes) {
    return SampledModel.of(
            Equilibrium.given(weights),
            conditions,
            settings,
            notes,
            Axis::open,
            grid ->
                DiffusionFit.of(
                    weights.samples(), grid, settings.dynamics().lag(), conditions.units(), notes))
        .toward(settings.goal(), notes);
  }

  /** A landscape's F / kT between its nodes. For one thread. */
  public static ToDoubleFunction<double[]> interpolated(Landscape landscape) {
    Stencil cubic = Stencil.cubic(landscape.grid());
    return point -> cubic.at(point).read(landscape.energy());
  }

  /** The chosen basis, with its size cross-validated at one sigma. */
  public Basis basis(BasisSettings settings, double sigma) {
    Samples samples = evidence == null ? null : evidence.weights().samples();
    return Bases.named(settings.name())
        .apply(new BasisInput(problem, samples, energy, sigma / problem.controlWeight(), settings));
  }

  /** Where the real system's time for a passage lies, given the model's with its error. */
  public TimeRange range(PassageTimes.From passage, Measurement time) {
    return TimeRange.of(
        problem.lattice(), diffusion, evidence, passage, time.error() / time.value());
  }

  /** The same problem, with other notes to add to. */
  public EstimatedProblem withNotes(Notes others) {
    return new EstimatedProblem(problem, conditions, diffusion, energy, evidence, others);
  }
}
