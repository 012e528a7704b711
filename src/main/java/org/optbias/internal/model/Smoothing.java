package org.optbias.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.optbias.internal.grid.Filter;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.numerics.Fields;

/**
 * Smoothers that choose their own width at every place. They go from wide Gaussian kernels to
 * narrow ones, and at each width correct the estimate only as far as its local misfit exceeds the
 * noise. So well-sampled detail is kept, barriers are not lowered, and thin ground stays smooth.
 */
final class Smoothing {
  /** The squared misfit, in variances of the noise, from which a correction starts. */
  private static final double THRESHOLD = 1.3;

  /** The same for local means, whose noise is itself estimated. */
  private static final double MEAN_THRESHOLD = 2;

  /** The same while a first guess has shown no clear misfit, so that noise does not spoil it. */
  private static final double TRUSTING_THRESHOLD = 4;

  /** In cells. A narrower kernel is a single node, and smooths nothing. */
  private static final double NARROWEST = 0.6;

  /** Each kernel then covers 40% of the last one's area, so no scale is passed over. */
  private static final double NARROWING = 1.6;

  /** Each pass takes out most of the misfit that the one before left. */
  private static final int PASSES = 3;

  /** Only kernels this narrow see where in its cell a sample lies. */
  private static final int REBINNED_LEVELS = 3;

  private final Grid grid;
  private final List<Filter> filters = new ArrayList<>();
  private final List<double[]> totals = new ArrayList<>();

  /** The count, the sum and the sum of squares of a quantity at each node. */
  record Moments(double[] count, double[] sum, double[] squares) {
    static Moments empty(int size) {
      return new Moments(new double[size], new double[size], new double[size]);
    }

    /** Bins one value at a stencil's point. */
    void add(Stencil stencil, double value) {
      for (int k = 0; k < stencil.size(); k++) {
        int node = stencil.node(k);
        double weight = stencil.weight(k);
        count[node] += weight;
        sum[node] += weight * value;
        squares[node] += weight * value * value;
      }
    }

    /** The moments of the quantity less a field. */
    Moments less(double[] field) {
      Moments result = new Moments(count, new double[count.length], new double[count.length]);
      for (int i = 0; i < count.length; i++) {
        result.sum[i] = sum[i] - count[i] * field[i];
        result.squares[i] = Math.max(0, squares[i] - field[i] * (sum[i] + result.sum[i]));
      }
      return result;
    }

    /** The moments of the quantity over the exponential of a field, less 1. */
    Moments over(double[] logField) {
      Moments result = new Moments(count, new double[count.length], new double[count.length]);
      for (int i = 0; i < count.length; i++) {
        double inverse = count[i] > 0 ? Math.exp(-logField[i]) : 0;
        result.sum[i] = sum[i] * inverse - count[i];
        result.squares[i] =
            Math.max(0, squares[i] * inverse * inverse - 2 * result.sum[i] - count[i]);
      }
      return result;
    }
  }

  /** Smoothers whose widths run from a share of each axis down to a floor in cells. */
  Smoothing(Grid grid, double widestShare, double[] floor) {
    this.grid = grid;
    double[] ones = Fields.of(grid.size(), node -> 1);
    double[] lowest = Fields.of(floor.length, d -> Math.max(floor[d], NARROWEST));
    double[] widths = Fields.of(floor.length, d -> Math.max(lowest[d], widestShare * grid.bins(d)));
    boolean narrower = true;
    while (narrower) {
      Filter filter = Filter.gaussian(grid, widths);
      filters.add(filter);
      totals.add(filter.apply(ones));
      narrower = false;
      for (int d = 0; d < widths.length; d++) {
        narrower |= widths[d] > 1.1 * lowest[d];
        widths[d] = Math.max(lowest[d], widths[d] / NARROWING);
      }
    }
  }

  /**
   * The local mean of a quantity.
   *
   * @param residuals gives the binned moments of the quantity less an estimate of its mean
   * @param prior how many samples' worth of trust the wider estimate has against a narrower one
   * @param dispersion how many samples count as one independent one
   */
  double[] mean(Function<double[], Moments> residuals, double prior, double dispersion) {
    return regress(residuals, false, prior, dispersion);
  }

  /** The logarithm of the local mean of a positive quantity. */
  double[] logMean(Moments moments, double prior, double dispersion) {
    return regress(moments::over, true, prior, dispersion);
  }

