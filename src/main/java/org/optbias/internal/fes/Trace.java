package org.optbias.internal.fes;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.hills.Hills;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/**
 * One quantity through a run, at evenly spaced rows. Where a restart set the time back to its
 * beginning, the time here runs on.
 *
 * @param axis what it is
 * @param file where it was read
 * @param times the time of each value
 * @param values the values
 */
public record Trace(Axis axis, Path file, double[] times, double[] values) {
  /** The dots of one figure: about one for each 20 of its pixels. */
  static final int DOTS = 5000;

  /** A column of a table, in at most about so many values; NaN where a block lacks it. */
  static Trace of(Axis axis, Table table, int most) {
    int stride = stride(table.rows(), most);
    double[] shifts = shifts(table);
    DoubleStream.Builder times = DoubleStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int part = 0; part < shifts.length; part++) {
      Block block = table.blocks().get(part);
      for (int row = 0; row < block.rows() && block.has(axis.name()); row += stride) {
        times.add(block.time()[row] + shifts[part]);
        values.add(axis.wrap(block.column(axis.name())[row]));
      }
    }
    return new Trace(axis, table.file(), times.build().toArray(), values.build().toArray());
  }

  /** A value for each hill, in at most about so many values. */
  static Trace of(Axis axis, Hills hills, IntToDoubleFunction value, int most) {
    double[] clock = clock(hills);
    int stride = stride(hills.size(), most);
    int count = (hills.size() + stride - 1) / stride;
    return new Trace(
        axis,
        hills.file(),
        Fields.of(count, k -> clock[k * stride]),
        Fields.of(count, k -> axis.wrap(value.applyAsDouble(k * stride))));
  }

  /** Walkers that write in turn would lock on to an even stride, and hide all but one. */
  private static int stride(long rows, int most) {
    long least = (rows + most - 1) / most;
    return least <= 1
        ? 1
        : BigInteger.valueOf(Math.max(2, least - 1)).nextProbablePrime().intValue();
  }

  /** The running time of each hill. */
  static double[] clock(Hills hills) {
    double[] time = hills.time();
    int[] starts = hills.starts();
    IntUnaryOperator end = part -> part + 1 < starts.length ? starts[part + 1] : time.length;
    double[] shifts =
        shifts(
            Fields.of(starts.length, part -> time[starts[part]]),
            Fields.of(starts.length, part -> time[end.applyAsInt(part) - 1]));
    double[] clock = time.clone();
    for (int part = 0; part < starts.length; part++) {
      for (int hill = starts[part]; hill < end.applyAsInt(part); hill++) {
        clock[hill] += shifts[part];
      }
    }
    return clock;
  }

  /** What makes the times of each block running times. */
  static double[] shifts(Table table) {
    List<Block> blocks = table.blocks();
    return shifts(
        Fields.of(blocks.size(), k -> blocks.get(k).time()[0]),
        Fields.of(blocks.size(), k -> blocks.get(k).time()[blocks.get(k).rows() - 1]));
  }

  private static double[] shifts(double[] firsts, double[] lasts) {
    double[] shifts = new double[firsts.length];
    for (int part = 1; part < shifts.length; part++) {
      shifts[part] =
          shifts[part - 1] + (firsts[part] <= firsts[0] ? lasts[part - 1] - firsts[part] : 0);
    }
    return shifts;
  }
}
