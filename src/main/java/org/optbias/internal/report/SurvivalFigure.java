package org.optbias.internal.report;

import java.util.stream.IntStream;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.plot.Figure;
import org.optbias.internal.plot.Plot;
import org.optbias.internal.plot.Scale;
import org.optbias.internal.plot.Series;

/** The share of trajectories that has not arrived, against time. */
public final class SurvivalFigure {
  /** A longer curve is thinned to this many steps, which is finer than it is drawn. */
  private static final int MOST_STEPS = 1000;

  private SurvivalFigure() {}

  /** The Kaplan-Meier curve beside the exponential of a reference time. */
  public static Figure of(
      String title, FirstPassages passages, String reference, double time, Units units) {
    FirstPassages.Survival curve = passages.survival();
    double last =
        passages.arrivals() == 0
            ? passages.totalTime() / passages.count()
            : Fields.max(curve.times());
    double end = Math.min(last, time * Math.log(2.0 * passages.count()));
    return add(axes("time", units), "observed", curve)
        .add(
            reference,
            Series.Style.DASHED,
            new double[] {0, end},
            new double[] {1, Math.exp(-end / time)})
        .figure(
            title,
            "The Kaplan-Meier estimate, which counts censored trajectories. Exponential waiting"
                + " times give a straight line.");
  }

  /** Empty axes for such curves, given the name of the time. */
  public static Plot axes(String time, Units units) {
    return Plot.of(Scale.time(time, units), Scale.of("share not yet arrived", "").log());
  }

  /** Adds a curve. Its tail, where the steps are large, is kept whole. */
  public static Plot add(Plot plot, String name, FirstPassages.Survival curve) {
    int count = curve.times().length;
    int[] kept =
        count <= MOST_STEPS
            ? IntStream.range(0, count).toArray()
            : IntStream.rangeClosed(0, MOST_STEPS)
                .map(k -> count - (int) Math.round(Math.pow(count, 1 - (double) k / MOST_STEPS)))
                .distinct()
                .toArray();
    return plot.add(
        name,
        Series.Style.STEPS,
        Fields.of(kept.length, k -> curve.times()[kept[k]]),
        Fields.of(kept.length, k -> curve.shares()[kept[k]]));
  }
}