  private double[] regress(
      Function<double[], Moments> residuals, boolean logarithmic, double prior, double dispersion) {
    double[] estimate = new double[grid.size()];
    Moments first = residuals.apply(estimate);
    Moments binned = first;
    double[] base = estimate.clone();
    double total = Fields.sum(first.count());
    double overall = total > 0 ? Fields.sum(first.sum()) / total : 0;
    Arrays.fill(estimate, logarithmic ? Math.log1p(overall) : overall);
    boolean constant = !(Fields.sum(first.squares()) > (overall * overall + 1e-14) * total);
    for (int level = 0; level < filters.size() && !constant; level++) {
      Filter filter = filters.get(level);
      double[] weight = filter.apply(first.count());
      double noise = dispersion * filter.noiseGain();
      boolean changed = true;
      for (int pass = 0; pass < PASSES && changed; pass++) {
        // Binning again costs a pass over the samples, and matters only for the narrow kernels.
        if (logarithmic
            || (pass == 0 && level >= filters.size() - REBINNED_LEVELS)
            || (pass == PASSES - 1 && level == filters.size() - 1)) {
          binned = residuals.apply(estimate);
          base = estimate.clone();
        }
        Moments moments = binned.less(Fields.difference(estimate, base));
        double[] step = filter.apply(moments.sum());
        double[] misfit = filter.apply(moments.squares());
        for (int i = 0; i < step.length; i++) {
          misfit[i] =
              misfit[i] > 0 ? Math.min(step[i] * step[i] / misfit[i], weight[i]) / noise : 0;
          step[i] /= weight[i] + prior;
          step[i] = logarithmic ? Math.log1p(step[i]) : step[i];
        }
        changed = correct(estimate, step, misfit, level, MEAN_THRESHOLD);
      }
    }
    return estimate;
  }

  /**
   * Improves a guess of the log density of samples, in place.
   *
   * @param counts the samples, binned with hat functions
   * @param dispersion how many samples count as one independent one
   */
  void density(double[] logDensity, double[] counts, double dispersion) {
    // Binning with hats blurs by a variance of 1/6 cell squared, and so must the expectation.
    double[][] taps = new double[grid.dimension()][];
    Arrays.fill(taps, new double[] {10.0 / 12, 1.0 / 12});
    Filter blur = new Filter(grid, taps);
    double[] volumes = grid.volumes();
    double[] share = blur.apply(Fields.of(volumes.length, i -> 1));
    double[] exposure = Fields.of(volumes.length, i -> volumes[i] / share[i]);
    boolean trusted = true;
    for (int level = 0; level < filters.size(); level++) {
      Filter filter = filters.get(level);
      double[] observed = filter.apply(counts);
      double unit = dispersion * filter.noiseGain();
      boolean changed = true;
      for (int pass = 0; pass < PASSES && changed; pass++) {
        double[] step = filter.apply(Fields.product(blur.apply(Fields.exp(logDensity)), exposure));
        double[] misfit = new double[step.length];
        for (int i = 0; i < step.length; i++) {
          double gap = Math.sqrt(observed[i]) - Math.sqrt(step[i]);
          misfit[i] = 4 * gap * gap / unit;
          step[i] = Math.log((observed[i] + 0.5 * unit) / (step[i] + 0.5 * unit));
        }
        trusted &= Fields.dot(counts, misfit) < TRUSTING_THRESHOLD * Fields.sum(counts);
        changed =
            correct(logDensity, step, misfit, level, trusted ? TRUSTING_THRESHOLD : THRESHOLD);
      }
    }
  }

  /** Takes each step as far as the misfit around it warrants, and says whether any was taken. */
  private boolean correct(
      double[] estimate, double[] step, double[] misfit, int level, double threshold) {
    // Along one CV a kernel spans too few independent misfits to tell noise from signal.
    int wider = Math.max(0, level - (grid.dimension() == 1 ? 3 : 0));
    double[] around = filters.get(wider).apply(misfit);
    double[] total = totals.get(wider);
    boolean changed = false;
    for (int i = 0; i < estimate.length; i++) {
      double noiseShare = threshold * total[i] / around[i];
      if (noiseShare < 1) {
        estimate[i] += (1 - noiseShare * noiseShare) * step[i];
        changed = true;
      }
    }
    return changed;
  }
}
