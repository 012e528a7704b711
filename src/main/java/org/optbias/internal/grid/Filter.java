package org.optbias.internal.grid;

import java.util.Arrays;
import org.optbias.internal.numerics.Fields;

/**
 * A separable, symmetric convolution on a grid. It wraps on periodic axes. Unless it is a {@link
 * #blur}, it reads zero beyond bounded ends, so a local mean is the ratio of two filtered fields.
 */
public final class Filter {

  /** In standard deviations; 0.05% of the weight lies beyond. */
  private static final double GAUSSIAN_REACH = 3.5;

  private final Grid grid;
  private final double[][] taps;
  private final boolean mirrored;

  /** A filter from its weights at distances 0, 1, 2, ... on each axis. */
  public Filter(Grid grid, double[][] taps) {
    this(grid, taps, false);
  }

  private Filter(Grid grid, double[][] taps, boolean mirrored) {
    this.mirrored = mirrored;
    this.grid = grid;
    this.taps = taps;
  }

  /** A Gaussian with a peak of 1 and the given standard deviations, in cells. */
  public static Filter gaussian(Grid grid, double[] widths) {
    double[][] taps = new double[grid.dimension()][];
    for (int d = 0; d < taps.length; d++) {
      double width = widths[d];
      taps[d] = new double[1 + (int) Math.min(GAUSSIAN_REACH * width, longestReach(grid, d))];
      Arrays.setAll(taps[d], k -> k == 0 ? 1 : Math.exp(-0.5 * k * k / (width * width)));
    }
    return new Filter(grid, taps);
  }

  /** A Gaussian average that mirrors the field at bounded ends, as diffusion between walls does. */
  public static Filter blur(Grid grid, double[] widths) {
    double[][] taps = gaussian(grid, widths).taps;
    Arrays.setAll(taps, d -> Fields.scaled(taps[d], 1 / (2 * Fields.sum(taps[d]) - 1)));
    return new Filter(grid, taps, true);
  }

  /** The plain sum over all nodes within the given number of cells on each axis. */
  public static Filter box(Grid grid, int[] reach) {
    double[][] taps = new double[grid.dimension()][];
    for (int d = 0; d < taps.length; d++) {
      taps[d] = new double[1 + Math.min(reach[d], longestReach(grid, d))];
      Arrays.fill(taps[d], 1);
    }
    return new Filter(grid, taps);
  }

  private static int longestReach(Grid grid, int d) {
    return grid.axis(d).periodic() ? (grid.nodes(d) - 1) / 2 : grid.nodes(d) - 1;
  }

  /** The sum of the squared weights over their sum: the variance of a filtered count per unit. */
  public double noiseGain() {
    double gain = 1;
    for (double[] line : taps) {
      double sum = line[0];
      double squares = line[0] * line[0];
      for (int k = 1; k < line.length; k++) {
        sum += 2 * line[k];
        squares += 2 * line[k] * line[k];
      }
      gain *= squares / sum;
    }
    return gain;
  }

  /** The filtered field. */
  public double[] apply(double[] field) {
    double[] result = field;
    for (int d = grid.dimension() - 1; d >= 0; d--) {
      result = alongSlowest(result, grid.nodes(d), grid.axis(d).periodic(), taps[d]);
    }
    return result;
  }

  /**
   * Filters along the slowest axis and makes it the fastest, so that one pass per axis restores the
   * layout. Slices are arrays of their own because the JIT vectorises only equal indices.
   */
  private double[] alongSlowest(double[] field, int n, boolean periodic, double[] taps) {
    int width = field.length / n;
    double[][] slices = new double[n][];
    for (int i = 0; i < n; i++) {
      slices[i] = Arrays.copyOfRange(field, i * width, (i + 1) * width);
    }
    double[] zero = new double[width];
    double[] sum = new double[width];
    double[] result = new double[field.length];
    for (int i = 0; i < n; i++) {
      Arrays.fill(sum, 0);
      addPair(sum, taps[0], slices[i], zero);
      for (int k = 1; k < taps.length; k++) {
        double[] below =
            i - k >= 0
                ? slices[i - k]
                : periodic ? slices[i - k + n] : mirrored ? slices[k - i] : zero;
        double[] above =
            i + k < n
                ? slices[i + k]
                : periodic ? slices[i + k - n] : mirrored ? slices[2 * n - 2 - i - k] : zero;
        addPair(sum, taps[k], below, above);
      }
      scatter(sum, result, i, n);
    }
    return result;
  }

  private static void addPair(double[] sum, double weight, double[] first, double[] second) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += weight * (first[j] + second[j]);
    }
  }

  private static void scatter(double[] values, double[] target, int start, int stride) {
    for (int j = 0; j < values.length; j++) {
      target[start + j * stride] = values[j];
    }
  }
}
