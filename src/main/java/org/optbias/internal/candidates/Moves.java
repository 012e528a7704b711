package org.optbias.internal.candidates;

import org.optbias.internal.grid.Axis;
import org.optbias.internal.model.LagChoice;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Samples;

/**
 * What a column does over each step.
 *
 * @param axis the column, with its period
 * @param start its value where each step begins
 * @param change its change over the step
 */
record Moves(Axis axis, double[] start, double[] change) {
  /** Each level is split this often to follow a column that turns sharply within one. */
  private static final int PARTS = 4;

  static Moves of(Samples samples, Steps steps, Axis axis) {
    double[] start = steps.values(samples, axis.name(), 0);
    double[] change = changes(axis, start, steps.values(samples, axis.name(), steps.lag()));
    double[] longer = changes(axis, start, steps.values(samples, axis.name(), 2 * steps.lag()));
    return new Moves(
        axis,
        start,
        Fields.scaled(
            change,
            Math.sqrt(
                LagChoice.unbending(Fields.dot(longer, longer) / Fields.dot(change, change)))));
  }

  private static double[] changes(Axis axis, double[] from, double[] to) {
    return Fields.of(from.length, step -> axis.difference(from[step], to[step]));
  }

  /**
   * The moves of the column's mean at each place on the way. That is a mere function of the CVs.
   */
  Moves followed(Steps steps) {
    int size = PARTS * Steps.LEVELS + 1;
    double turn = 2 * Math.PI / axis.length();
    double[] across = new double[size];
    double[] along = new double[size];
    for (int step = 0; step < start.length; step++) {
      int bin = (int) Math.rint(PARTS * steps.place()[step]);
      across[bin] += axis.periodic() ? Math.sin(turn * start[step]) : start[step];
      along[bin] += axis.periodic() ? Math.cos(turn * start[step]) : 1;
    }
    double[] means =
        Fields.of(
            size,
            bin ->
                axis.periodic()
                    ? Math.atan2(across[bin], along[bin]) / turn
                    : across[bin] / along[bin]);
    for (int k = 1; k < 2 * size; k++) {
      // An empty bin takes the value before it, or failing that the one after it.
      int bin = k < size ? k : 2 * size - 1 - k;
      int beside = k < size ? bin - 1 : Math.min(bin + 1, size - 1);
      means[bin] = Double.isNaN(means[bin]) ? means[beside] : means[bin];
    }
    double[] from = Fields.of(start.length, step -> read(means, steps.place()[step]));
    return new Moves(
        axis,
        from,
        changes(axis, from, Fields.of(start.length, step -> read(means, steps.end()[step]))));
  }

  private double read(double[] means, double place) {
    int bin = Math.min(means.length - 2, (int) (PARTS * place));
    return means[bin] + (PARTS * place - bin) * axis.difference(means[bin], means[bin + 1]);
  }

  /**
   * The share of the variance of these changes that others explain, between the start's basin and
   * the target.
   */
  double shareOf(Moves other, Steps steps) {
    double[] own = Fields.of(change.length, step -> steps.rise()[step] == 0 ? 0 : change[step]);
    double[] theirs =
        Fields.of(change.length, step -> steps.rise()[step] == 0 ? 0 : other.change[step]);
    double product = Fields.dot(own, theirs);
    return product == 0
        ? 0
        : product * product / (Fields.dot(own, own) * Fields.dot(theirs, theirs));
  }
}
