package org.optbias.internal.fes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.Measurement;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.hills.Hills;
import org.optbias.internal.hills.Kernels;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.RunData;
import org.optbias.internal.sampling.Exchanges;
import org.optbias.internal.support.Progress;

/**
 * How a surface came about in the course of its run. Energies are in the run's units.
 *
 * @param origin the trajectories
 * @param heights the heights of the hills as they were laid, for each bias
 * @param landscape the final surface, in units of kT or of what stands in for it
 * @param scale that unit
 * @param catchments the final surface by basins
 * @param times the moments at which the surface was estimated; the last is the end
 * @param differences the one that was asked for, if any, and then those among the basins
 * @param profiles the surface along each CV, at the end of each quarter of the run
 */
public record Course(
    SurfaceSource.Traces origin,
    List<Trace> heights,
    Landscape landscape,
    double scale,
    Catchments catchments,
    double[] times,
    List<Difference> differences,
    List<Profile> profiles) {

  private static final int QUARTERS = 4;

  /** Without a temperature, bottoms are compared: the coldest sums that do not underflow. */
  private static final double COLD = 0.04;

  /**
   * The free energy of one region less that of another.
   *
   * @param basin the index of the basin that is compared with the lowest; {@link #ASKED} or {@link
   *     #SIDES} for any other pair
   * @param values the difference as it stood at each moment; NaN while a region was unknown
   * @param error the standard error of the last value
   * @param blocks its error against the length of the blocks
   */
  public record Difference(int basin, double[] values, double error, BlockErrors blocks) {
    /** The user's two regions. */
    public static final int ASKED = -1;

    /** The two sides of the only basin, along the first CV. */
    public static final int SIDES = 0;

    /** The value at the end of the run. */
    public Measurement last() {
      return new Measurement(values[values.length - 1], error);
    }

    /** The values in the second half of the run. */
    public double[] late() {
      return Arrays.copyOfRange(values, values.length / 2, values.length);
    }
  }

  /**
   * The free energy along one CV at one moment, zero at its lowest.
   *
   * @param cv the index of the CV
   * @param time the moment
   * @param values the value at each node of that axis; NaN where nothing was sampled
   */
  public record Profile(int cv, double time, double[] values) {}

  /** Estimates the surface again after equal shares of the run. */
  static Course of(FesResult result, SurfaceSource source, RunData run, Progress progress) {
    double kt = run.conditions().kt();
    Surface last = result.surface();
    Grid grid = last.table().grid();
    Landscape landscape = BasinList.landscape(last, kt);
    double scale = BasinList.scale(last, kt);
    double thermal = Double.isNaN(kt) ? COLD * scale : kt;
    int[] bottoms =
        result.basins().stream().mapToInt(well -> grid.nearest(well.position())).toArray();
    Catchments catchments = Catchments.of(landscape, bottoms);
    List<Exchanges.Pair> pairs = pairs(catchments, grid, bottoms);
    SurfaceSource.Traces origin = source.traces();
    int count = source.moments();
    double[] times = new double[count];
    double[] theirs = new double[count];
    double[][] values = new double[pairs.size()][count];
    Surface[] quarters = new Surface[QUARTERS];
    for (int k = 0; k < count; k++) {
      progress.report("following the run", (double) k / count);
      SurfaceSource.Snapshot moment =
          k + 1 == count
              ? result.series().get(result.series().size() - 1)
              : after(source, (k + 1.0) / count);
      times[k] = moment == null ? Double.NaN : moment.time();
      theirs[k] = moment == null ? Double.NaN : moment.difference();
      double[] mass = moment == null ? new double[grid.size()] : mass(moment.surface(), thermal);
      for (int p = 0; p < values.length; p++) {
        double ratio =
            Fields.dot(mass, pairs.get(p).first()) / Fields.dot(mass, pairs.get(p).second());
        values[p][k] = ratio > 0 && Double.isFinite(ratio) ? thermal * Math.log(ratio) : Double.NaN;
      }
      if (moment != null && (k + 1) * QUARTERS % count == 0) {
        quarters[(k + 1) * QUARTERS / count - 1] = moment.surface();
      }
    }
    double[] clock = running(times, origin);
    List<Difference> differences = new ArrayList<>();
    Measurement difference = result.difference();
    if (difference != null) {
      differences.add(
          new Difference(Difference.ASKED, theirs, difference.error(), source.blocks(theirs)));
    }
    for (int p = 0; p < values.length; p++) {
      differences.add(
          new Difference(
              bottoms.length == 1 ? Difference.SIDES : p + 1,
              values[p],
              source.error(pairs.get(p), values[p]),
              source.blocks(pairs.get(p), values[p])));
    }
    List<Profile> profiles = new ArrayList<>();
    for (int quarter = 0; quarter < QUARTERS; quarter++) {
      for (int d = 0; d < grid.dimension() && quarters[quarter] != null; d++) {
        profiles.add(
            new Profile(
                d,
                clock[Math.max(0, (quarter + 1) * count / QUARTERS - 1)],
                profile(quarters[quarter], thermal, d)));
      }
    }
    return new Course(
        origin, heights(run), landscape, scale, catchments, clock, differences, profiles);
  }

  /** The opening of a short run may allow no estimate. */
  private static SurfaceSource.@Nullable Snapshot after(SurfaceSource source, double share) {
    try {
      return source.after(share);
    } catch (InputException tooLittle) {
      return null;
    }
  }

  private static List<Exchanges.Pair> pairs(Catchments catchments, Grid grid, int[] bottoms) {
    if (bottoms.length != 1) {
      return IntStream.range(1, bottoms.length)
          .mapToObj(k -> new Exchanges.Pair("", catchments.shares(0), catchments.shares(k)))
          .toList();
    }
    double middle = grid.point(bottoms[0])[0];
    double[] above =
        Fields.of(
            grid.size(),
            node ->
                (1
                        + Math.signum(
                            grid.axis(0)
                                .difference(middle, grid.coordinate(0, grid.index(node, 0)))))
                    / 2);
    return List.of(new Exchanges.Pair("", Fields.of(above.length, node -> 1 - above[node]), above));
  }

  private static double[] mass(Surface surface, double scale) {
    double[] values = surface.table().values();
    double[] volumes = surface.table().grid().volumes();
    double lowest = Fields.min(values);
    return Fields.of(
        values.length,
        node ->
            surface.sampled().length == 0 || surface.sampled()[node] > 0
                ? volumes[node] * Math.exp((lowest - values[node]) / scale)
                : 0);
  }

  private static double[] profile(Surface surface, double scale, int d) {
    Grid grid = surface.table().grid();
    double[] mass = mass(surface, scale);
    double[] sums = new double[grid.nodes(d)];
    for (int node = 0; node < mass.length; node++) {
      int index = grid.index(node, d);
      sums[index] += mass[node] * (!grid.axis(d).periodic() && index % grid.bins(d) == 0 ? 2 : 1);
    }
    double most = Fields.max(sums);
    return Fields.of(sums.length, k -> sums[k] > 0 ? scale * Math.log(most / sums[k]) : Double.NaN);
  }

  /** The moments' own times, unless restarts set those back. */
  private static double[] running(double[] times, SurfaceSource.Traces origin) {
    int count = times.length;
    double span = origin.end() - origin.start();
    return Math.abs(times[count - 1] - origin.end()) <= span / count
            && IntStream.range(1, count).allMatch(k -> times[k] >= times[k - 1])
        ? times
        : Fields.of(count, k -> origin.start() + span * (k + 1) / count);
  }

  private static List<Trace> heights(RunData run) {
    try {
      List<Hills> all =
          run.histories().stream()
              .flatMap(history -> history.parts().stream())
              .map(Kernels::hills)
              .toList();
      return all.stream()
          .map(
              hills ->
                  Trace.of(
                      Axis.open("height"),
                      hills,
                      hill -> hills.height()[hill] * hills.share(hill),
                      1 + Trace.DOTS / all.size()))
          .toList();
    } catch (InputException unusable) {
      // The surface did without these hills, and so does its report.
      return List.of();
    }
  }
}
