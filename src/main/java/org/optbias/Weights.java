package org.optbias;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.optbias.internal.command.reweight.ReweightJob;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.model.Bootstrap;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Stretch;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;

/** A run's samples with the weights that remove every bias. It writes them as a table. */
public final class Weights extends Result {
  private final Samples samples;

  Weights(ReweightJob.Weighted weighted) {
    super(ReweightJob.outcome(weighted));
    samples = weighted.samples();
  }

  /** The names of the CVs, in the order of a point's coordinates. */
  public List<String> cvs() {
    return Axis.names(samples.axes());
  }

  /**
   * The values of a CV, or of {@code time}, at each sample.
   *
   * @throws InputException if there is no such column
   */
  public double[] column(String name) {
    if (!cvs().contains(name) && !name.equals(Block.TIME)) {
      throw new InputException(
          "unknown CV " + Words.quote(name) + "; the CVs are " + Words.list(cvs()));
    }
    return rows(stretch -> stretch.block().column(name));
  }

  /** The natural logarithm of each sample's weight, up to a constant. */
  public double[] logWeights() {
    return rows(Stretch::logWeight);
  }

  /** The equilibrium mean of a function of the CVs, with its error from blocks of time. */
  public Measurement mean(ToDoubleFunction<double[]> observable) {
    return Bootstrap.mean(samples, observable);
  }

  private double[] rows(Function<Stretch, double[]> column) {
    return samples.stretches().stream()
        .flatMapToDouble(
            stretch -> Arrays.stream(column.apply(stretch), stretch.from(), stretch.to()))
        .toArray();
  }
}
