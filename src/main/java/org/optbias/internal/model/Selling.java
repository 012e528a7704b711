package org.optbias.internal.model;

import java.util.ArrayList;
import java.util.List;

/**
 * Selling's decomposition of a positive definite matrix of up to three rows into a sum of w e e',
 * with integer offsets e and weights w that are not negative. Differences along those offsets
 * discretise an anisotropic diffusion with no negative rate.
 */
final class Selling {

  /** The reduction always ends, within a few steps; this guards against rounding. */
  private static final int MOST_STEPS = 1000;

  /**
   * One term.
   *
   * @param offset the lattice vector e, with its first non-zero entry positive
   * @param weight the weight w
   */
  record Term(int[] offset, double weight) {}

  private Selling() {}

  static List<Term> of(double[][] matrix) {
    int n = matrix.length;
    if (n == 1) {
      return List.of(new Term(new int[] {1}, matrix[0][0]));
    }
    // A superbase: n + 1 lattice vectors that sum to zero. It is reduced until all its angles are
    // obtuse.
    int[][] base = new int[n + 1][n];
    for (int d = 0; d < n; d++) {
      base[d][d] = 1;
      base[n][d] = -1;
    }
    int steps = 0;
    while (reduce(base, matrix) && steps < MOST_STEPS) {
      steps++;
    }
    List<Term> terms = new ArrayList<>();
    for (int i = 0; i <= n; i++) {
      for (int j = 0; j < i; j++) {
        double weight = -inner(base[i], matrix, base[j]);
        if (weight > 0) {
          terms.add(new Term(normal(base, i, j), weight));
        }
      }
    }
    return terms;
  }

  private static boolean reduce(int[][] base, double[][] matrix) {
    int n = matrix.length;
    for (int i = 0; i <= n; i++) {
      for (int j = 0; j < i; j++) {
        if (inner(base[i], matrix, base[j]) > 0) {
          for (int d = 0; d < n; d++) {
            for (int k = 0; k <= n; k++) {
              base[k][d] += k == i || k == j ? 0 : (n == 2 ? 2 : 1) * base[i][d];
            }
            base[i][d] = -base[i][d];
          }
          return true;
        }
      }
    }
    return false;
  }

  private static double inner(int[] left, double[][] matrix, int[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      for (int j = 0; j < left.length; j++) {
        sum += left[i] * matrix[i][j] * right[j];
      }
    }
    return sum;
  }

  /** The lattice vector at right angles to the members of the superbase other than i and j. */
  private static int[] normal(int[][] base, int i, int j) {
    int k = 0;
    while (k == i || k == j) {
      k++;
    }
    int[] a = base[k];
    int[] b = base.length == 3 ? a : base[6 - i - j - k];
    int[] normal =
        base.length == 3
            ? new int[] {-a[1], a[0]}
            : new int[] {
              a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
            };
    int leading = normal[0] != 0 ? normal[0] : normal[1] != 0 ? normal[1] : normal[2];
    for (int d = 0; d < normal.length; d++) {
      normal[d] *= Integer.signum(leading);
    }
    return normal;
  }
}
