package org.optbias.internal.live.state;

import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.optbias.InputException;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.formula.Angles;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.live.protocol.Protocol;
import org.optbias.internal.live.protocol.SimulatedSystem;
import org.optbias.internal.model.Box;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * What never changes in a server's folder.
 *
 * @param system the system
 * @param grid the grid of the exploring biases, whose box is the range of the CVs
 * @param target the target
 */
public record Setup(SimulatedSystem system, Grid grid, Region target) {
  /** Bins on each axis while exploring one, two and three CVs. */
  private static final int[] BINS = {200, 64, 28};

  /** The width in cells of the kernel that smooths the exploring samples, likewise. */
  private static final double[] KERNEL_WIDTH = {4, 2.2, 1.3};

  /** The setup of a system whose bounded CVs have their range from the options, or already. */
  public static Setup of(SimulatedSystem system, LiveSettings settings) {
    Box box = settings.fit().box();
    box.check(Axis.names(system.axes()));
    List<Axis> axes = new ArrayList<>();
    for (Axis axis : system.axes()) {
      if (Double.isInfinite(axis.length()) && (box.min().length == 0 || box.max().length == 0)) {
        throw new InputException(
            axis.name()
                + " is not periodic, so the server needs its range; start it with "
                + Setting.RANGE
                + " for "
                + Words.list(Axis.names(system.axes())));
      }
      axes.add(box.ends(axis, axes.size()));
    }
    int[] bins = new int[axes.size()];
    Arrays.fill(bins, BINS[axes.size() - 1]);
    Setup setup = new Setup(system, Grid.withBins(axes, bins), new Region(settings.target(), axes));
    setup.check(settings);
    return setup;
  }

  /** Refuses settings that cannot work on this system. */
  public void check(LiveSettings settings) {
    double[] inTarget = target.shares(grid);
    if (Fields.max(inTarget) == 0 || Fields.min(inTarget) == 1) {
      throw new InputException(
          "the target "
              + Words.quote(target.text())
              + " holds "
              + (Fields.max(inTarget) == 0 ? "nowhere" : "everywhere")
              + " on the range of the CVs; check its numbers, "
              + Setting.RANGE);
    }
    String start = settings.startRegion();
    if (start != null
        && (Fields.max(new Region(start, grid.axes()).shares(grid)) == 0 || overlaps(start))) {
      throw new InputException(
          Setting.START_REGION.with(Words.quote(start))
              + " must hold somewhere, and nowhere in the target; check its numbers");
    }
    Optional.ofNullable(settings.ladder()).ifPresent(ladder -> ladder.leastRest(system.units()));
    FitSettings fit = settings.fit();
    double[] point = fit.goal().start().clone();
    for (int d = 0; d < Math.min(point.length, grid.dimension()); d++) {
      Angles.requireNear(grid.axis(d), point[d]);
    }
    if (point.length > 0
        && (point.length != grid.dimension() || !grid.contains(point) || target.contains(point))) {
      throw new InputException(
          Setting.START
              + " must be a point of "
              + Words.list(Axis.names(grid.axes()))
              + " within their range and outside the target");
    }
    Optional.ofNullable(fit.goal().cost()).ifPresent(cost -> Expression.parse(cost, grid.axes()));
    if (fit.dynamics().diffusion().length > 0) {
      DiffusionFit.given(grid, fit.dynamics().diffusion());
    }
  }

  /** Whether a condition holds anywhere in the target. */
  public boolean overlaps(String condition) {
    Region other = new Region(condition, grid.axes());
    double[] both = Fields.product(target.shares(grid), other.shares(grid));
    return IntStream.range(0, both.length)
        .anyMatch(
            node ->
                both[node] > 0
                    && Region.cellMean(
                            grid,
                            node,
                            new double[both.length],
                            point -> target.contains(point) && other.contains(point) ? 1 : 0)
                        > 0);
  }

  /** The width of the smoothing kernel, in cells. */
  public double kernelWidth() {
    return KERNEL_WIDTH[grid.dimension() - 1];
  }

  /** The squared distance between two points, in widths of the kernel. */
  public double squaredWidths(double[] from, double[] to) {
    double sum = 0;
    for (int d = 0; d < from.length; d++) {
      double widths = grid.axis(d).difference(from[d], to[d]) / (kernelWidth() * grid.spacing(d));
      sum += widths * widths;
    }
    return sum;
  }

  /** The user's grid, with the ends of this one. */
  public Box box(Box wanted) {
    return wanted.withEnds(
        Fields.of(grid.dimension(), d -> grid.axis(d).min()),
        Fields.of(grid.dimension(), d -> grid.axis(d).max()));
  }

  public Conditions conditions(double timestep) {
    return new Conditions(system.units(), system.kt(), "the walkers", timestep);
  }

  static Setup read(ByteBuf in) {
    SimulatedSystem system = SimulatedSystem.read(in);
    Grid grid = Protocol.readGrid(in, system.axes());
    return new Setup(system, grid, new Region(Protocol.readText(in), grid.axes()));
  }

  void write(ByteBuf out) {
    system.write(out);
    Protocol.writeGrid(out, grid);
    Protocol.writeText(out, target.text());
  }
}
