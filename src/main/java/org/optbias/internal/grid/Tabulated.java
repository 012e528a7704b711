package org.optbias.internal.grid;

import java.util.Arrays;

/**
 * A function given by its values and gradients on a grid, as in a PLUMED grid file.
 *
 * @param grid the nodes
 * @param values the value at each node
 * @param gradients for each axis, the derivative at each node
 */
public record Tabulated(Grid grid, double[] values, double[][] gradients) {
  /** PLUMED drops the slope of a node whose value is below this. */
  private static final double SMALLEST_VALUE = 1e-7;

  /** A table whose gradients are central differences, one-sided at bounded ends. */
  public static Tabulated withDifferences(Grid grid, double[] values) {
    double[][] gradients = new double[grid.dimension()][values.length];
    for (int d = 0; d < gradients.length; d++) {
      for (int node = 0; node < values.length; node++) {
        int below = grid.step(node, d, -1);
        int above = grid.step(node, d, 1);
        double width = (below < 0 || above < 0 ? 1 : 2) * grid.spacing(d);
        gradients[d][node] =
            (values[above < 0 ? node : above] - values[below < 0 ? node : below]) / width;
      }
    }
    return new Tabulated(grid, values, gradients);
  }

  /**
   * The value that PLUMED's EXTERNAL gives at a point on the grid: a sum over the cell's corners of
   * products of cubic Hermite factors. The gradient is stored in the second argument.
   */
  public double evaluate(double[] point, double[] gradient) {
    int dimension = grid.dimension();
    double[] positions = new double[dimension];
    for (int d = 0; d < dimension; d++) {
      positions[d] = grid.position(d, point[d]);
    }
    double[] factors = new double[dimension];
    double[] slopes = new double[dimension];
    Arrays.fill(gradient, 0);
    double sum = 0;
    for (int corner = 0; corner < 1 << dimension; corner++) {
      int node = 0;
      for (int d = 0; d < dimension; d++) {
        int index = cell(d, positions[d]) + ((corner >> d) & 1);
        node += (index == grid.nodes(d) ? 0 : index) * grid.stride(d);
      }
      double value = values[node];
      double product = value;
      for (int d = 0; d < dimension; d++) {
        int upper = (corner >> d) & 1;
        int side = 1 - 2 * upper;
        double t = Math.abs(positions[d] - cell(d, positions[d]) - upper);
        double tilt =
            Math.abs(value) < SMALLEST_VALUE
                ? 0
                : side * gradients[d][node] / value * grid.spacing(d);
        factors[d] = 1 - 3 * t * t + 2 * t * t * t + tilt * t * (1 - t) * (1 - t);
        slopes[d] = side * (6 * t * (t - 1) + tilt * (1 - t) * (1 - 3 * t)) / grid.spacing(d);
        product *= factors[d];
      }
      sum += product;
      for (int d = 0; d < dimension; d++) {
        double term = value;
        for (int e = 0; e < dimension; e++) {
          term *= e == d ? slopes[e] : factors[e];
        }
        gradient[d] += term;
      }
    }
    return sum;
  }

  private int cell(int d, double position) {
    return Math.min((int) position, grid.bins(d) - 1);
  }
}
