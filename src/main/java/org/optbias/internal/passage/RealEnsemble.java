package org.optbias.internal.passage;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.dynamics.ClockFactor;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * Real passages under one bias, with the model's prediction for each.
 *
 * @param grid the bias; null for unbiased runs
 * @param model the model under it
 * @param runs the passages
 * @param predicted the mean time from each one's first frame; NaN where the model has none
 * @param mismatch how far the runs' printed bias is from the grid, in kT
 */
public record RealEnsemble(
    @Nullable BiasGrid grid,
    BiasedModel model,
    List<RealPassage> runs,
    double[] predicted,
    double mismatch) {
  /** Runs whose printed bias is this many kT from the grid say nothing about the clock. */
  private static final double ANOTHER_BIAS = 1;

  /** With fewer, the mean is uncertain by a third and its error is far from normal. */
  private static final int FEW_ARRIVALS = 10;

  /** With fewer, seeing an arrival half a row late adds a tenth to the time. */
  private static final int FEW_ROWS = 5;

  /** Missed visits are reported if they lengthen the times by this share: the error of 100 runs. */
  public static final double LATE = 0.1;

  /** In ps: atoms move in straight lines for longer than this, so such rows miss no visit. */
  private static final double BALLISTIC = 0.01;

  /** Arrivals were watched between the rows if more than this share of them lies there. */
  private static final double BETWEEN_ROWS = 0.25;

  /** Predicts each run, and warns of whatever weakens the comparison. */
  public static RealEnsemble of(
      ModelFile fit,
      @Nullable BiasGrid grid,
      List<RealPassage> runs,
      double mismatch,
      Notes notes) {
    BiasedModel model = BiasedModel.of(fit, grid, notes);
    double[] predicted =
        runs.stream()
            .mapToDouble(
                run ->
                    Double.isFinite(Fields.sum(run.start()))
                            && fit.model().grid().contains(run.start())
                        ? model.times().at(run.start())
                        : Double.NaN)
            .toArray();
    RealEnsemble ensemble = new RealEnsemble(grid, model, runs, predicted, mismatch);
    ensemble.warn(notes, fit.model().units());
    return ensemble;
  }

  private void warn(Notes notes, Units units) {
    FirstPassages passages = passages();
    String these = "The runs " + name();
    Censoring.warn(notes, passages, units, "Run longer.");
    if (mismatch > FeltBias.REPRODUCED) {
      notes.doubt(
          these
              + " printed a bias that differs from that grid by "
              + Words.number(mismatch, 2)
              + " kT, so they felt another one"
              + (mismatch > ANOTHER_BIAS ? " and give no clock factor" : "")
              + ". Give their grid with "
              + Setting.BIAS
              + ".");
    }
    int unknown = runs.size() - known().length;
    if (unknown > 0) {
      notes.warn(
          unknown
              + " of the runs "
              + name()
              + " start where the model has no samples, and are left out of the clock factor.");
    }
    if (passages.arrivals() > 0 && passages.arrivals() < FEW_ARRIVALS) {
      notes.doubt(
          these
              + " have only "
              + Words.count(passages.arrivals(), "arrival")
              + ", so the error bars are rough. Add runs.");
    }
    if (passages.exponentialPValue() < FirstPassages.SIGNIFICANCE) {
      notes.warn(
          these
              + " do not have exponential waiting times. Under a strong bias the way itself takes"
              + " much of the time; under a gentle one this points to a slow motion that the CVs"
              + " miss.");
    }
    if (runs.stream().filter(RealPassage::arrivedBetweenRows).count()
        <= BETWEEN_ROWS * passages.arrivals()) {
      warnOfLateArrivals(notes, units, these, passages.arrivals());
    }
  }

  private void warnOfLateArrivals(Notes notes, Units units, String these, int arrivals) {
    double interval =
        runs.stream()
            .mapToDouble(RealPassage::interval)
            .filter(Double::isFinite)
            .average()
            .orElse(0);
    double lateness =
        units.natural() || interval * units.inPicoseconds() > BALLISTIC
            ? model.lateness(interval)
            : 0;
    if (runs.stream().mapToInt(run -> run.rows() - 1).sum() < FEW_ROWS * arrivals) {
      notes.doubt(
          these
              + " have under "
              + FEW_ROWS
              + " rows in a passage, so arrivals are seen late and the times are too long. Print"
              + " more often.");
    } else if (arrivals > 0 && lateness > LATE) {
      notes.doubt(
          these
              + " have a row every "
              + units.describeTime(interval)
              + ", and so miss short visits to the target. By the model, that makes their times"
              + " about "
              + Words.percent(lateness)
              + " too long. Print more often, or export the runs, which then look at every step.");
    }
  }

  public String name() {
    return grid == null ? "without a bias" : "under " + grid.name();
  }

  public FirstPassages passages() {
    return new FirstPassages(
        runs.stream().mapToDouble(RealPassage::time).toArray(),
        Fields.where(runs.size(), k -> runs.get(k).censored()));
  }

  private int[] known() {
    return Fields.members(Fields.where(predicted.length, k -> predicted[k] > 0));
  }

  public double meanPrediction() {
    return Arrays.stream(known()).mapToDouble(k -> predicted[k]).average().orElse(Double.NaN);
  }

  public ClockFactor clock() {
    int[] known = known();
    return mismatch > ANOTHER_BIAS
        ? ClockFactor.UNKNOWN
        : ClockFactor.of(
            Fields.of(known.length, k -> runs.get(known[k]).time()),
            Fields.where(known.length, k -> runs.get(known[k]).censored()),
            Fields.of(known.length, k -> predicted[known[k]]));
  }
}
