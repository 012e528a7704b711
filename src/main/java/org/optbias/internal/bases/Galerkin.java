package org.optbias.internal.bases;

import java.util.List;
import org.jblas.DoubleMatrix;
import org.jblas.Eigen;
import org.jblas.util.Logger;
import org.optbias.InputException;
import org.optbias.internal.space.Fields;

/**
 * The gEDMD matrices of a linear basis.
 *
 * @param mass M = sum of w psi psi'
 * @param stiffness K = sum of w (grad psi)' D (grad psi)
 * @param cost C = sum of w l psi psi'
 */
record Galerkin(DoubleMatrix mass, DoubleMatrix stiffness, DoubleMatrix cost) {
  /** Directions of M below this share of its largest eigenvalue are its null space. */
  private static final double NULL_SPACE = 1e-9;

  /** Samples are added this many at a time, so that each row of a matrix stays in the cache. */
  private static final int BATCH = 64;

  /** The matrices in coordinates where M is the identity, and the way back. */
  record Reduced(DoubleMatrix transform, DoubleMatrix stiffness, DoubleMatrix cost) {
    /** The lowest eigenpair of (sigma C + K) v = lambda M v. */
    Eigenpair lowest(double sigma) {
      DoubleMatrix[] eigen = Eigen.symmetricEigenvectors(cost.mul(sigma).addi(stiffness));
      return new Eigenpair(eigen[1].get(0, 0), transform.mmul(eigen[0].getColumn(0)));
    }
  }

  /** An eigenvalue, and the coefficients of its eigenfunction. */
  record Eigenpair(double lambda, DoubleMatrix coefficients) {}

  static Galerkin of(Features features, List<Sample> samples) {
    int n = features.size();
    int dimension = samples.isEmpty() ? 0 : samples.get(0).point().length;
    double[][][] sums = new double[3][n][n];
    int[][] indices = new int[BATCH][features.support()];
    double[][] values = new double[BATCH][features.support()];
    double[][][] derivatives = new double[BATCH][dimension][features.support()];
    for (int first = 0; first < samples.size(); first += BATCH) {
      List<Sample> batch = samples.subList(first, Math.min(samples.size(), first + BATCH));
      for (int s = 0; s < batch.size(); s++) {
        features.evaluate(batch.get(s).point(), indices[s], values[s], derivatives[s]);
      }
      for (int a = 0; a < features.support(); a++) {
        for (int s = 0; s < batch.size(); s++) {
          addRow(sums, batch.get(s), a, indices[s], values[s], derivatives[s]);
        }
      }
    }
    return new Galerkin(symmetric(sums[0]), symmetric(sums[1]), symmetric(sums[2]));
  }

  private static void addRow(
      double[][][] sums,
      Sample sample,
      int a,
      int[] indices,
      double[] values,
      double[][] derivatives) {
    int row = indices[a];
    add(sums[0][row], sample.weight() * values[a], values, indices, a);
    add(sums[2][row], sample.weight() * sample.cost() * values[a], values, indices, a);
    for (int d = 0; d < derivatives.length; d++) {
      double flux = 0;
      for (int e = 0; e < derivatives.length; e++) {
        flux += sample.diffusion()[d][e] * derivatives[e][a];
      }
      add(sums[1][row], sample.weight() * flux, derivatives[d], indices, a);
    }
  }

  /**
   * Adds one side of the products, and half of the diagonal one; {@link #symmetric} adds the rest.
   */
  private static void add(double[] row, double factor, double[] values, int[] indices, int a) {
    if (indices.length == row.length && indices[0] == 0 && indices[a] == a) {
      for (int b = 0; b < a; b++) {
        row[b] += factor * values[b];
      }
    } else {
      for (int b = 0; b < a; b++) {
        row[indices[b]] += factor * values[b];
      }
    }
    row[indices[a]] += 0.5 * factor * values[a];
  }

  private static DoubleMatrix symmetric(double[][] half) {
    DoubleMatrix matrix = new DoubleMatrix(half);
    return matrix.add(matrix.transpose());
  }

  Galerkin plus(Galerkin other) {
    return new Galerkin(mass.add(other.mass), stiffness.add(other.stiffness), cost.add(other.cost));
  }

  /** Removes the null space of M. */
  Reduced reduce() {
    DoubleMatrix[] eigen = Eigen.symmetricEigenvectors(mass);
    double[] values = eigen[1].diag().toArray();
    int[] kept =
        Fields.members(
            Fields.where(values.length, k -> values[k] > NULL_SPACE * values[values.length - 1]));
    DoubleMatrix scales =
        new DoubleMatrix(Fields.of(kept.length, k -> 1 / Math.sqrt(values[kept[k]])));
    DoubleMatrix transform = eigen[0].getColumns(kept).muliRowVector(scales.transpose());
    DoubleMatrix back = transform.transpose();
    return new Reduced(
        transform, back.mmul(stiffness.mmul(transform)), back.mmul(cost.mmul(transform)));
  }

  /** The Rayleigh quotient of a function. */
  double quotient(DoubleMatrix coefficients, double sigma) {
    return coefficients.dot(cost.mul(sigma).addi(stiffness).mmul(coefficients))
        / coefficients.dot(mass.mmul(coefficients));
  }

  /** Loads jblas without its chatter, or says that it has no build for this machine. */
  static synchronized void load() {
    try {
      Logger.getLogger().setLevel(Logger.ERROR);
      Eigen.symmetricEigenvalues(DoubleMatrix.eye(2));
    } catch (LinkageError e) {
      throw new InputException(
          "the linear bases need jblas, which does not load on this machine; use --basis grid or"
              + " neural",
          e);
    }
  }
}
