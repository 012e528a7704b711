package org.optbias.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Stretch;
import org.optbias.internal.table.Block;

/**
 * Pieces of trajectory with evenly spaced rows and unwrapped CVs. No piece crosses a restart, a
 * missing row or two walkers, so every increment within one is a real one.
 *
 * @param pieces for each piece, one array per CV
 * @param step the time between rows; NaN if time never advances
 * @param longJumps for each CV, the share of rows that move too far to be unwrapped safely
 */
record Paths(List<double[][]> pieces, double step, double[] longJumps) {

  /** These give D to a tenth of a percent. */
  private static final int MOST_ROWS = 2_000_000;

  /** Eight times the longest lag, and short enough to pick pieces from all of a long run. */
  private static final int PIECE_ROWS = 1 << 15;

  /** As a share of the period: three quarters of the way to where a step's direction is lost. */
  private static final double LONG_JUMP = 0.375;

  static Paths of(Samples samples) {
    double step = usualStep(samples);
    List<Axis> axes = samples.axes();
    List<double[][]> pieces = new ArrayList<>();
    double[] jumps = new double[axes.size()];
    long every = 1 + samples.count() / MOST_ROWS;
    long seen = 0;
    for (Stretch stretch : samples.stretches()) {
      double[] time = stretch.block().time();
      int from = stretch.from();
      for (int row = from + 1; row <= stretch.to(); row++) {
        if (row == stretch.to()
            || row - from == PIECE_ROWS
            || !(Math.abs(time[row] - time[row - 1] - step) < 0.25 * step)) {
          if (row - from > 1 && seen++ % every == 0) {
            pieces.add(unwrap(axes, stretch.block(), from, row, jumps));
          }
          from = row;
        }
      }
    }
    double rows = pieces.stream().mapToDouble(piece -> piece[0].length - 1).sum();
    return new Paths(pieces, step, Fields.of(jumps.length, d -> jumps[d] / rows));
  }

  /** The mean of the gaps that are near the median gap, since printed times are rounded. */
  private static double usualStep(Samples samples) {
    DoubleStream.Builder builder = DoubleStream.builder();
    int stride = (int) (1 + samples.count() / 20_000);
    for (Stretch stretch : samples.stretches()) {
      double[] time = stretch.block().time();
      for (int row = stretch.from() + 1; row < stretch.to(); row += stride) {
        builder.add(time[row] - time[row - 1]);
      }
    }
    double[] gaps = builder.build().filter(gap -> gap > 0).toArray();
    double median = gaps.length == 0 ? Double.NaN : Fields.quantile(gaps, 0.5);
    return Arrays.stream(gaps)
        .filter(gap -> Math.abs(gap - median) < 0.25 * median)
        .average()
        .orElse(Double.NaN);
  }

  private static double[][] unwrap(List<Axis> axes, Block block, int from, int to, double[] jumps) {
    double[][] piece = new double[axes.size()][];
    for (int d = 0; d < piece.length; d++) {
      Axis axis = axes.get(d);
      double[] column = block.column(axis.name());
      piece[d] = Arrays.copyOfRange(column, from, to);
      for (int i = 1; i < piece[d].length && axis.periodic(); i++) {
        double move = axis.difference(column[from + i - 1], column[from + i]);
        jumps[d] += Math.abs(move) > LONG_JUMP * axis.length() ? 1 : 0;
        piece[d][i] = piece[d][i - 1] + move;
      }
    }
    return piece;
  }

  /** The number of increments over that many rows. */
  long count(int lag) {
    return pieces.stream().mapToLong(piece -> Math.max(0, piece[0].length - lag)).sum();
  }

  /** The mean product of the increments of two CVs over that many rows. */
  double product(int first, int second, int lag) {
    double sum = 0;
    for (double[][] piece : pieces) {
      sum += product(piece[first], piece[second], lag);
    }
    return sum / count(lag);
  }

  private static double product(double[] x, double[] y, int lag) {
    double sum = 0;
    for (int i = lag; i < x.length; i++) {
      sum += (x[i] - x[i - lag]) * (y[i] - y[i - lag]);
    }
    return sum;
  }

  /** The mean fourth power of a CV's increments over the squared mean square; 3 for a Gaussian. */
  double kurtosis(int d, int lag) {
    double sum = 0;
    for (double[][] piece : pieces) {
      for (int i = lag; i < piece[d].length; i++) {
        double square = (piece[d][i] - piece[d][i - lag]) * (piece[d][i] - piece[d][i - lag]);
        sum += square * square;
      }
    }
    return sum / count(lag) / Math.pow(product(d, d, lag), 2);
  }

  /** One of that many equal shares of every piece. */
  Paths share(int index, int shares) {
    List<double[][]> parts = new ArrayList<>();
    for (double[][] piece : pieces) {
      int from = piece[0].length * index / shares;
      int to = piece[0].length * (index + 1) / shares;
      parts.add(
          Arrays.stream(piece)
              .map(column -> Arrays.copyOfRange(column, from, to))
              .toArray(double[][]::new));
    }
    return new Paths(parts, step, longJumps);
  }
}
