package org.optbias.internal.bases;

import java.util.Arrays;
import java.util.List;
import org.optbias.internal.control.Basis;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Spline;

/**
 * Tensor products of uniform cubic B-splines, periodic where the CV is.
 *
 * @param axes the box
 * @param count the number of splines along each axis
 */
record Splines(List<Axis> axes, int count) implements Features {
  /** The counts to cross-validate, and the most that may be asked for, in one to three CVs. */
  private static final int[][] CANDIDATES = {{10, 15, 22, 33, 50}, {8, 11, 15, 20}, {5, 6, 8}};

  /**
   * For each CV in one, two and three; at most 2,500 functions, for the dense eigenproblem's sake.
   */
  private static final int[] MOST = {500, 50, 13};

  static Basis basis(BasisInput input) {
    List<Axis> axes = input.problem().model().grid().axes();
    int[] counts =
        input.settings().size() == 0
            ? CANDIDATES[axes.size() - 1]
            : new int[] {input.settings().sizeWithin(4, MOST[axes.size() - 1])};
    return LinearBasis.best(
        input,
        Arrays.stream(counts).<Features>mapToObj(count -> new Splines(axes, count)).toList());
  }

  @Override
  public int size() {
    return (int) Math.pow(count, axes.size());
  }

  @Override
  public int support() {
    return 1 << (2 * axes.size());
  }

  @Override
  public void evaluate(double[] point, int[] indices, double[] values, double[][] derivatives) {
    int n = axes.size();
    int[] cells = new int[n];
    double[] weights = new double[4 * n];
    double[] slopes = new double[4 * n];
    for (int d = 0; d < n; d++) {
      Axis axis = axes.get(d);
      int intervals = axis.periodic() ? count : count - 3;
      double position = (axis.wrap(point[d]) - axis.min()) / axis.length() * intervals;
      cells[d] = Math.max(0, Math.min((int) position, intervals - 1));
      Spline.pieces(position - cells[d], intervals / axis.length(), 4 * d, weights, slopes);
    }
    for (int k = 0; k < support(); k++) {
      indices[k] = 0;
      values[k] = 1;
      for (int d = 0; d < n; d++) {
        derivatives[d][k] = 1;
      }
      for (int d = 0; d < n; d++) {
        int piece = (k >> (2 * d)) & 3;
        indices[k] = indices[k] * count + (cells[d] + piece) % count;
        values[k] *= weights[4 * d + piece];
        for (int e = 0; e < n; e++) {
          derivatives[e][k] *= e == d ? slopes[4 * d + piece] : weights[4 * d + piece];
        }
      }
    }
  }

  @Override
  public String describe() {
    return count + " cubic B-splines along each CV";
  }
}
