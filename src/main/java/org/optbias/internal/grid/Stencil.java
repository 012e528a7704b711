package org.optbias.internal.grid;

import org.optbias.internal.numerics.Fields;

/**
 * The nodes around a point with their interpolation weights. One instance is moved from point to
 * point, so it belongs to one thread.
 */
public final class Stencil {
  private final Grid grid;
  private final int order;
  private final int[] nodes;
  private final double[] weights;
  private final int[] lineNodes = new int[4];
  private final double[] lineWeights = new double[4];
  private int size;

  private Stencil(Grid grid, int order) {
    this.grid = grid;
    this.order = order;
    nodes = new int[(int) Math.pow(order, grid.dimension())];
    weights = new double[nodes.length];
  }

  /** Multilinear weights: the hat functions. */
  public static Stencil linear(Grid grid) {
    return new Stencil(grid, 2);
  }

  /** Four-point Lagrange weights on each axis, with an error of fourth order in the spacing. */
  public static Stencil cubic(Grid grid) {
    return new Stencil(grid, 4);
  }

  /** Moves to a point. Beyond a bounded end, the end's value holds. */
  public Stencil at(double[] point) {
    size = 1;
    nodes[0] = 0;
    weights[0] = 1;
    for (int d = 0; d < grid.dimension(); d++) {
      int count = line(d, grid.position(d, point[d]));
      for (int k = count - 1; k >= 0; k--) {
        for (int j = 0; j < size; j++) {
          nodes[k * size + j] = nodes[j] + lineNodes[k];
          weights[k * size + j] = weights[j] * lineWeights[k];
        }
      }
      size *= count;
    }
    return this;
  }

  private int line(int d, double position) {
    int n = grid.nodes(d);
    int count = n < order ? 2 : order;
    int first = (int) position - (count / 2 - 1);
    if (!grid.axis(d).periodic()) {
      first = Math.max(0, Math.min(first, n - count));
    }
    double t = position - first;
    if (count == 2) {
      lineWeights[0] = 1 - t;
      lineWeights[1] = t;
    } else {
      lineWeights[0] = (t - 1) * (t - 2) * (t - 3) * (-1.0 / 6);
      lineWeights[1] = t * (t - 2) * (t - 3) * 0.5;
      lineWeights[2] = t * (t - 1) * (t - 3) * -0.5;
      lineWeights[3] = t * (t - 1) * (t - 2) * (1.0 / 6);
    }
    for (int k = 0; k < count; k++) {
      int index = first + k;
      lineNodes[k] = (index < 0 ? index + n : index >= n ? index - n : index) * grid.stride(d);
    }
    return count;
  }

  /** The field's value at the current point. */
  public double read(double[] field) {
    double sum = 0;
    for (int k = 0; k < size; k++) {
      sum += weights[k] * field[nodes[k]];
    }
    return sum;
  }

  /** The field's values on the nodes of another grid. */
  public double[] readOn(Grid other, double[] field) {
    return Fields.of(other.size(), node -> at(other.point(node)).read(field));
  }

  /** Spreads an amount over the nodes around the current point. */
  public void add(double[] field, double amount) {
    for (int k = 0; k < size; k++) {
      field[nodes[k]] += weights[k] * amount;
    }
  }

  public int size() {
    return size;
  }

  public int node(int k) {
    return nodes[k];
  }

  public double weight(int k) {
    return weights[k];
  }
}
