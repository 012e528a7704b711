package org.optbias.internal.model;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.optbias.InputException;
import org.optbias.internal.formula.Angles;
import org.optbias.internal.formula.Coordinates;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * The grid that the user asked for, as in {@code sum_hills}. An empty array leaves the choice open.
 *
 * @param bins the number of intervals on each axis, or one number for all
 * @param min the lower end of each axis
 * @param max the upper end of each axis
 * @param angles the axes, from 0, for which the user gave any value in degrees
 */
public record Box(int[] bins, double[] min, double[] max, Set<Integer> angles) {
  /** No wishes. */
  public static final Box OPEN = new Box(new int[0], new double[0], new double[0], Set.of());

  public Box withBins(int[] counts) {
    return new Box(counts.clone(), min, max, angles);
  }

  public Box withEnds(double[] low, double[] high) {
    return new Box(bins, low.clone(), high.clone(), angles);
  }

  /** The box with ends as they were typed. */
  public Box withEnds(String low, String high) {
    Coordinates from = Coordinates.parse(low);
    Coordinates to = Coordinates.parse(high);
    return withEnds(from.values(), to.values()).withAnglesOf(from).withAnglesOf(to);
  }

  /** The box for which the axes must be in radians wherever a point was given in degrees. */
  public Box withAnglesOf(Coordinates point) {
    Set<Integer> all = new HashSet<>(angles);
    all.addAll(point.inDegrees());
    return new Box(bins, min, max, Set.copyOf(all));
  }

  /** Refuses lists that do not fit these CVs. */
  public void check(List<String> cvs) {
    int n = cvs.size();
    if ((bins.length > 1 && bins.length != n)
        || (min.length > 0 && min.length != n)
        || (max.length > 0 && max.length != n)) {
      throw new InputException(
          Setting.BINS + ", " + Setting.RANGE + " need one number for each of " + Words.list(cvs));
    }
  }

  public int bins(int d) {
    return bins[bins.length == 1 ? 0 : d];
  }

  /** The axis with the wanted ends. */
  public Axis ends(Axis axis, int d) {
    if (angles.contains(d)) {
      Angles.requireRadians(axis);
    }
    return axis.withEnds(
        min.length > 0 ? min[d] : Double.NaN, max.length > 0 ? max[d] : Double.NaN);
  }

  /** The wanted grid, with the samples deciding what is left open. */
  public Grid grid(Samples samples) {
    check(Axis.names(samples.axes()));
    List<Axis> own = Coverage.box(samples);
    List<Axis> axes = IntStream.range(0, own.size()).mapToObj(d -> ends(own.get(d), d)).toList();
    return bins.length == 0
        ? Coverage.grid(samples, axes)
        : Grid.withBins(axes, IntStream.range(0, axes.size()).map(this::bins).toArray());
  }
}
