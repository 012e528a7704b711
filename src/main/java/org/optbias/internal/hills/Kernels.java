package org.optbias.internal.hills;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.numerics.Fields;

/**
 * Terms of the form scale exp(-q) + shift, each within the reach of a hill. A bias at some time is
 * the sum of the first so many terms. If the run started from a grid, that bias is the first term.
 *
 * @param hills the centres and widths
 * @param hill each term's hill; {@link #START} for the starting bias
 * @param scale each term's factor
 * @param shift each term's constant
 * @param position for each hill, the number of terms that act just before it is laid
 */
public record Kernels(Hills hills, int[] hill, double[] scale, double[] shift, int[] position) {
  /** In place of a hill, the bias that the run started from. */
  public static final int START = -1;

  /**
   * The bias that the run felt. On a restart METAD reads all earlier hills with its current bias
   * factor and profile, so where either changes, correcting terms follow for those hills.
   *
   * @param stretch false if the run applied plain Gaussians whatever its header says
   */
  static Kernels felt(Hills hills, boolean stretch) {
    IntToDoubleFunction share = hills::share;
    IntToDoubleFunction factor =
        i -> stretch && hills.shapeOf(i) == Shape.STRETCHED ? Shape.STRETCH : 1;
    int[] changes =
        Arrays.stream(hills.starts())
            .filter(i -> i > 0)
            .filter(
                i ->
                    share.applyAsDouble(i) != share.applyAsDouble(i - 1)
                        || factor.applyAsDouble(i) != factor.applyAsDouble(i - 1))
            .toArray();
    int term = hills.deposition().start() == null ? 0 : 1;
    int size = term + hills.size() + Arrays.stream(changes).sum();
    Kernels kernels =
        new Kernels(
            hills, new int[size], new double[size], new double[size], new int[hills.size()]);
    if (term > 0) {
      kernels.hill[0] = START;
      kernels.scale[0] = 1;
    }
    for (int i = 0; i < hills.size(); i++) {
      if (Arrays.binarySearch(changes, i) >= 0) {
        for (int old = 0; old < i; old++) {
          kernels.add(term, old, share.applyAsDouble(i), factor.applyAsDouble(i));
          kernels.add(term++, old, -share.applyAsDouble(i - 1), factor.applyAsDouble(i - 1));
        }
      }
      kernels.position[i] = term;
      kernels.add(term++, i, share.applyAsDouble(i), factor.applyAsDouble(i));
    }
    return kernels;
  }

  /** The stored heights with the profiles that {@code sum_hills} gives them. */
  static Kernels stored(Hills hills, IntPredicate stretched) {
    int[] identity = IntStream.range(0, hills.size()).toArray();
    Kernels kernels =
        new Kernels(hills, identity, new double[hills.size()], new double[hills.size()], identity);
    for (int i = 0; i < hills.size(); i++) {
      kernels.add(i, i, 1, stretched.test(i) ? Shape.STRETCH : 1);
    }
    return kernels;
  }

  private void add(int term, int source, double share, double stretch) {
    hill[term] = source;
    scale[term] += hills.height()[source] * share * stretch;
    shift[term] += hills.height()[source] * share * (1 - stretch);
  }

  /** The same terms, each multiplied by a factor. */
  Kernels weighted(IntToDoubleFunction factor) {
    return new Kernels(
        hills,
        hill,
        Fields.of(size(), term -> scale[term] * factor.applyAsDouble(term)),
        Fields.of(size(), term -> shift[term] * factor.applyAsDouble(term)),
        position);
  }

  public int size() {
    return hill.length;
  }

  /** The exact sum of a range of terms at a point. */
  double sum(double[] point, int from, int to) {
    double[] clamped = point.clone();
    clamped[0] = Math.max(hills.low(), Math.min(hills.high(), point[0]));
    double[] scratch = new double[point.length];
    double sum = 0;
    Axis axis = hills.axes().get(0);
    double x = axis.wrap(clamped[0]);
    double period = axis.periodic() ? axis.length() : Double.POSITIVE_INFINITY;
    double[] centres = hills.centres()[0];
    double[] widths = hills.widths()[0];
    Clipping clipping = hills.deposition().clipping();
    Tabulated start = hills.deposition().start();
    double[] noSlopes = new double[0];
    for (int term = from; term < to; term++) {
      if (hill[term] == START) {
        sum += start == null ? 0 : scale[term] * start.evaluate(point, scratch);
        continue;
      }
      // Most hills are out of reach along the first CV alone.
      double gap = Math.abs(x - centres[hill[term]]);
      double reach = Shape.REACH * Math.abs(widths[hill[term]]);
      if (gap > reach && period - gap > reach) {
        continue;
      }
      double q = hills.exponent(hill[term], clamped, scratch);
      if (!(q >= Shape.CUTOFF)) {
        double kept = clipping == null ? 1 : clipping.factor(hill[term], point, noSlopes);
        sum += kept * (scale[term] * Math.exp(-q) + shift[term]);
      }
    }
    return sum;
  }
}
