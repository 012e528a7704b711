package org.optbias.internal.bases;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.jblas.DoubleMatrix;
import org.jblas.Eigen;
import org.jblas.util.Logger;

/** Matrix products and symmetric eigenproblems, which are all that needs native code in jblas. */
enum DenseAlgebra {
  /**
   * The LAPACK in jblas. Its BLAS shares buffers between threads, so two calls at once would
   * silently corrupt each other.
   */
  NATIVE {
    @Override
    synchronized DoubleMatrix product(DoubleMatrix left, DoubleMatrix right) {
      return left.mmul(right);
    }

    @Override
    synchronized Spectrum eigen(DoubleMatrix symmetric) {
      DoubleMatrix[] eigen = Eigen.symmetricEigenvectors(symmetric);
      return new Spectrum(eigen[1].diag().toArray(), eigen[0]);
    }
  },

  /** EJML, for where jblas does not load: on Apple silicon, and on Linux without libgfortran. */
  PORTABLE {
    @Override
    DoubleMatrix product(DoubleMatrix left, DoubleMatrix right) {
      DoubleMatrix product = new DoubleMatrix(left.rows, right.columns);
      CommonOps_DDRM.mult(transposed(right), transposed(left), transposed(product));
      return product;
    }

    @Override
    Spectrum eigen(DoubleMatrix symmetric) {
      int n = symmetric.rows;
      EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(n, true, true);
      if (!eigen.decompose(transposed(symmetric.dup()))) {
        throw new IllegalStateException("the eigenvalues of a gEDMD matrix did not converge");
      }
      int[] rising =
          IntStream.range(0, n)
              .boxed()
              .sorted(Comparator.comparingDouble(k -> eigen.getEigenvalue(k).real))
              .mapToInt(k -> k)
              .toArray();
      Spectrum spectrum = new Spectrum(new double[n], new DoubleMatrix(n, n));
      for (int k = 0; k < n; k++) {
        spectrum.values()[k] = eigen.getEigenvalue(rising[k]).real;
        System.arraycopy(
            eigen.getEigenVector(rising[k]).data, 0, spectrum.vectors().data, k * n, n);
      }
      return spectrum;
    }
  };

  /** The native one if it loads, and otherwise the portable one. */
  static final DenseAlgebra BEST = nativeLoads() ? NATIVE : PORTABLE;

  /** Rising eigenvalues, and their unit eigenvectors as columns. */
  record Spectrum(double[] values, DoubleMatrix vectors) {}

  abstract DoubleMatrix product(DoubleMatrix left, DoubleMatrix right);

  abstract Spectrum eigen(DoubleMatrix symmetric);

  /** A view of the same numbers: jblas stores a matrix by columns, and EJML by rows. */
  private static DMatrixRMaj transposed(DoubleMatrix matrix) {
    return DMatrixRMaj.wrap(matrix.columns, matrix.rows, matrix.data);
  }

  private static boolean nativeLoads() {
    // Above its highest level, jblas says nothing on standard error.
    Logger.getLogger().setLevel(Logger.ERROR + 1);
    try {
      NATIVE.eigen(DoubleMatrix.eye(2));
      return true;
    } catch (LinkageError e) {
      return false;
    }
  }
}
