package org.optbias.internal.fes;

import java.util.List;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.model.Bootstrap;
import org.optbias.internal.model.Box;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.LandscapeFit;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.CvChoice;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.RunData;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Walker;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** Free-energy surfaces from reweighted samples, with every bias removed. */
final class WeightedSurfaces implements SurfaceSource {
  private static final double NOTABLE_DRIFT = 0.2;

  private final RunData run;
  private final double kt;
  private final Samples samples;
  private final Grid fine;
  private final Grid grid;
  private final List<Region> regions;
  private final List<double[]> shares;

  WeightedSurfaces(RunData run, FesSettings settings) {
    this.run = run;
    kt = run.kt();
    List<Walker> walkers = run.walkers(String.join(" ", settings.regions())::contains);
    List<Axis> axes = CvChoice.of(run, walkers, settings.regions(), Limits.MODEL_CVS, null);
    regions = settings.regions().stream().map(text -> new Region(text, axes)).toList();
    samples = Reweighting.of(run, walkers, axes, Reweighting.Purpose.SURFACE).samples();
    grid = settings.box().grid(samples);
    // The estimate has a grid of its own, so that coarse output bins do not blur it.
    fine = Box.OPEN.grid(samples);
    shares = regions.stream().map(region -> region.shares(fine)).toList();
    regions.forEach(region -> region.warnIfCut(fine, run.notes()));
  }

  @Override
  public Snapshot after(double share) {
    Samples part = share < 1 ? samples.opening(share) : samples;
    Landscape landscape = LandscapeFit.of(part, fine).landscape();
    Bootstrap bootstrap = new Bootstrap(part, landscape);
    Surface surface = Surface.of(landscape, kt, Fields.scaled(bootstrap.energyErrors(), kt), grid);
    double time =
        part.stretches().stream()
            .mapToDouble(stretch -> stretch.block().time()[stretch.to() - 1])
            .max()
            .orElseThrow();
    double[] mass = landscape.probabilities();
    if (regions.isEmpty()
        || (share < 1 && shares.stream().anyMatch(region -> Fields.dot(mass, region) == 0))) {
      return new Snapshot(time, surface, Double.NaN, Double.NaN);
    }
    double first = SurfaceSource.probability(mass, shares.get(0), regions.get(0));
    double second = SurfaceSource.probability(mass, shares.get(1), regions.get(1));
    Bootstrap.Spread spread =
        bootstrap.spread(
            Fields.of(
                mass.length,
                i -> mass[i] * (shares.get(0)[i] / first - shares.get(1)[i] / second)));
    if (share == 1 && Math.abs(spread.drift()) > NOTABLE_DRIFT) {
      run.notes()
          .doubt(
              "The free-energy difference still drifts: it changes by about "
                  + Words.number(Math.abs(spread.drift()), 2)
                  + " kT between the halves of the run. Its error bar is then too small. Run"
                  + " longer, or raise "
                  + Setting.SKIP
                  + ".");
    }
    return new Snapshot(time, surface, kt * Math.log(first / second), kt * spread.error());
  }

  @Override
  public Origin origin() {
    return new Origin(Kind.SAMPLES, samples.axes(), samples.count(), samples.effectiveCount());
  }
}
