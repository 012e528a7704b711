package org.optbias.internal.sampling;

import java.util.Arrays;
import java.util.List;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.model.Basins;
import org.optbias.internal.model.Coverage;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/**
 * Finds the opening part of a run in which the bias did not yet know every state. Until a well has
 * been found and filled, c(t) is normalised without it, and the weights count it as absent.
 */
final class Settling {
  /** Bins along an axis in one, two and three CVs: enough to tell wells apart, and no more. */
  private static final int[] BINS = {48, 28, 14};

  /** A dip of this many kT is a state; the noise of a plain histogram makes shallower ones. */
  private static final double DEPTH = 3;

  /** A state this many kT up holds too little to be worth the samples that waiting for it costs. */
  private static final double RELEVANT = 8;

  /** A state's core reaches this many kT above its lowest node. */
  private static final double CORE = 1.5;

  /** Nodes with fewer samples have no free energy worth comparing. */
  private static final double FEWEST_SAMPLES = 2;

  /** Beyond this share, too little would be left; the doubt on a late state then speaks. */
  private static final double LATEST = 0.75;

  /** Every state must still be seen this share of the run after the part that is left out. */
  private static final double STILL_SEEN = 0.1;

  /** Ample for so coarse a histogram. */
  private static final int SURVEYED = 200_000;

  private Settling() {}

  /** The opening share of the samples before every state was entered and left again. */
  static double share(Reweighting weights, Notes notes) {
    Landscape landscape = histogram(weights.samples());
    Grid grid = landscape.grid();
    List<Basins.Basin> wells =
        Basins.of(landscape, DEPTH).stream()
            .filter(well -> landscape.energy()[well.node()] < RELEVANT)
            .toList();
    int[] states = new int[grid.size()];
    Arrays.fill(states, -1);
    for (int k = 0; k < wells.size(); k++) {
      for (int node : Fields.members(Basins.core(landscape, wells.get(k), CORE))) {
        states[node] = k;
      }
    }
    Visits visits = Visits.of(weights, grid);
    double skipped = visits.skipped();
    double share = skipped;
    // No state may vanish with the part that is left out.
    double most =
        Math.min(
            LATEST,
            Fields.min(Fields.of(wells.size(), k -> visits.lastSeen(states, k))) - STILL_SEEN);
    int latest = -1;
    for (int k = 0; k < wells.size(); k++) {
      double left = Math.ceil(100 * visits.discovery(states, k).left()) / 100;
      if (left > share + 0.005 && left <= most) {
        share = left;
        latest = wells.get(k).node();
      }
    }
    if (latest < 0) {
      return 0;
    }
    notes.remark(
        "The state near "
            + grid.describe(grid.point(latest))
            + " is first found and left again after "
            + Words.percent(share)
            + " of the run, so all of that is left out.");
    return (share - skipped) / (1 - skipped);
  }

  private static Landscape histogram(Samples samples) {
    int[] bins = new int[samples.axes().size()];
    Arrays.fill(bins, BINS[bins.length - 1]);
    Grid grid = Grid.withBins(Coverage.box(samples), bins);
    double[] counts = new double[grid.size()];
    double[] mass = new double[grid.size()];
    Stencil hat = Stencil.linear(grid);
    for (Samples.Cursor sample = samples.cursor(SURVEYED); sample.next(); ) {
      hat.at(sample.point()).add(counts, 1);
      hat.add(mass, Math.exp(sample.logWeight()));
    }
    double lowest = -Math.log(Fields.max(mass));
    return new Landscape(
        grid,
        Fields.of(mass.length, node -> -Math.log(mass[node]) - lowest),
        Fields.where(mass.length, node -> counts[node] >= FEWEST_SAMPLES && mass[node] > 0));
  }
}
