package org.optbias.internal.model;

import org.optbias.InputException;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Setting;

/**
 * Estimates F from weighted samples without lowering its barriers.
 *
 * <p>The density is that of the samples themselves times the mean weight at each place. The weights
 * are steep but have little noise, and the samples' own density is noisy but flat, so the two are
 * smoothed apart. The mean weight is found in two steps: the mean log weight g(z), and then the
 * mean of what is left after dividing by exp(g). Tempered sampling makes the samples' log density
 * nearly a multiple of the log mean weight, which is its first guess.
 *
 * @param landscape the estimate
 * @param counts the number of samples at each node
 * @param visited the logarithm of the smoothed density of the samples themselves
 */
public record LandscapeFit(Landscape landscape, double[] counts, double[] visited) {

  /** The mean log weight has little noise, and all samples correct it afterwards. */
  private static final int GUIDE_SAMPLES = 50_000;

  /** For the same reason, a single sample already outvotes a wider estimate. */
  private static final double PRIOR_SAMPLES = 0.5;

  /** The widest kernel, as a share of an axis: about the size of a basin. */
  private static final double WIDEST = 0.12;

  /** Keeps one wild weight from overflowing; a sample this far above the guide is alone anyway. */
  private static final double LARGEST_EXPONENT = 100;

  /** Rows that stay longer in a cell are mostly those of a trapped stretch, and not the rule. */
  private static final double LARGEST_DISPERSION = 30;

  /**
   * Weights are heavy if, even at one place, they leave less than this share of effective samples.
   */
  private static final double HEAVY = 0.1;

  /** The narrowest kernel over heavy weights holds this many effective samples: 0.2 kT of noise. */
  private static final double EFFECTIVE_IN_KERNEL = 25;

  /** It spans no more than this share of an axis, so that one wild weight cannot blur all wells. */
  private static final double WIDEST_FLOOR = 0.05;

  /** Estimates F on a grid. Samples outside its box are left out. */
  public static LandscapeFit of(Samples samples, Grid grid) {
    Smoothing smoothing = new Smoothing(grid, WIDEST, new double[grid.dimension()]);
    double[] logWeight = guide(samples, grid, smoothing);
    Smoothing.Moments rest = bin(samples.cursor(), grid, logWeight, true);
    double[] counts = rest.count();
    if (!(Fields.sum(counts) > 0)) {
      throw new InputException(
          "no sample lies between " + Setting.RANGE + "; widen that box or leave it out");
    }
    double effective = Math.pow(Fields.sum(rest.sum()), 2) / Fields.sum(rest.squares());
    Smoothing ofWeights = smoothing;
    if (effective < HEAVY * Fields.sum(counts)) {
      // Where a few samples carry the mean weight, narrow kernels would find a well at each.
      double cells =
          Math.pow(EFFECTIVE_IN_KERNEL * grid.size() / effective, 1.0 / grid.dimension())
              / Math.sqrt(2 * Math.PI);
      ofWeights =
          new Smoothing(
              grid,
              WIDEST,
              Fields.of(grid.dimension(), d -> Math.min(cells, WIDEST_FLOOR * grid.bins(d))));
      logWeight = guide(samples, grid, ofWeights);
      rest = bin(samples.cursor(), grid, logWeight, true);
    }
    double dispersion = rowsPerVisit(samples, grid);
    Fields.add(logWeight, ofWeights.logMean(rest, PRIOR_SAMPLES, dispersion));
    boolean[] sampled = Coverage.sampled(grid, counts);
    double[] logDensity = tempered(grid, logWeight, counts, sampled);
    smoothing.density(logDensity, counts, dispersion);
    double[] energy = Fields.of(counts.length, node -> -logDensity[node]);
    Fields.add(energy, Fields.scaled(logWeight, -1));
    unsmooth(samples, grid, logWeight, energy, SharpWells.around(grid, energy, counts));
    return new LandscapeFit(Landscape.of(grid, energy, sampled), counts, logDensity);
  }

