package org.optbias.internal.hills;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Progress;

/** The free energy as minus the sum of the stored hills, as {@code plumed sum_hills} has it. */
public final class HillSum {
  /** The default spacing of {@code sum_hills}, in units of the narrowest hill. */
  private static final double DEFAULT_SPACING = Shape.REACH / 10;

  /** So small a share of the hills does not shape the surface. */
  private static final double FEW = 0.05;

  /**
   * A hill is tiny below this share of the width that all but a few exceed. That is about one cell
   * of the grid for that width, so a hill that is passed over is one that the grid cannot show. The
   * narrowest of ordinary adaptive hills has about a half.
   */
  private static final double TINY = 1.0 / 3;

  /** What sum_hills takes for hills under INTERVAL. */
  private static final int INTERVAL_BINS = 200;

  private static final MathContext SIX_DIGITS = new MathContext(6);

  /** The hills are summed in this many shares, whatever the number of threads. */
  private static final int SHARES = 4;

  /** On more nodes, a copy of the grid for each share would cost more than it saves. */
  private static final int SHARED_NODES = 500_000;

  private HillSum() {}

  /** The range that {@code sum_hills} takes for an axis when it is given none. */
  public static Axis defaultAxis(Hills hills, int d) {
    Axis axis = hills.axes().get(d);
    if (axis.periodic()) {
      return axis;
    }
    double[] range =
        hills.low() > Double.NEGATIVE_INFINITY
            ? new double[] {hills.low(), hills.high()}
            : reach(hills, d);
    return Axis.bounded(axis.name(), sixDigits(range[0]), sixDigits(range[1]));
  }

  /** The number of bins that {@code sum_hills} takes for a range when it is given none. */
  public static int defaultBins(Hills hills, int d, Axis axis) {
    return bins(hills, d, axis, Fields.min(spreads(hills, d)));
  }

  /** The same, unless a few hills are far narrower than the rest: those are then passed over. */
  public static int sensibleBins(Hills hills, int d, Axis axis) {
    double[] spreads = spreads(hills, d);
    double narrowest = Fields.min(spreads);
    double narrow = narrowest < Fields.max(spreads) ? Fields.quantile(spreads, FEW) : narrowest;
    return bins(hills, d, axis, narrowest < TINY * narrow ? narrow : narrowest);
  }

  private static double[] spreads(Hills hills, int d) {
    return Fields.of(hills.size(), hill -> hills.spread(hill, d));
  }

  private static int bins(Hills hills, int d, Axis axis, double width) {
    if (hills.low() > Double.NEGATIVE_INFINITY) {
      return INTERVAL_BINS;
    }
    double[] range = reach(hills, d);
    double length =
        axis.periodic()
            ? Math.min(range[1], axis.max()) - Math.max(range[0], axis.min())
            : axis.length();
    return (int) Math.max(2, Math.ceil(length / (DEFAULT_SPACING * width)));
  }

  /** The lowest and the highest value that any hill reaches on an axis. */
  static double[] reach(Hills hills, int d) {
    double[] centres = hills.centres()[d];
    double[] range = {Fields.min(centres), Fields.max(centres)};
    for (int hill = 0; hill < centres.length; hill++) {
      double reach = Shape.REACH * hills.spread(hill, d);
      if (reach < 1e50) {
        range[0] = Math.min(range[0], centres[hill] - reach);
        range[1] = Math.max(range[1], centres[hill] + reach);
      }
    }
    return range;
  }

  private static double sixDigits(double value) {
    return new BigDecimal(value).round(SIX_DIGITS).doubleValue();
  }

  /**
   * Minus the sum of a range of hills, the first of which brings the starting bias. From PLUMED 2.8
   * on, those with no kerneltype are stretched.
   */
  public static Tabulated of(Hills hills, Grid grid, int from, int to, Progress progress) {
    IntPredicate stretched = i -> hills.shapeOf(i) != Shape.TRUNCATED;
    Kernels kernels = Kernels.stored(hills, stretched).weighted(term -> -1);
    int shares = grid.size() > SHARED_NODES ? 1 : SHARES;
    AtomicLong done = new AtomicLong();
    List<Tabulated> sums =
        IntStream.range(0, shares)
            .parallel()
            .mapToObj(
                share -> {
                  KernelGrid sum = new KernelGrid(grid, kernels, true, stretched.negate());
                  for (int term = from + share; term < to; term += shares) {
                    sum.add(term);
                    if (term / shares % 256 == 0) {
                      progress.report("summing hills", done.addAndGet(256) / (double) (to - from));
                    }
                  }
                  if (from == 0 && share == 0) {
                    sum.addStart(-1 / hills.share(0));
                  }
                  return sum.table();
                })
            .toList();
    Tabulated total = sums.get(0);
    for (Tabulated sum : sums.subList(1, shares)) {
      Fields.add(total.values(), sum.values());
      for (int d = 0; d < grid.dimension(); d++) {
        Fields.add(total.gradients()[d], sum.gradients()[d]);
      }
    }
    return total;
  }

  /** The same sum at one point, less the starting bias, after each of a rising series of counts. */
  public static double[] at(Hills hills, double[] point, int[] counts) {
    Kernels kernels = Kernels.stored(hills, i -> hills.shapeOf(i) != Shape.TRUNCATED);
    double[] values = new double[counts.length];
    for (int k = 0; k < counts.length; k++) {
      values[k] =
          k == 0
              ? -kernels.sum(point, 0, counts[0])
              : values[k - 1] - kernels.sum(point, counts[k - 1], counts[k]);
    }
    return values;
  }
}
