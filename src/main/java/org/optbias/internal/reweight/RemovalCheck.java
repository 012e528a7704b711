package org.optbias.internal.reweight;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * Compares the samples with and without the removal of a static bias, and doubts a removal that
 * leaves a few rows with all the weight, or that leaves no landscape.
 */
final class RemovalCheck {
  /** A wall that holds the system in costs more than this, as exp(wall / kT) has no finite mean. */
  private static final double LEAST_SHARE = 0.2;

  /** The same within bins, where a heavy row spoils only its own. */
  private static final double BIN_SHARE = 0.5;

  /** With fewer effective samples than this, every result is rough. */
  private static final double FEW_SAMPLES = 200;

  /** With this many effective samples left, no single row moves a result by its error. */
  private static final double ENOUGH_SAMPLES = 1000;

  /** What is left of a potential that was removed is noise, a small share of its relief. */
  private static final double FLAT_SHARE = 0.35;

  /** A standard deviation of F below this many kT is no landscape that could be erased. */
  private static final double LEAST_RELIEF = 0.5;

  /** Enough to see wells along a CV, and few enough for each to hold many rows. */
  private static final int BINS = 20;

  /** Rows that give the free energy of a bin to about a quarter of kT. */
  private static final int BIN_ROWS = 20;

  /** More would not change so coarse a profile. */
  private static final int MOST_ROWS = 1_000_000;

  /**
   * A static bias that was reweighted away.
   *
   * @param label its label
   * @param energy its energy on the rows of a stretch
   * @param mayConfine whether it can be a wall, and is not known to be a sampling aid
   * @param mayBePotential whether it can be the potential itself, as in a model system
   */
  record Removed(
      String label,
      Function<Stretch, IntToDoubleFunction> energy,
      boolean mayConfine,
      boolean mayBePotential) {}

  private final Samples samples;
  private final double kt;
  private final Notes notes;
  private final int rows;
  private final double[] logWeights;

  RemovalCheck(Samples samples, double kt, Notes notes) {
    this.samples = samples;
    this.kt = kt;
    this.notes = notes;
    DoubleStream.Builder values = DoubleStream.builder();
    for (Samples.Cursor cursor = samples.cursor(MOST_ROWS); cursor.next(); ) {
      values.add(cursor.logWeight());
    }
    logWeights = values.build().toArray();
    rows = logWeights.length;
  }

  /** Tries each bias alone, and then all together, as two walls on one CV act. */
  void check(List<Removed> removed) {
    boolean found = false;
    for (Removed bias : removed) {
      found |= doubts(List.of(bias));
    }
    if (!found && removed.size() > 1) {
      doubts(removed);
    }
  }

  private boolean doubts(List<Removed> biases) {
    List<Removed> potentials = biases.stream().filter(Removed::mayBePotential).toList();
    if (!potentials.isEmpty() && erases(keeping(potentials))) {
      notes.doubt(
          "Removing "
              + names(potentials)
              + " erases the landscape, so it is probably the system's potential and no sampling"
              + " aid. If so, add "
              + remedy(potentials)
              + ".");
      return true;
    }
    List<Removed> walls = biases.stream().filter(Removed::mayConfine).toList();
    double left = effectiveCount(logWeights);
    double[] keeping = keeping(walls);
    double kept = effectiveCount(keeping);
    if (left < LEAST_SHARE * kept
        && (left < FEW_SAMPLES || (left < ENOUGH_SAMPLES && isAcrossCvs(keeping)))) {
      notes.doubt(
          "Removing "
              + names(walls)
              + " leaves "
              + Math.round(left)
              + " effective samples of "
              + Math.round(kept)
              + ": the weight goes to the few rows that it pushed back hardest, and a longer run"
              + " does not mend that. Add "
              + remedy(walls)
              + " for the free energy of the system as it was held.");
      return true;
    }
    return false;
  }

