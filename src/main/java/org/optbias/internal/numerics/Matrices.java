package org.optbias.internal.numerics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Dense algebra on matrices of a few rows, such as a diffusion tensor. */
public final class Matrices {

  /** They converge quadratically, and a matrix of three rows reaches rounding in five. */
  private static final int JACOBI_SWEEPS = 8;

  /** An entry as a function of its row and column. */
  @FunctionalInterface
  public interface Entries {
    /** The entry. */
    double at(int row, int column);
  }

  private Matrices() {}

  /** The square matrix with the given entries. */
  public static double[][] of(int size, Entries entries) {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        matrix[i][j] = entries.at(i, j);
      }
    }
    return matrix;
  }

  /** The matrix scaled to a unit diagonal. */
  public static double[][] correlation(double[][] matrix) {
    return of(matrix.length, (i, j) -> matrix[i][j] / Math.sqrt(matrix[i][i] * matrix[j][j]));
  }

  /** Gershgorin's lower bound on the eigenvalues of a symmetric matrix. */
  public static double eigenvalueFloor(double[][] matrix) {
    double floor = Double.POSITIVE_INFINITY;
    for (int i = 0; i < matrix.length; i++) {
      double bound = 0;
      for (int j = 0; j < matrix.length; j++) {
        bound += i == j ? matrix[i][j] : -Math.abs(matrix[i][j]);
      }
      floor = Math.min(floor, bound);
    }
    return floor;
  }

  /** The solution of A x = b by elimination with pivoting; not finite if A is singular. */
  public static double[] solve(double[][] matrix, double[] right) {
    int n = right.length;
    double[][] rows = new double[n][];
    for (int i = 0; i < n; i++) {
      rows[i] = Arrays.copyOf(matrix[i], n + 1);
      rows[i][n] = right[i];
    }
    for (int k = 0; k < n; k++) {
      for (int i = k + 1; i < n; i++) {
        if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) {
          double[] swapped = rows[k];
          rows[k] = rows[i];
          rows[i] = swapped;
        }
      }
      for (int i = 0; i < n; i++) {
        double factor = i == k ? 0 : rows[i][k] / rows[k][k];
        for (int j = k; j <= n; j++) {
          rows[i][j] -= factor * rows[k][j];
        }
      }
    }
    return Fields.of(n, i -> rows[i][n] / rows[i][i]);
  }

  public static double[][] product(double[][] left, double[][] right) {
    int n = left.length;
    double[][] product = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        for (int k = 0; k < n; k++) {
          product[i][j] += left[i][k] * right[k][j];
        }
      }
    }
    return product;
  }

  /** The product S A S of symmetric matrices. */
  public static double[][] sandwich(double[][] outer, double[][] inner) {
    return product(product(outer, inner), outer);
  }

  /** The symmetric matrix with a function applied to its eigenvalues, by Jacobi's rotations. */
  public static double[][] mapEigenvalues(double[][] matrix, DoubleUnaryOperator function) {
    int n = matrix.length;
    double[][] a = new double[n][];
    double[][] vectors = new double[n][n];
    for (int i = 0; i < n; i++) {
      a[i] = matrix[i].clone();
      vectors[i][i] = 1;
    }
    for (int sweep = 0; sweep < JACOBI_SWEEPS; sweep++) {
      for (int p = 0; p < n; p++) {
        for (int q = p + 1; q < n; q++) {
          if (a[p][q] * a[p][q] > 1e-28 * Math.abs(a[p][p] * a[q][q])) {
            rotate(a, vectors, p, q);
          }
        }
      }
    }
    double[][] result = new double[n][n];
    for (int k = 0; k < n; k++) {
      double value = function.applyAsDouble(a[k][k]);
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          result[i][j] += value * vectors[i][k] * vectors[j][k];
        }
      }
    }
    return result;
  }

  private static void rotate(double[][] a, double[][] vectors, int p, int q) {
    double theta = (a[q][q] - a[p][p]) / (2 * a[p][q]);
    double tangent = Math.copySign(1, theta) / (Math.abs(theta) + Math.sqrt(theta * theta + 1));
    double cos = 1 / Math.sqrt(tangent * tangent + 1);
    double sin = tangent * cos;
    for (double[][] matrix : new double[][][] {a, vectors}) {
      for (double[] row : matrix) {
        double first = row[p];
        row[p] = cos * first - sin * row[q];
        row[q] = sin * first + cos * row[q];
      }
    }
    for (int j = 0; j < a.length; j++) {
      double first = a[p][j];
      a[p][j] = cos * first - sin * a[q][j];
      a[q][j] = sin * first + cos * a[q][j];
    }
  }

  public static double[][] transposed(double[][] matrix) {
    return of(matrix.length, (i, j) -> matrix[j][i]);
  }

  /** The lower triangular L with L L' equal to a positive definite matrix. */
  public static double[][] cholesky(double[][] matrix) {
    int n = matrix.length;
    double[][] factor = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = matrix[i][j] - Fields.dot(factor[i], factor[j]);
        factor[i][j] =
            i == j ? Math.sqrt(Math.max(rest, 1e-12 * matrix[i][i])) : rest / factor[j][j];
      }
    }
    return factor;
  }
}
