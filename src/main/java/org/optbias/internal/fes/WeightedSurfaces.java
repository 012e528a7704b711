package org.optbias.internal.fes;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.Measurement;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.model.Box;
import org.optbias.internal.model.Coverage;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.LandscapeFit;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.CvChoice;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.RunData;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Walker;
import org.optbias.internal.sampling.Convergence;
import org.optbias.internal.sampling.Equilibrium;
import org.optbias.internal.sampling.Exchanges;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;

/** Free-energy surfaces from reweighted samples, with every bias removed. */
final class WeightedSurfaces implements SurfaceSource {

  private final RunData run;
  private final double kt;

  private final Equilibrium whole;
  private final Samples samples;
  private final Grid fine;
  private final Grid grid;
  private final List<Region> regions;
  private final Exchanges.@Nullable Pair pair;

  WeightedSurfaces(RunData run, FesSettings settings) {
    this.run = run;
    kt = run.kt();
    List<Walker> walkers = run.walkers(String.join(" ", settings.regions())::contains);
    List<Axis> axes = CvChoice.of(run, walkers, settings.regions(), Limits.MODEL_CVS, null);
    regions = settings.regions().stream().map(text -> new Region(text, axes)).toList();
    whole =
        Equilibrium.of(
            Reweighting.of(run, walkers, axes, Reweighting.Purpose.SURFACE), kt, run.notes());
    samples = whole.weights().samples();
    grid = settings.box().grid(samples);
    // The estimate has a grid of its own, so that coarse output bins do not blur it.
    fine = Box.OPEN.grid(samples);
    pair = regions.isEmpty() ? null : SurfaceSource.pair(regions, fine);
    regions.forEach(region -> region.warnIfCut(fine, run.notes()));
  }

  @Override
  public Snapshot after(double share) {
    Equilibrium opening =
        share < 1
            ? Equilibrium.integrated(whole.weights().with(samples.between(0, share)), kt)
            : whole;
    Samples part = opening.weights().samples();
    Landscape landscape = LandscapeFit.of(part, fine).landscape();
    Convergence convergence = new Convergence(opening, landscape);
    Surface surface =
        Surface.of(landscape, kt, Fields.scaled(convergence.bootstrap().energyErrors(), kt), grid);
    double time =
        part.stretches().stream()
            .mapToDouble(stretch -> stretch.block().time()[stretch.to() - 1])
            .max()
            .orElseThrow();
    Notes notes = share < 1 ? new Notes() : run.notes();
    double[] mass = landscape.probabilities();
    if (pair == null && share == 1) {
      convergence.checkWells(notes);
    }
    if (pair == null
        || (share < 1
            && Math.min(Fields.dot(mass, pair.first()), Fields.dot(mass, pair.second())) == 0)) {
      return new Snapshot(time, surface, Double.NaN, Double.NaN);
    }
    SurfaceSource.probability(mass, pair.first(), regions.get(0));
    SurfaceSource.probability(mass, pair.second(), regions.get(1));
    Measurement difference = convergence.difference(pair, notes);
    return new Snapshot(time, surface, kt * difference.value(), kt * difference.error());
  }

  @Override
  public double[] counts() {
    return Coverage.counts(samples.cursor(), grid);
  }

  @Override
  public Origin origin() {
    return new Origin(Kind.SAMPLES, samples.axes(), samples.count(), samples.effectiveCount());
  }
}
