package org.optbias.internal.candidates;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.Erfc;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.model.LagChoice;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Stretch;

/**
 * A run's steps, placed by how far they have come on a model's passage. That place is u, the
 * model's passage time from there over the time from the start. It is cut into levels.
 *
 * @param stretch the index of each step's stretch of samples
 * @param row its first row
 * @param lag the rows that a step spans
 * @param block its block of time
 * @param weight its equilibrium weight
 * @param place where it begins, in levels from the target; the last one holds the start's basin
 * @param end where it ends
 * @param rise how many levels it would rise at its first slope
 */
record Steps(
    int[] stretch,
    int[] row,
    int lag,
    int[] block,
    double[] weight,
    double[] place,
    double[] end,
    double[] rise) {
  /** Ten blocks give an error to a quarter, and each is long enough to hold several crossings. */
  static final int BLOCKS = 10;

  /**
   * The levels' ends are 0 and the normal distribution's values at this many evenly spaced points,
   * so that they lie evenly across a parabolic barrier, about half its width apart.
   */
  static final int LEVELS = 13;

  /** The outermost points, where a parabolic barrier has fallen by 6 kT. */
  private static final double REACH = 3.5;

  /** More steps than this no longer lower the errors, which the number of crossings sets. */
  private static final int MOST = 1_000_000;

  /** The share of a step over which the slope is taken; it stays within a cell. */
  private static final double NUDGE = 1e-4;

  private static final double[] ENDS =
      Fields.of(
          LEVELS + 1,
          k ->
              k == 0
                  ? 0
                  : 0.5 * Erfc.value(REACH * (1 - 2.0 * (k - 1) / (LEVELS - 1)) / Math.sqrt(2)));

  /** The steps that begin on the lattice, outside the target. */
  static Steps of(
      Samples samples, Lattice lattice, PassageTimes.From passage, DiffusionFit diffusion) {
    int lag = diffusion.lags().stream().mapToInt(LagChoice::lag).max().orElseThrow();
    double spacing = diffusion.step();
    double[] nudges =
        Fields.of(
            diffusion.lags().size(),
            d -> NUDGE * Math.sqrt(LagChoice.unbending(diffusion.lags().get(d).growth(lag))));
    Grid grid = lattice.grid();
    int most = (int) Math.min(samples.count(), MOST + 1L);
    Steps all =
        new Steps(
            new int[most],
            new int[most],
            lag,
            new int[most],
            new double[most],
            new double[most],
            new double[most],
            new double[most]);
    Stencil hat = Stencil.linear(grid);
    double[] ahead = new double[grid.dimension()];
    double[][] columns = new double[0][];
    int index = -1;
    int count = 0;
    for (Samples.Cursor sample = samples.cursor(MOST); sample.next() && count < most; ) {
      Stretch own = sample.stretch();
      while (index < 0 || !samples.stretches().get(index).equals(own)) {
        index++;
        columns = own.block().columns(Axis.names(grid.axes()));
      }
      int row = sample.row();
      double[] time = own.block().time();
      double[] point = sample.point();
      if (row + 2 * lag >= own.to()
          || Math.abs(time[row + 2 * lag] - time[row] - 2 * lag * spacing) > spacing / 2
          || !grid.contains(point)
          || !isOn(lattice, hat.at(point))) {
        continue;
      }
      double u = hat.read(passage.field()) / passage.time();
      if (u > 0) {
        for (int d = 0; d < ahead.length; d++) {
          ahead[d] =
              point[d] + nudges[d] * grid.axis(d).difference(point[d], columns[d][row + lag]);
        }
        all.place[count] = place(u);
        all.rise[count] =
            (place(hat.at(ahead).read(passage.field()) / passage.time()) - place(u)) / NUDGE;
        for (int d = 0; d < ahead.length; d++) {
          ahead[d] = columns[d][row + lag];
        }
        all.end[count] = place(hat.at(ahead).read(passage.field()) / passage.time());
        all.stretch[count] = index;
        all.row[count] = row;
        all.block[count] = sample.slice(BLOCKS);
        all.weight[count++] = Math.exp(sample.logWeight());
      }
    }
    return all.first(count);
  }

  private static boolean isOn(Lattice lattice, Stencil hat) {
    for (int k = 0; k < hat.size(); k++) {
      if (lattice.stateOf(hat.node(k)) < 0) {
        return false;
      }
    }
    return true;
  }

  private static double place(double u) {
    int k = 0;
    while (k < LEVELS - 1 && u > ENDS[k + 1]) {
      k++;
    }
    return k + Math.min(1, (u - ENDS[k]) / (ENDS[k + 1] - ENDS[k]));
  }

  private Steps first(int count) {
    return new Steps(
        Arrays.copyOf(stretch, count),
        Arrays.copyOf(row, count),
        lag,
        Arrays.copyOf(block, count),
        Arrays.copyOf(weight, count),
        Arrays.copyOf(place, count),
        Arrays.copyOf(end, count),
        Arrays.copyOf(rise, count));
  }

  int count() {
    return row.length;
  }

  /** A column's values where the steps begin, or that many rows later. */
  double[] values(Samples samples, String column, int later) {
    double[][] columns =
        samples.stretches().stream()
            .map(own -> own.block().column(column))
            .toArray(double[][]::new);
    return Fields.of(count(), step -> columns[stretch[step]][row[step] + later]);
  }
}
