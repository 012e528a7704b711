package org.optbias.internal.bases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import org.jblas.DoubleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DenseAlgebraTest {
  private static void require(DenseAlgebra algebra) {
    assumeTrue(
        algebra == DenseAlgebra.PORTABLE || algebra == DenseAlgebra.BEST, "jblas does not load");
  }

  @ParameterizedTest
  @EnumSource
  void aProductOfOblongMatrices(DenseAlgebra algebra) {
    require(algebra);
    DoubleMatrix left = new DoubleMatrix(new double[][] {{1, 2, 3}, {4, 5, 6}});
    DoubleMatrix right = new DoubleMatrix(new double[][] {{1, 0}, {2, -1}, {0, 3}});
    assertThat(algebra.product(left, right).toArray2())
        .isDeepEqualTo(new double[][] {{5, 7}, {14, 13}});
    assertThat(algebra.product(left, right.getColumn(1)).toArray()).containsExactly(7, 13);
  }

  @ParameterizedTest
  @EnumSource
  void theModesOfAString(DenseAlgebra algebra) {
    require(algebra);
    int n = 150;
    DoubleMatrix string = DoubleMatrix.eye(n).mul(2);
    for (int i = 1; i < n; i++) {
      string.put(i, i - 1, -1).put(i - 1, i, -1);
    }
    DoubleMatrix before = string.dup();
    DenseAlgebra.Spectrum spectrum = algebra.eigen(string);
    assertThat(string.data).containsExactly(before.data);
    for (int k = 0; k < n; k++) {
      double wave = Math.PI * (k + 1) / (n + 1);
      assertThat(spectrum.values()[k]).isCloseTo(2 - 2 * Math.cos(wave), within(1e-12));
      double sign = Math.signum(spectrum.vectors().get(0, k));
      for (int i = 0; i < n; i++) {
        assertThat(sign * spectrum.vectors().get(i, k))
            .isCloseTo(Math.sqrt(2.0 / (n + 1)) * Math.sin(wave * (i + 1)), within(1e-9));
      }
    }
  }
}
