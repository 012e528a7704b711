package org.optbias.internal.model;

import java.util.function.BiFunction;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.numerics.Fields;

/**
 * A diffusion tensor on the nodes of a grid, in CV units squared per time.
 *
 * @param entries the field of each entry; entries[i][j] and entries[j][i] are the same array
 */
public record Diffusion(double[][][] entries) {
  /** The same tensor at every node. */
  public static Diffusion constant(Grid grid, double[][] tensor) {
    return of(grid.dimension(), (i, j) -> Fields.of(grid.size(), node -> tensor[i][j]));
  }

  /** The tensor whose entry (i, j), for j up to i, is the given field. */
  public static Diffusion of(int dimension, BiFunction<Integer, Integer, double[]> field) {
    double[][][] entries = new double[dimension][dimension][];
    for (int i = 0; i < dimension; i++) {
      for (int j = 0; j <= i; j++) {
        entries[i][j] = field.apply(i, j);
        entries[j][i] = entries[i][j];
      }
    }
    return new Diffusion(entries);
  }

  /** The tensor at a node. */
  public double[][] at(int node) {
    double[][] tensor = new double[entries.length][entries.length];
    for (int i = 0; i < tensor.length; i++) {
      for (int j = 0; j < tensor.length; j++) {
        tensor[i][j] = entries[i][j][node];
      }
    }
    return tensor;
  }

  /** The mean of the diagonal under a probability. */
  public double[] meanDiagonal(double[] probabilities) {
    return Fields.of(entries.length, d -> Fields.dot(entries[d][d], probabilities));
  }
}
