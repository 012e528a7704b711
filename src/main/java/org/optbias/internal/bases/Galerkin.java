package org.optbias.internal.bases;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jblas.DoubleMatrix;
import org.optbias.internal.numerics.Fields;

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
      DenseAlgebra.Spectrum eigen = DenseAlgebra.BEST.eigen(cost.mul(sigma).addi(stiffness));
      return new Eigenpair(eigen.values()[0], product(transform, eigen.vectors().getColumn(0)));
    }
  }

  /** An eigenvalue, and the coefficients of its eigenfunction. */
  record Eigenpair(double lambda, DoubleMatrix coefficients) {}

  static Galerkin of(Features features, List<Sample> samples) {
    int n = features.size();
    int dimension = samples.isEmpty() ? 0 : samples.get(0).point().length;
    double[][][] sums = new double[3][n][n];
    int[] all = IntStream.range(0, n).toArray();
    int[][] indices = new int[BATCH][features.support()];
    double[][] values = new double[BATCH][features.support()];
    double[][][] derivatives = new double[BATCH][dimension][features.support()];
    for (int first = 0; first < samples.size(); first += BATCH) {
      List<Sample> batch = samples.subList(first, Math.min(samples.size(), first + BATCH));
      for (int s = 0; s < batch.size(); s++) {
        features.evaluate(batch.get(s).point(), indices[s], values[s], derivatives[s]);
      }
      boolean dense =
          batch.size() == BATCH && Arrays.stream(indices).allMatch(own -> Arrays.equals(own, all));
      for (int a = 0; a < features.support(); a++) {
        if (dense) {
          addDenseRow(sums, batch, a, values, derivatives);
        } else {
          for (int s = 0; s < batch.size(); s++) {
            addRow(sums, batch.get(s), a, indices[s], values[s], derivatives[s]);
          }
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
      add(sums[1][row], flux(sample, derivatives, d, a), derivatives[d], indices, a);
    }
  }

  /** One component of w D grad psi, for the function at a place in the support. */
  private static double flux(Sample sample, double[][] derivatives, int d, int a) {
    double flux = 0;
    for (int e = 0; e < derivatives.length; e++) {
      flux += sample.diffusion()[d][e] * derivatives[e][a];
    }
    return sample.weight() * flux;
  }

  /** The same for a whole batch in which every function counts at every sample. */
  private static void addDenseRow(
      double[][][] sums, List<Sample> batch, int a, double[][] values, double[][][] derivatives) {
    double[] factors = new double[BATCH];
    for (int s = 0; s < BATCH; s++) {
      factors[s] = batch.get(s).weight() * values[s][a];
    }
    addDense(sums[0][a], factors, values, a);
    for (int s = 0; s < BATCH; s++) {
      factors[s] *= batch.get(s).cost();
    }
    addDense(sums[2][a], factors, values, a);
    double[][] slopes = new double[BATCH][];
    for (int d = 0; d < derivatives[0].length; d++) {
      for (int s = 0; s < BATCH; s++) {
        factors[s] = flux(batch.get(s), derivatives[s], d, a);
        slopes[s] = derivatives[s][d];
      }
      addDense(sums[1][a], factors, slopes, a);
    }
  }

  /** Takes four samples in each pass over the row, which saves three of four stores. */
  private static void addDense(double[] row, double[] factors, double[][] vectors, int a) {
    for (int s = 0; s < BATCH; s += 4) {
      double[] p = vectors[s];
      double[] q = vectors[s + 1];
      double[] r = vectors[s + 2];
      double[] t = vectors[s + 3];
      double fp = factors[s];
      double fq = factors[s + 1];
      double fr = factors[s + 2];
      double ft = factors[s + 3];
      for (int b = 0; b < a; b++) {
        row[b] += fp * p[b] + fq * q[b] + fr * r[b] + ft * t[b];
      }
      row[a] += 0.5 * (fp * p[a] + fq * q[a] + fr * r[a] + ft * t[a]);
    }
  }

  /**
   * Adds one side of the products, and half of the diagonal one; {@link #symmetric} adds the rest.
   */
  private static void add(double[] row, double factor, double[] values, int[] indices, int a) {
    for (int b = 0; b < a; b++) {
      row[indices[b]] += factor * values[b];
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
    DenseAlgebra.Spectrum eigen = DenseAlgebra.BEST.eigen(mass);
    double[] values = eigen.values();
    int[] kept =
        Fields.members(
            Fields.where(values.length, k -> values[k] > NULL_SPACE * values[values.length - 1]));
    DoubleMatrix scales =
        new DoubleMatrix(Fields.of(kept.length, k -> 1 / Math.sqrt(values[kept[k]])));
    DoubleMatrix transform = eigen.vectors().getColumns(kept).muliRowVector(scales.transpose());
    DoubleMatrix back = transform.transpose();
    return new Reduced(
        transform,
        product(back, product(stiffness, transform)),
        product(back, product(cost, transform)));
  }

  /** The Rayleigh quotient of a function. */
  double quotient(DoubleMatrix coefficients, double sigma) {
    return coefficients.dot(product(cost.mul(sigma).addi(stiffness), coefficients))
        / squaredNorm(coefficients);
  }

  /** The weighted sum of a function's square. */
  double squaredNorm(DoubleMatrix coefficients) {
    return coefficients.dot(product(mass, coefficients));
  }

  private static DoubleMatrix product(DoubleMatrix left, DoubleMatrix right) {
    return DenseAlgebra.BEST.product(left, right);
  }
}
