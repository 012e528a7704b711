package org.optbias.internal.hills;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;

/**
 * The rows of a HILLS file, by column.
 *
 * @param file where they were read
 * @param axes the biased CVs
 * @param time when each hill was laid
 * @param centres for each CV, the centres
 * @param widths for each CV the standard deviations, or for adaptive hills the lower Cholesky
 *     factor of the covariance, row by row
 * @param height the stored heights, which in a tempered run are g / (g - 1) times the bias added
 * @param biasFactor the stored bias factors g
 * @param clock the wall-clock seconds of file-based walkers; empty otherwise
 * @param shape each hill's {@link Shape}, by its code
 * @param starts the first hill of each part; a restart begins a new one
 * @param low the lower end of INTERVAL, or negative infinity
 * @param high the upper end of INTERVAL, or infinity
 * @param deposition what the file does not say about how they acted
 */
public record Hills(
    Path file,
    List<Axis> axes,
    double[] time,
    double[][] centres,
    double[][] widths,
    double[] height,
    double[] biasFactor,
    double[] clock,
    double[] shape,
    int[] starts,
    double low,
    double high,
    Deposition deposition) {

  /** Hills that acted as their file has them. */
  public Hills(
      Path file,
      List<Axis> axes,
      double[] time,
      double[][] centres,
      double[][] widths,
      double[] height,
      double[] biasFactor,
      double[] clock,
      double[] shape,
      int[] starts,
      double low,
      double high) {
    this(
        file,
        axes,
        time,
        centres,
        widths,
        height,
        biasFactor,
        clock,
        shape,
        starts,
        low,
        high,
        Deposition.PLAIN);
  }

  private Hills with(double[] heights, Deposition laid) {
    return with(heights, biasFactor, laid);
  }

  private Hills with(double[] heights, double[] factors, Deposition laid) {
    return new Hills(
        file, axes, time, centres, widths, heights, factors, clock, shape, starts, low, high, laid);
  }

  /** The hills as a run with this grid applied them. Only adaptive ones differ. */
  Hills summedOn(@Nullable Grid grid) {
    return grid == null || !adaptive()
        ? this
        : with(
            height,
            new Deposition(new Clipping(this, grid), deposition.start(), deposition.rescaled()));
  }

  /** The hills on top of an earlier bias, or of none. */
  public Hills startingFrom(@Nullable Tabulated start) {
    return with(height, new Deposition(deposition.clipping(), start, deposition.rescaled()));
  }

  /** The hills with their heights multiplied by g / (g - 1), or divided by it if they had been. */
  public Hills withOtherScale() {
    double power = deposition.rescaled() ? 1 : -1;
    return with(
        Fields.of(size(), hill -> height[hill] * Math.pow(share(hill), power)),
        new Deposition(deposition.clipping(), deposition.start(), !deposition.rescaled()));
  }

  /** The hills as an action with another bias factor reads them. */
  public Hills withBiasFactor(double factor) {
    return with(height, Fields.of(size(), hill -> factor), deposition);
  }

  /** The share of a hill's stored height that was added to the bias. */
  public double share(int hill) {
    return biasFactor[hill] > 1 ? 1 - 1 / biasFactor[hill] : 1;
  }

  public int size() {
    return time.length;
  }

  public List<String> names() {
    return Axis.names(axes);
  }

  /** Whether the hills have a full covariance. In one CV that makes no difference. */
  public boolean adaptive() {
    return widths.length > centres.length;
  }

  Shape shapeOf(int hill) {
    return Shape.ofCode(shape[hill]);
  }

  /** The standard deviation of a hill along an axis. */
  public double spread(int hill, int d) {
    if (!adaptive()) {
      return widths[d][hill];
    }
    double variance = 0;
    for (int column = 0; column <= d; column++) {
      double entry = widths[d * (d + 1) / 2 + column][hill];
      variance += entry * entry;
    }
    return Math.sqrt(variance);
  }

  /** The covariance of an adaptive hill. */
  double[][] covariance(int hill) {
    double[][] lower =
        Matrices.of(
            centres.length,
            (row, column) -> column > row ? 0 : widths[row * (row + 1) / 2 + column][hill]);
    return Matrices.product(lower, Matrices.transposed(lower));
  }

  /** The narrowest extent of a hill along an axis: its width with the other CVs held fixed. */
  double slice(int hill, int d) {
    double[] unit = new double[centres.length];
    unit[d] = 1;
    return adaptive() ? 1 / Math.sqrt(2 * whiten(hill, unit)) : widths[d][hill];
  }

  /**
   * The exponent q of a hill at a point, by the nearest image; any value from the cutoff on if the
   * point is out of reach. The scratch array receives the displacement in units of the width.
   */
  double exponent(int hill, double[] point, double[] scratch) {
    double q = 0;
    for (int d = 0; d < point.length && q < Shape.CUTOFF; d++) {
      scratch[d] = axes.get(d).difference(centres[d][hill], point[d]);
      if (!adaptive()) {
        scratch[d] /= widths[d][hill];
        q += 0.5 * scratch[d] * scratch[d];
      }
    }
    return adaptive() ? whiten(hill, scratch) : q;
  }

  /** Solves L y = displacement in place, and returns half the squared length of y. */
  private double whiten(int hill, double[] displacement) {
    double q = 0;
    int entry = 0;
    for (int row = 0; row < displacement.length; row++) {
      for (int column = 0; column < row; column++) {
        displacement[row] -= widths[entry++][hill] * displacement[column];
      }
      displacement[row] /= widths[entry++][hill];
      q += 0.5 * displacement[row] * displacement[row];
    }
    return q;
  }

  /** Turns the scratch array of {@link #exponent} into the gradient of q, in place. */
  void exponentGradient(int hill, double[] scratch) {
    for (int row = scratch.length - 1; row >= 0; row--) {
      for (int below = row + 1; below < scratch.length && adaptive(); below++) {
        scratch[row] -= widths[below * (below + 1) / 2 + row][hill] * scratch[below];
      }
      scratch[row] /= widths[adaptive() ? row * (row + 3) / 2 : row][hill];
    }
  }

  /** The centre of one hill. */
  public double[] centre(int hill) {
    return Fields.of(centres.length, d -> centres[d][hill]);
  }

  /** The usual time between depositions; zero if there is only one. */
  public double pace() {
    double[] gaps =
        IntStream.range(1, Math.min(size(), 4096))
            .mapToDouble(i -> time[i] - time[i - 1])
            .filter(gap -> gap > 0)
            .toArray();
    return gaps.length == 0 ? 0 : Fields.quantile(gaps, 0.5);
  }

  /** The number of hills laid at once, which is the number of MPI walkers. */
  public int hillsPerStep() {
    int count = 1;
    while (count < size() && time[count] == time[0]) {
      count++;
    }
    return count < size() ? count : 1;
  }

  /**
   * Whether these hills stand in the other file too, as in a copy or a snapshot. Two actions with
   * one pace share their times and centres, but not their widths and the course of their heights.
   */
  public boolean isPartOf(Hills other) {
    int n = size();
    return names().equals(other.names())
        && IntStream.rangeClosed(0, other.size() - n).anyMatch(at -> standsAt(other, at));
  }

  private boolean standsAt(Hills other, int at) {
    int n = size();
    return Arrays.equals(time, 0, n, other.time, at, at + n)
        && IntStream.range(0, n)
            .allMatch(
                i ->
                    Math.abs(height[i] * other.height[at] - other.height[at + i] * height[0])
                        <= 1e-4 * Math.abs(height[0] * other.height[at]))
        && Arrays.equals(widths[0], 0, n, other.widths[0], at, at + n)
        && IntStream.range(0, centres.length)
            .allMatch(d -> Arrays.equals(centres[d], 0, n, other.centres[d], at, at + n));
  }

  /** The hills of several files, one after the other. */
  static Hills join(List<Hills> parts) {
    Hills first = parts.get(0);
    if (parts.size() == 1) {
      return first;
    }
    boolean adaptive = parts.stream().anyMatch(Hills::adaptive);
    List<double[][]> widths =
        parts.stream().map(part -> adaptive ? part.cholesky() : part.widths).toList();
    List<Integer> starts = new ArrayList<>();
    int count = 0;
    for (Hills part : parts) {
      for (int start : part.starts) {
        starts.add(count + start);
      }
      count += part.size();
    }
    return new Hills(
        first.file,
        first.axes,
        concatenate(parts, Hills::time),
        IntStream.range(0, first.centres.length)
            .mapToObj(d -> concatenate(parts, part -> part.centres[d]))
            .toArray(double[][]::new),
        IntStream.range(0, widths.get(0).length)
            .mapToObj(k -> concatenate(widths, part -> part[k]))
            .toArray(double[][]::new),
        concatenate(parts, Hills::height),
        concatenate(parts, Hills::biasFactor),
        parts.stream().allMatch(part -> part.clock.length > 0)
            ? concatenate(parts, Hills::clock)
            : new double[0],
        concatenate(parts, Hills::shape),
        starts.stream().mapToInt(Integer::intValue).toArray(),
        first.low,
        first.high);
  }

  private double[][] cholesky() {
    if (adaptive()) {
      return widths;
    }
    int dimension = centres.length;
    double[][] full = new double[dimension * (dimension + 1) / 2][size()];
    for (int d = 0; d < dimension; d++) {
      full[d * (d + 3) / 2] = widths[d];
    }
    return full;
  }

  private static <T> double[] concatenate(List<T> parts, Function<T, double[]> column) {
    double[] joined = new double[parts.stream().mapToInt(part -> column.apply(part).length).sum()];
    int at = 0;
    for (T part : parts) {
      double[] values = column.apply(part);
      System.arraycopy(values, 0, joined, at, values.length);
      at += values.length;
    }
    return joined;
  }

  /** The chosen hills, in the given order, as one part. */
  Hills select(int[] chosen) {
    UnaryOperator<double[]> pick =
        column -> column.length == 0 ? column : Fields.of(chosen.length, i -> column[chosen[i]]);
    return new Hills(
        file,
        axes,
        pick.apply(time),
        Arrays.stream(centres).map(pick).toArray(double[][]::new),
        Arrays.stream(widths).map(pick).toArray(double[][]::new),
        pick.apply(height),
        pick.apply(biasFactor),
        pick.apply(clock),
        pick.apply(shape),
        new int[] {0},
        low,
        high);
  }
}
