package org.optbias.internal.live;

import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.optbias.InputException;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.model.Box;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * What never changes in a server's folder.
 *
 * @param physics the system
 * @param grid the grid of the exploring biases, whose box is the range of the CVs
 * @param target the target
 */
record Setup(Physics physics, Grid grid, Region target) {
  /** Bins on each axis while exploring one, two and three CVs. */
  private static final int[] BINS = {200, 64, 28};

  /** The setup of a system whose bounded CVs have their range from the options, or already. */
  static Setup of(Physics physics, LiveSettings settings) {
    Box box = settings.fit().box();
    box.check(Axis.names(physics.axes()));
    List<Axis> axes = new ArrayList<>();
    for (Axis axis : physics.axes()) {
      if (Double.isInfinite(axis.length()) && (box.min().length == 0 || box.max().length == 0)) {
        throw new InputException(
            axis.name()
                + " is not periodic, so the server needs its range; start it with "
                + Setting.RANGE
                + " for "
                + Words.list(Axis.names(physics.axes())));
      }
      axes.add(box.ends(axis, axes.size()));
    }
    int[] bins = new int[axes.size()];
    Arrays.fill(bins, BINS[axes.size() - 1]);
    Setup setup =
        new Setup(physics, Grid.withBins(axes, bins), new Region(settings.target(), axes));
    setup.check(settings);
    return setup;
  }

  /** Refuses settings that cannot work on this system. */
  void check(LiveSettings settings) {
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
    FitSettings fit = settings.fit();
    double[] point = fit.goal().start().clone();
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
  boolean overlaps(String condition) {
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

  /** The user's grid, with the ends of this one. */
  Box box(Box wanted) {
    return new Box(
        wanted.bins(),
        Fields.of(grid.dimension(), d -> grid.axis(d).min()),
        Fields.of(grid.dimension(), d -> grid.axis(d).max()));
  }

  Conditions conditions(double timestep) {
    return new Conditions(physics.units(), physics.kt(), "the walkers", timestep);
  }

  static Setup read(ByteBuf in) {
    Physics physics = Physics.read(in);
    Grid grid = readGrid(in, physics.axes());
    return new Setup(physics, grid, new Region(Protocol.readText(in), grid.axes()));
  }

  void write(ByteBuf out) {
    physics.write(out);
    writeGrid(out, grid);
    Protocol.writeText(out, target.text());
  }

  static void writeGrid(ByteBuf out, Grid grid) {
    out.writeByte(grid.dimension());
    for (int d = 0; d < grid.dimension(); d++) {
      out.writeBoolean(grid.axis(d).periodic())
          .writeDouble(grid.axis(d).min())
          .writeDouble(grid.axis(d).max())
          .writeInt(grid.nodes(d));
    }
  }

  static Grid readGrid(ByteBuf in, List<Axis> cvs) {
    int[] nodes = new int[in.readUnsignedByte()];
    List<Axis> axes = new ArrayList<>();
    for (int d = 0; d < nodes.length; d++) {
      axes.add(cvs.get(d).withEnds(in.skipBytes(1).readDouble(), in.readDouble()));
      nodes[d] = in.readInt();
    }
    return new Grid(axes, nodes);
  }
}
