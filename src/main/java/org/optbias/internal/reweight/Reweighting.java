package org.optbias.internal.reweight;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.table.Block;

/**
 * A run's samples with equilibrium weights.
 *
 * @param samples the samples
 * @param kept the static biases that stay in their distribution
 * @param walkers the trajectories that they come from
 * @param growth how their bias changed with time; null if it did not
 */
public record Reweighting(
    Samples samples, List<Kept> kept, List<Walker> walkers, @Nullable Growth growth) {

  /** One sample has no range, and so no grid. */
  private static final int FEWEST_SAMPLES = 2;

  /** Weights under biases that never changed. */
  public Reweighting(Samples samples, List<Kept> kept, List<Walker> walkers) {
    this(samples, kept, walkers, null);
  }

  /**
   * What the samples are for.
   *
   * @param keepRestraints whether walls and restraints stay, as in the system that a fit models
   * @param detailed whether each row's bias is kept, and rebuilt as precisely as is affordable
   * @param fromHills whether to rebuild the bias even where it is printed
   */
  public record Purpose(boolean keepRestraints, boolean detailed, boolean fromHills) {
    /** For a fit. */
    public static final Purpose MODEL = new Purpose(true, false, false);

    /** For a free-energy surface. */
    public static final Purpose SURFACE = new Purpose(false, false, false);
  }

  /**
   * A static bias that stays.
   *
   * @param label its label
   * @param action its definition, if the run's input is at hand
   */
  public record Kept(String label, @Nullable Action action) {}

  /** Reweights the trajectories and pools them. */
  public static Reweighting of(
      RunData run, List<Walker> walkers, List<Axis> axes, Purpose purpose) {
    Notes notes = run.notes();
    List<BiasColumns> biases =
        walkers.stream().map(walker -> new BiasColumns(run, walker)).toList();
    biases.forEach(own -> LostBiases.check(run, own));
    Pooling.doubtHamiltonians(run, walkers);
    boolean biased = biases.stream().anyMatch(own -> own.changes() || !own.fixed().isEmpty());
    double kt = biased ? run.kt() : run.conditions().kt();
    List<LogWeights> logWeights =
        walkers.stream()
            .map(walker -> new LogWeights(walker.table(), kt, purpose.detailed()))
            .toList();
    StaticBiases statics = new StaticBiases(run, biases);
    statics.sort(logWeights, purpose.keepRestraints());
    Skip skip = skip(run, biases);
    boolean exchange = Pooling.isBiasExchange(biases);
    Map<Block, Growth.Laid> hills = Growth.hills(biases, logWeights);
    int doubts = notes.doubts().size();
    if (exchange) {
      Pooling.averageBiases(biases, skip, statics.windows(), notes);
    } else {
      removeChanging(run, biases, logWeights, purpose);
    }
    boolean trusted = notes.doubts().size() == doubts;
    List<Stretch> stretches = new ArrayList<>();
    for (int w = 0; w < walkers.size(); w++) {
      List<Stretch> own = logWeights.get(w).stretches(w, Axis.names(axes), skip, notes);
      if (own.stream().mapToLong(Stretch::size).sum() < (walkers.size() > 1 ? 1 : FEWEST_SAMPLES)) {
        throw new InputException(
            walkers.get(w).file()
                + ": too few usable rows are left after skipping "
                + skip.describe(run.conditions().units())
                + "; lower "
                + Setting.SKIP
                + ", or check the file");
      }
      stretches.addAll(own);
    }
    Wham windows = Pooling.pool(biases, stretches, statics.windows(), kt, notes);
    boolean timed = walkers.stream().allMatch(walker -> walker.table().timed());
    Samples.Clock clock =
        exchange ? Samples.Clock.EXCHANGED : timed ? Samples.Clock.REAL : Samples.Clock.MISSING;
    Samples samples = new Samples(axes, stretches, clock, windows);
    CvChoice.warnIfAngle(samples, notes);
    statics.check(samples);
    if (exchange || !isChanging(run, biases)) {
      return new Reweighting(samples, statics.kept(), walkers);
    }
    List<String> names = run.biasedCvs().isEmpty() ? walkers.get(0).cvColumns() : run.biasedCvs();
    List<Axis> cvs =
        walkers.stream().allMatch(walker -> walker.table().hasAll(names))
            ? names.stream().map(run::axis).toList()
            : List.of();
    Growth growth =
        new Growth(
            cvs,
            run.biasedCvs().size(),
            run.settings().skip() != null,
            windows == null && trusted ? hills : Map.of());
    return new Reweighting(samples, statics.kept(), walkers, growth);
  }

  /** The same run with other samples, or other weights for them. */
  public Reweighting with(Samples others) {
    return new Reweighting(others, kept, walkers, growth);
  }

  private static boolean isChanging(RunData run, List<BiasColumns> biases) {
    return biases.stream().anyMatch(BiasColumns::changes)
        || (!run.opesTables().isEmpty() && run.settings().logWeight() == null);
  }

  private static Skip skip(RunData run, List<BiasColumns> biases) {
    String text = run.settings().skip();
    Units units = run.conditions().units();

    Skip skip =
        text != null
            ? Skip.parse(text, units)
            : isChanging(run, biases) ? Skip.FIRST_FIFTH : Skip.NOTHING;
    if (!skip.equals(Skip.NOTHING)) {
      run.notes()
          .remark(
              "The first "
                  + skip.describe(units)
                  + " of each trajectory is left out ("
                  + Setting.SKIP
                  + ").");
    }
    return skip;
  }

  private static void removeChanging(
      RunData run, List<BiasColumns> biases, List<LogWeights> logWeights, Purpose purpose) {
    GrowingBiases growing = new GrowingBiases(run, purpose);
    for (int w = 0; w < biases.size(); w++) {
      BiasColumns own = biases.get(w);
      LogWeights weights = logWeights.get(w);
      Optional.ofNullable(own.walker().logWeight()).ifPresent(weights::takeReadyMade);
      own.growing().forEach(bias -> growing.remove(own.walker(), bias, own.axes(), weights));
      own.quasiStatic().forEach(label -> weights.removeColumn(label + ".bias", run.notes()));
      if (purpose.fromHills() && own.growing().isEmpty()) {
        run.notes()
            .warn(
                own.quasiStatic().isEmpty()
                    ? Setting.FROM_HILLS
                        + " has no effect, because no hills act on "
                        + own.walker().file()
                        + "."
                    : "The printed bias is used in place of the kernels: OPES merges its kernels as"
                        + " it runs and KERNELS holds them unmerged, so its bias cannot be"
                        + " rebuilt from that file.");
      }
    }
    growing.finish();
  }
}