  /** Gives some nodes the energy of the plain weighted histogram. */
  private static void unsmooth(
      Samples samples, Grid grid, double[] logWeight, double[] energy, boolean[] chosen) {
    int[] nodes = Fields.members(chosen);
    if (nodes.length > 0) {
      double level = Fields.max(Fields.of(nodes.length, k -> logWeight[nodes[k]]));
      double[] mass = bin(samples.cursor(), grid, Fields.of(grid.size(), i -> level), true).sum();
      double[] volumes = grid.volumes();
      for (int node : nodes) {
        energy[node] = -level - Math.log(mass[node] / volumes[node]);
      }
    }
  }

  /** The local mean of the log weight. */
  private static double[] guide(Samples samples, Grid grid, Smoothing smoothing) {
    return smoothing.mean(
        field -> bin(samples.cursor(GUIDE_SAMPLES), grid, field, false), PRIOR_SAMPLES, 1);
  }

  /** Bins the log weights less a field, or their exponentials. The field is read at each sample. */
  private static Smoothing.Moments bin(
      Samples.Cursor sample, Grid grid, double[] field, boolean exponential) {
    Smoothing.Moments moments = Smoothing.Moments.empty(grid.size());
    Stencil hat = Stencil.linear(grid);
    Stencil cubic = Stencil.cubic(grid);
    while (sample.next()) {
      if (grid.contains(sample.point())) {
        double residual =
            Math.max(sample.logWeight(), -2 * Landscape.CEILING)
                - cubic.at(sample.point()).read(field);
        moments.add(
            hat.at(sample.point()),
            exponential ? Math.exp(Math.min(residual, LARGEST_EXPONENT)) : residual);
      }
    }
    return moments;
  }

  /** How many rows in a row stay in one cell, and so are not independent draws. */
  private static double rowsPerVisit(Samples samples, Grid grid) {
    int rows = 0;
    int visits = 0;
    int cell = -1;
    for (Samples.Cursor sample = samples.cursor(); rows < GUIDE_SAMPLES && sample.next(); rows++) {
      int next = grid.nearest(sample.point());
      visits += next == cell ? 0 : 1;
      cell = next;
    }
    return Math.min(LARGEST_DISPERSION, (double) rows / visits);
  }

  /** The most likely log density of the form a g(z) + b, on the sampled ground. */
  private static double[] tempered(Grid grid, double[] guide, double[] mass, boolean[] sampled) {
    int[] nodes = Fields.members(sampled);
    double[] volumes = grid.volumes();
    double total = Fields.sum(mass);
    double mean = Fields.dot(mass, guide) / total;
    double[] g = Fields.of(nodes.length, k -> guide[nodes[k]] - mean);
    double[] logVolume = Fields.of(nodes.length, k -> Math.log(volumes[nodes[k]]));
    double range = Fields.max(g) - Fields.min(g);
    double slope = 0;
    for (int i = 0; i < 50 && range > 1e-6; i++) {
      double a = slope;
      double[] exponents = Fields.of(g.length, k -> a * g[k] + logVolume[k]);
      double norm = Fields.logSumExp(exponents);
      double[] tilted = Fields.of(g.length, k -> Math.exp(exponents[k] - norm) * g[k]);
      double first = Fields.sum(tilted);
      double step = -first / (Fields.dot(tilted, g) - first * first + 1e-12 * range * range);
      slope += Math.max(-8, Math.min(8, step * range)) / range;
      if (Math.abs(step * range) < 1e-9) {
        break;
      }
    }
    double a = slope;
    double norm =
        Fields.logSumExp(Fields.of(g.length, k -> a * g[k] + logVolume[k])) - Math.log(total);
    double highest = Fields.max(Fields.of(g.length, k -> a * g[k]));
    return Fields.of(guide.length, i -> Math.min(a * (guide[i] - mean), highest) - norm);
  }
}
