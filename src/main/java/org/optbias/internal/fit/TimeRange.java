package org.optbias.internal.fit;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.model.LagChoice;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.reweight.Growth;

/**
 * Where the real system's passage time lies, given the model's. Projecting on few CVs can only
 * speed a passage up, so the model's time is a lower bound as long as D is that of short lags. The
 * run's own transits and D at longer lags give the upper end.
 *
 * @param low the lower end
 * @param high the upper end; infinite if only a lower bound is known
 * @param basis what the ends rest on
 * @param transits the run's own test of the model; null if it allows none
 */
public record TimeRange(double low, double high, Basis basis, @Nullable Transits transits) {
  /** Each end lies this many standard errors further out. */
  private static final double ERRORS = 2;

  /**
   * Transits under a bias understated the unbiased excess by up to 15% on systems with a known
   * time.
   */
  private static final double TRANSIT_MARGIN = 1.2;

  /** Beyond this factor, D at longer lags tells of the CV's ends and wells, not of friction. */
  private static final double MOST_LAG_EFFECT = 2;

  /** Rows resolve a bottleneck while their steps' variance is under this many times its own. */
  private static final double RESOLVED = 2;

  /** Unresolved, D at shorter lags was up to this much larger on solvated molecules. */
  private static final double MOST_UNRESOLVED = 2;

  /** What a range rests on. */
  public enum Basis {
    /** The spread of D over lags, and the transits. */
    RUN,
    /** The CVs coast through the bottleneck. Too little friction slows a passage without limit. */
    INERTIAL,
    /** The rows are too far apart to show whether they do. */
    COARSE,
    /** The run has no transits under one bias, so nothing limits the time from above. */
    UNTESTED,
    /** The bias also drove a CV that the model lacks, so the transits hide what that CV costs. */
    PROJECTED,
    /** D was not estimated from increments, so the range is only the statistical one for that D. */
    GIVEN
  }

  /** The range for a passage on a lattice, given the relative statistical error of its time. */
  public static TimeRange of(
      Lattice lattice,
      DiffusionFit diffusion,
      EstimatedProblem.@Nullable Evidence evidence,
      PassageTimes.From passage,
      double error) {
    return byError(lattice, diffusion, evidence, passage).apply(error);
  }

  /** The same for any error. The work is done here, so it can go on beside that of the error. */
  static DoubleFunction<TimeRange> byError(
      Lattice lattice,
      DiffusionFit diffusion,
      EstimatedProblem.@Nullable Evidence evidence,
      PassageTimes.From passage) {
    double time = passage.time();
    if (diffusion.lags().isEmpty() || evidence == null) {
      return error ->
          new TimeRange(
              time / Math.exp(ERRORS * error), time * Math.exp(ERRORS * error), Basis.GIVEN, null);
    }
    Bottleneck neck = Bottleneck.of(lattice, passage);
    Transits transits = Transits.of(lattice, evidence, diffusion.step(), passage);
    List<LagChoice> lags = diffusion.lags();
    Basis basis = basis(lattice.grid(), evidence, lags, neck, transits);
    return error -> of(time, error, lags, neck, basis, transits);
  }

  /** The first reason why a run gives no upper end, if there is any. */
  private static Basis basis(
      Grid grid,
      EstimatedProblem.Evidence evidence,
      List<LagChoice> lags,
      Bottleneck neck,
      @Nullable Transits transits) {
    // Coasting and wide steps matter only if they carry a CV across the bottleneck in one step.
    if (neck.weigh(d -> lags.get(d).coasting()) / 2 > 1) {
      return Basis.INERTIAL;
    }
    IntPredicate wide =
        d -> RowSpacing.spansWells(lags.get(d), grid, evidence.counts(), evidence.visited(), d);
    if (neck.weigh(d -> wide.test(d) ? lags.get(d).squares()[0] : 0) / 2 > 1) {
      return Basis.COARSE;
    }
    if (transits == null) {
      return Basis.UNTESTED;
    }
    Growth growth = evidence.weights().growth();
    return growth != null && growth.dimension() > grid.dimension() ? Basis.PROJECTED : Basis.RUN;
  }

  private static TimeRange of(
      double time,
      double error,
      List<LagChoice> lags,
      Bottleneck neck,
      Basis basis,
      @Nullable Transits transits) {
    double ratio = transits == null ? 1 : transits.ratio();
    double noise = Math.exp(ERRORS * Math.hypot(error, transits == null ? 0 : transits.error()));
    double used = neck.weigh(d -> lags.get(d).coefficient());
    double steps = neck.weigh(d -> lags.get(d).squares()[0]) / 2;
    double faster = neck.weigh(d -> lags.get(d).fastest()) / used;
    // Rows that show flight have no quicker diffusion hidden between them.
    double unresolved =
        basis == Basis.INERTIAL
            ? 1
            : Math.min(MOST_UNRESOLVED, Math.sqrt(Math.max(1, steps / RESOLVED)));
    // A run that is slower than the model makes up for a D that may be too small. One that is
    // quicker shows the same fault of D again, and so only the larger of the two counts.
    double least = ratio > 1 ? ratio / faster : Math.min(ratio, 1 / faster);
    double low = time * Math.min(1, least / unresolved) / noise;
    if (basis != Basis.RUN) {
      return new TimeRange(low, Double.POSITIVE_INFINITY, basis, transits);
    }
    double slower = Math.min(MOST_LAG_EFFECT, used / neck.weigh(d -> lags.get(d).slowest()));
    return new TimeRange(
        low, time * Math.max(slower, TRANSIT_MARGIN * ratio) * noise, Basis.RUN, transits);
  }

  /** Both ends; JSON has null for an infinite one. */
  public double[] ends() {
    return new double[] {low, high};
  }

  /** The ends in words. */
  public String describe(Units units) {
    return describe(ends(), units);
  }

  /** Any such ends in words. */
  public static String describe(double[] ends, Units units) {
    String first = units.describeTime(ends[0]);
    if (!Double.isFinite(ends[1])) {
      return ends[0] > 0 ? "at least " + first : "not known";
    }
    String second = units.describeTime(ends[1]);
    String unit = second.substring(second.indexOf(' '));
    return first.equals(second) ? first : first.replace(unit, "") + " to " + second;
  }
}
