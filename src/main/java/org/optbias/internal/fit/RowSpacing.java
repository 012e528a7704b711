package org.optbias.internal.fit;

import java.util.List;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.model.LagChoice;
import org.optbias.internal.model.LandscapeFit;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** Doubts rows that are too far apart for their increments to show D. */
final class RowSpacing {
  /**
   * Half the mean squared step, in units of the squared width of the wells that the run felt. At 1
   * a well is forgotten within a row, and from about here on D comes out too low by a factor of 2.
   */
  private static final double LONGEST_STEP = 1.1;

  /** A CV whose M has this share of its final value after one row has no slow motion of its own. */
  private static final double SETTLED = 0.6;

  /** Doubling the lag doubles M in free diffusion, and less than this once a well holds it back. */
  private static final double BENT = 1.8;

  private RowSpacing() {}

  static void check(DiffusionFit diffusion, LandscapeFit fit, Units units, Notes notes) {
    List<LagChoice> lags = diffusion.lags();
    List<Integer> unresolved =
        IntStream.range(0, lags.size())
            .filter(d -> lags.get(d).saturated() || outruns(lags.get(d), fit, d))
            .boxed()
            .toList();
    List<String> coarse =
        unresolved.stream().map(d -> fit.landscape().grid().axis(d).name()).toList();
    if (coarse.isEmpty()) {
      return;
    }
    if (coarse.size() < lags.size()
        && unresolved.stream()
            .map(lags::get)
            .allMatch(lag -> lag.squares()[0] > SETTLED * Fields.max(lag.squares()))) {
      notes.remark(
          "Between two rows, "
              + Words.list(coarse)
              + " can cross its whole range. Its D is only a lower bound, but so fast a CV holds no"
              + " passage back.");
    } else {
      notes.doubt(
          "The rows are "
              + units.describeTime(diffusion.step())
              + " apart, too far for the motion of "
              + Words.list(coarse)
              + " to be diffusive at any lag. D is only a lower bound, so the model's times are"
              + " rough. Give "
              + Setting.DIFFUSION
              + ", or a run that prints more often.");
    }
  }

  /**
   * Rows over which a CV still coasts or spreads freely are close enough, however long their steps.
   */
  private static boolean outruns(LagChoice lag, LandscapeFit fit, int d) {
    return lag.coasting() == 0
        && lag.growth(1) < BENT
        && spansWells(lag, fit.landscape().grid(), fit.counts(), fit.visited(), d);
  }

  /**
   * Whether a step is as wide as the wells of a sampled density. Such rows cannot rule inertia out.
   */
  static boolean spansWells(LagChoice lag, Grid grid, double[] counts, double[] visited, int d) {
    return lag.squares()[0] / 2 * stiffness(grid, counts, visited, d) > LONGEST_STEP;
  }

  /**
   * The curvature of the Gaussian whose log density is as steep on average. Walls hardly add to it.
   */
  private static double stiffness(Grid grid, double[] counts, double[] visited, int d) {
    double sum = 0;
    for (int node = 0; node < grid.size(); node++) {
      int below = counts[node] > 0 ? grid.step(node, d, -1) : -1;
      int above = below >= 0 ? grid.step(node, d, 1) : -1;
      if (above >= 0) {
        double slope = (visited[above] - visited[below]) / (2 * grid.spacing(d));
        sum += counts[node] * Math.abs(slope);
      }
    }
    return Math.PI / 2 * Math.pow(sum / Fields.sum(counts), 2);
  }
}
