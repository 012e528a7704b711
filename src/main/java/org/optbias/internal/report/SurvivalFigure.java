package org.optbias.internal.report;

import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;

/** The share of trajectories that has not arrived, against time. */
public final class SurvivalFigure {
  private SurvivalFigure() {}

  /** The Kaplan-Meier curve beside the exponential of a reference time. */
  public static Figure of(
      String title, FirstPassages passages, String reference, double time, Units units) {
    FirstPassages.Survival curve = passages.survival();
    double end =
        passages.arrivals() == 0
            ? passages.totalTime() / passages.count()
            : Fields.max(curve.times());
    double[] times = Fields.of(100, k -> end * k / 99);
    double floor = 0.5 / passages.count();
    return new Curves("time (" + units.timeName() + ")", "share not yet arrived", "y")
        .add("observed", Curves.Style.STEPS, curve.times(), curve.shares())
        .add(
            reference,
            Curves.Style.DASHED,
            times,
            Fields.of(
                times.length,
                k -> Math.exp(-times[k] / time) > floor ? Math.exp(-times[k] / time) : Double.NaN))
        .figure(
            title,
            "The Kaplan-Meier estimate, which counts censored trajectories. Exponential waiting"
                + " times give a straight line.");
  }
}
