package org.optbias.internal.hills;

import java.util.Arrays;
import org.optbias.internal.grid.Grid;

/**
 * A sum of hills and of their gradients, with an array for each line of nodes along the first axis.
 * The compiler turns a loop into vector instructions only if all its arrays take the same index,
 * which makes this twice as fast as a sum into whole fields.
 */
final class SlopedLines {
  private static final double[][] EMPTY = new double[0][];

  private final int nodes;
  private final int dimension;
  private final double[] profile;
  private final double[] slope;

  /** For each line that a hill has reached, its values and then each of its derivatives. */
  private final double[][][] lines;

  SlopedLines(Grid grid) {
    nodes = grid.nodes(0);
    dimension = grid.dimension();
    profile = new double[nodes];
    slope = new double[nodes];
    lines = new double[grid.size() / nodes][][];
    Arrays.fill(lines, EMPTY);
  }

  /** Gives the next hill's factor at a node of the first axis, and the slope of its logarithm. */
  void setProfile(int node, double factor, double logSlope) {
    profile[node] = factor;
    slope[node] = factor * logSlope;
  }

  /**
   * Adds a multiple of the profile, and a constant, to a range of a line's nodes that may wrap.
   *
   * @param second the slope of the hill's logarithm along the second axis
   * @param third the same along the third
   */
  void add(int line, int from, int to, double scale, double shift, double second, double third) {
    if (lines[line].length == 0) {
      lines[line] = new double[1 + Math.max(2, dimension)][nodes];
    }
    double[][] sums = lines[line];
    for (int turn = 0; turn < to; turn += nodes) {
      int first = Math.max(0, from - turn);
      int end = Math.min(nodes, to - turn);
      addRun(sums, first, end, scale, shift, scale * second);
      if (dimension > 2) {
        addScaled(sums[3], first, end, scale * third);
      }
    }
  }

  private void addRun(double[][] sums, int from, int to, double scale, double shift, double tilt) {
    double[] values = sums[0];
    double[] along = sums[1];
    double[] across = sums[2];
    for (int i = from; i < to; i++) {
      double factor = profile[i];
      values[i] += scale * factor + shift;
      along[i] += scale * slope[i];
      across[i] += tilt * factor;
    }
  }

  private void addScaled(double[] target, int from, int to, double scale) {
    for (int i = from; i < to; i++) {
      target[i] += scale * profile[i];
    }
  }

  /** Adds the sums to whole fields, and starts again from zero. */
  void moveTo(double[] values, double[][] gradients) {
    for (int line = 0; line < lines.length; line++) {
      for (int c = 0; c <= dimension && lines[line].length > 0; c++) {
        addLine(lines[line][c], c == 0 ? values : gradients[c - 1], line * nodes);
      }
      lines[line] = EMPTY;
    }
  }

  private static void addLine(double[] line, double[] field, int base) {
    for (int i = 0; i < line.length; i++) {
      field[base + i] += line[i];
    }
  }
}
