package org.optbias.internal.fes;

import java.util.stream.IntStream;
import org.optbias.internal.numerics.Fields;

/**
 * The standard error of a result when a run is cut into ever longer blocks (Flyvbjerg and Petersen,
 * 1989). It is right once it no longer grows.
 *
 * @param counts the numbers of blocks
 * @param lengths the length of one block, as a time
 * @param errors the error from that many blocks, in energy units
 */
public record BlockErrors(int[] counts, double[] lengths, double[] errors) {
  static final BlockErrors NONE = new BlockErrors(new int[0], new double[0], new double[0]);

  /** The error of the error is 40% at this many blocks, and says nothing at fewer. */
  private static final int FEWEST = 4;

  /** From each shortest block's share in the result, which are a power of two in number. */
  static BlockErrors of(double[] influence, double duration) {
    int[] counts =
        IntStream.iterate(influence.length, count -> count >= FEWEST, count -> count / 2).toArray();
    double[] errors = new double[counts.length];
    double[] blocks = Fields.centred(influence);
    for (int level = 0; level < counts.length; level++) {
      double[] own = blocks;
      errors[level] = Math.sqrt(Fields.dot(own, own) * own.length / (own.length - 1));
      blocks = Fields.of(own.length / 2, b -> own[2 * b] + own[2 * b + 1]);
    }
    return new BlockErrors(
        counts, Fields.of(counts.length, level -> duration / counts[level]), errors);
  }

  /** The standard error of each of the errors. */
  public double[] uncertainties() {
    return Fields.of(errors.length, level -> errors[level] / Math.sqrt(2.0 * (counts[level] - 1)));
  }
}
