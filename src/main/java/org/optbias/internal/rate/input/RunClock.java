package org.optbias.internal.rate.input;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.optbias.InputException;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.passage.BiasGrid;
import org.optbias.internal.passage.RealRun;
import org.optbias.internal.rate.RescaledRun;
import org.optbias.internal.table.Block;

/**
 * The rescaled clock of one run.
 *
 * @param run the run. Where the bias's level is not known, it is measured from the run's lowest
 *     value
 * @param lowest that value in kT, or 0
 * @param rows the rows up to its end
 * @param returns those of them in which the bias was at its level, and from which the run went back
 * @param mismatch how far the printed bias is from its grid, in kT
 */
record RunClock(RescaledRun run, double lowest, int rows, int returns, double mismatch) {
  /** EATR's means need no more values of one run's bias than this. */
  private static final int KEPT_VALUES = 1000;

  /** A bias within this many kT of its level counts as level. */
  private static final double LEVEL = 0.5;

  /** A grid is compared with the printed bias in about this many rows of a run. */
  private static final int COMPARED_ROWS = 50;

  /** The clock of a run over this time from its first row. */
  static RunClock of(RealRun real, RunBias bias, double kt, double time, boolean censored) {
    double[] clock = real.column(Block.TIME);
    int[] rows = rowsUpTo(clock, time);
    double[] energy = new double[rows.length];
    double lowest = 0;
    double mismatch = 0;
    Optional<String> accumulated = bias.accumulated().filter(column -> has(real, column));
    boolean printed =
        !Double.isNaN(kt)
            && bias.terms().stream()
                .allMatch(term -> has(real, term.column()) || term.grid() != null);
    // PLUMED's own mean is over every step, but only an estimate after ACCELERATION_RFILE.
    boolean byAcc = accumulated.isPresent() && (real.blocks().size() == 1 || !printed);
    for (RunBias.Term term : printed || !byAcc ? bias.terms() : List.<RunBias.Term>of()) {
      double[] values = values(real, term, rows);
      double level = term.level();
      if (Double.isNaN(level)) {
        level = Fields.min(values);
        lowest += level / kt;
      }
      double zero = level;
      Fields.add(energy, Fields.of(rows.length, k -> (values[k] - zero) / kt));
      mismatch = Math.max(mismatch, mismatch(real, term, rows, values) / kt);
    }
    double[] times = Fields.of(rows.length, k -> clock[rows[k]] - clock[0]);
    double rescaled =
        byAcc
            ? AccColumn.rescaled(
                Fields.of(rows.length, k -> clock[rows[k]]),
                taken(real, accumulated.orElseThrow(), rows),
                clock[0] + time,
                real.file())
            : integral(times, Fields.exp(energy), time);
    if (!(rescaled >= 0 && Double.isFinite(rescaled))) {
      throw new InputException(
          real.file()
              + ": its bias gives no finite rescaled time; check its rows, the temperature and the"
              + " units");
    }
    boolean traced = bias.type().isAdaptive() && printed && rows.length > 1;
    int every = 1 + (rows.length - 1) / KEPT_VALUES;
    RescaledRun run =
        new RescaledRun(
            real.file().toString(),
            time,
            rescaled,
            censored,
            Fields.of(traced ? 1 + (rows.length - 1) / every : 0, k -> energy[k * every]),
            every * times[rows.length - 1] / (rows.length - 1));
    return new RunClock(run, lowest, rows.length, returns(energy), mismatch);
  }

  /** The same run with its bias measured from another level, in kT. */
  RescaledRun from(double level) {
    double shift = lowest - level;
    return new RescaledRun(
        run.source(),
        run.time(),
        run.rescaled() * Math.exp(shift),
        run.censored(),
        Fields.of(run.bias().length, k -> run.bias()[k] + shift),
        run.interval());
  }

  /** The rows up to a time, without those that a restart has done again. */
  private static int[] rowsUpTo(double[] clock, double time) {
    boolean[] kept = new boolean[clock.length];
    double later = Double.POSITIVE_INFINITY;
    for (int row = clock.length - 1; row >= 0; row--) {
      kept[row] = clock[row] < later && clock[row] - clock[0] <= time;
      later = Math.min(later, clock[row]);
    }
    return Fields.members(kept);
  }

  private static boolean has(RealRun real, String column) {
    return real.blocks().stream().allMatch(block -> block.has(column));
  }

  /**
   * A column in some rows. A gap, as in the row of an arrival that was recorded apart, takes the
   * value before it.
   */
  private static double[] taken(RealRun real, String name, int[] rows) {
    double[] column = real.column(name);
    double[] values = Fields.of(rows.length, k -> column[rows[k]]);
    for (int k = 1; k < values.length; k++) {
      values[k] = Double.isNaN(values[k]) ? values[k - 1] : values[k];
    }
    return values;
  }

  private static double[] values(RealRun real, RunBias.Term term, int[] rows) {
    if (has(real, term.column())) {
      return taken(real, term.column(), rows);
    }
    return onGrid(real, term, rows)
        .orElseThrow(
            () ->
                new InputException(
                    real.file()
                        + ": has no column "
                        + (term.label().isEmpty()
                            ? "for the bias, which has no label"
                            : term.column())
                        + ", by which its clock is rescaled; print it"));
  }

  private static Optional<double[]> onGrid(RealRun real, RunBias.Term term, int[] rows) {
    BiasGrid grid = term.grid();
    if (grid == null || !grid.cvs().stream().allMatch(cv -> has(real, cv))) {
      return Optional.empty();
    }
    double[][] cvs = grid.cvs().stream().map(cv -> taken(real, cv, rows)).toArray(double[][]::new);
    return Optional.of(Fields.of(rows.length, k -> grid.at(Fields.of(cvs.length, d -> cvs[d][k]))));
  }

  /**
   * The median distance of the printed bias from its grid, which the rounding of the CVs hardly
   * moves.
   */
  private static double mismatch(RealRun real, RunBias.Term term, int[] rows, double[] values) {
    int every = 1 + rows.length / COMPARED_ROWS;
    int[] some =
        IntStream.range(0, 1 + (rows.length - 1) / every).map(k -> rows[k * every]).toArray();
    return onGrid(real, term, some)
        .map(
            own ->
                Fields.quantile(
                    Fields.of(own.length, k -> Math.abs(own[k] - values[k * every])), 0.5))
        .orElse(0.0);
  }

  /** The trapezoid rule, with the last value held up to the end. */
  private static double integral(double[] times, double[] values, double end) {
    int last = times.length - 1;
    return Fields.sum(
            Fields.of(last, k -> (times[k + 1] - times[k]) * (values[k] + values[k + 1]) / 2))
        + (end - times[last]) * values[last];
  }

  /** The rows at the level that come before the run was last in the upper half of its bias. */
  private static int returns(double[] energy) {
    double half = Fields.max(energy) / 2;
    int last = IntStream.range(0, energy.length).filter(k -> energy[k] >= half).max().orElse(0);
    return (int) Arrays.stream(energy, 0, last).filter(value -> value < LEVEL).count();
  }
}