  /**
   * Whether the weight is lost within the bins of every CV. A wall on a CV of the surface only
   * moves weight between bins, and leaves the surface inside it as it was.
   */
  private boolean isAcrossCvs(double[] keeping) {
    return IntStream.range(0, samples.axes().size())
        .mapToObj(this::bins)
        .allMatch(
            bins -> effectiveWithin(bins, logWeights) < BIN_SHARE * effectiveWithin(bins, keeping));
  }

  private static double effectiveWithin(int[] bins, double[] logWeights) {
    return IntStream.range(0, BINS)
        .mapToObj(
            bin ->
                IntStream.range(0, bins.length)
                    .filter(i -> bins[i] == bin)
                    .mapToDouble(i -> logWeights[i])
                    .toArray())
        .filter(own -> own.length > 0)
        .mapToDouble(RemovalCheck::effectiveCount)
        .sum();
  }

  private static String names(List<Removed> biases) {
    return (biases.size() > 1 ? "the static biases " : "the static bias ")
        + Words.list(biases.stream().map(Removed::label).toList());
  }

  private static String remedy(List<Removed> biases) {
    return Setting.KEEP_BIAS.with(
        biases.stream().map(Removed::label).collect(Collectors.joining(",")));
  }

  /** The log weights that the samples would have if these biases stayed. */
  private double[] keeping(List<Removed> biases) {
    double[] kept = logWeights.clone();
    for (Removed bias : biases) {
      Stretch stretch = null;
      IntToDoubleFunction energy = row -> 0;
      Samples.Cursor cursor = samples.cursor(MOST_ROWS);
      for (int i = 0; cursor.next(); i++) {
        if (!cursor.stretch().equals(stretch)) {
          stretch = cursor.stretch();
          energy = bias.energy().apply(stretch);
        }
        kept[i] -= energy.applyAsDouble(cursor.row()) / kt;
      }
    }
    return kept;
  }

  private static double effectiveCount(double[] logWeights) {
    return Math.exp(
        2 * Fields.logSumExp(logWeights) - Fields.logSumExp(Fields.scaled(logWeights, 2)));
  }

  /** Whether the free energy along some CV has a relief with the bias, and none without it. */
  private boolean erases(double[] kept) {
    double[] energy = Fields.difference(logWeights, kept);
    // A bias that rests at its lowest value on most rows is a wall.
    if (Fields.quantile(energy, 0.5) - Fields.min(energy) < 1e-3) {
      return false;
    }
    for (int d = 0; d < samples.axes().size(); d++) {
      int[] bins = bins(d);
      double relief = relief(bins, kept);
      if (relief > LEAST_RELIEF && relief(bins, logWeights) < FLAT_SHARE * relief) {
        return true;
      }
    }
    return false;
  }

  private int[] bins(int d) {
    double[] range = samples.range(d);
    int[] bins = new int[rows];
    Samples.Cursor cursor = samples.cursor(MOST_ROWS);
    for (int i = 0; cursor.next(); i++) {
      bins[i] =
          Math.min(BINS - 1, (int) (BINS * (cursor.point()[d] - range[0]) / (range[1] - range[0])));
    }
    return bins;
  }

  /** The standard deviation of F / kT over the bins that have enough rows. */
  private static double relief(int[] bins, double[] logWeights) {
    double largest = Fields.max(logWeights);
    double[] mass = new double[BINS];
    int[] counts = new int[BINS];
    for (int i = 0; i < bins.length; i++) {
      mass[bins[i]] += Math.exp(logWeights[i] - largest);
      counts[bins[i]]++;
    }
    double[] free =
        Fields.centred(
            IntStream.range(0, BINS)
                .filter(bin -> counts[bin] >= BIN_ROWS)
                .mapToDouble(bin -> Math.log(mass[bin]))
                .toArray());
    return Math.sqrt(Fields.dot(free, free) / free.length);
  }
}
