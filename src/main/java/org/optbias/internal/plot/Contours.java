package org.optbias.internal.plot;

import java.util.Arrays;
import java.util.List;

/** The outlines of where a map is at or above a level, by marching squares. */
final class Contours {
  /** A map with fewer intervals on an axis is interpolated, or its contours would show corners. */
  private static final int FEWEST = 64;

  /** One with more is thinned, since the sheet has only some 300 pixels for it. */
  private static final int MOST = 200;

  private final Frame frame;
  private final int across;
  private final int up;

  /** The nodes within a rim that lies below every level, so that every outline closes. */
  private final double[] values;

  /** For finite values on nodes from side to side of a frame, the abscissa running fastest. */
  Contours(Frame frame, double[] field, int nodesAcross) {
    this.frame = frame;
    int nodesUp = field.length / nodesAcross;
    across = drawnNodes(nodesAcross);
    up = drawnNodes(nodesUp);
    double[] fine =
        across == nodesAcross && up == nodesUp
            ? field
            : resampledAndTurned(resampledAndTurned(field, nodesAcross, across), nodesUp, up);
    values = new double[(across + 2) * (up + 2)];
    Arrays.fill(values, Double.NEGATIVE_INFINITY);
    for (int row = 0; row < up; row++) {
      System.arraycopy(fine, row * across, values, (row + 1) * (across + 2) + 1, across);
    }
  }

  private static int drawnNodes(int nodes) {
    int bins = nodes - 1;
    return bins == 1 ? 2 : 1 + (bins > MOST ? MOST : bins * ((FEWEST + bins - 1) / bins));
  }

  /** Catmull-Rom along each row, held between the two nodes so that it invents no extremum. */
  private static double[] resampledAndTurned(double[] field, int from, int to) {
    int rows = field.length / from;
    double[] result = new double[rows * to];
    for (int k = 0; k < to; k++) {
      double position = (double) k * (from - 1) / (to - 1);
      int cell = Math.min((int) position, from - 2);
      double t = position - cell;
      for (int row = 0; row < rows; row++) {
        int node = row * from + cell;
        double b = field[node];
        double c = field[node + 1];
        double a = cell > 0 ? field[node - 1] : 2 * b - c;
        double d = cell + 2 < from ? field[node + 2] : 2 * c - b;
        double cubic =
            b + t / 2 * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
        result[k * rows + row] = Math.max(Math.min(b, c), Math.min(Math.max(b, c), cubic));
      }
    }
    return result;
  }

  /** Closed lines in pixels. */
  List<double[]> above(double level) {
    Pieces rings = new Pieces();
    boolean[] seen = new boolean[values.length];
    for (int row = 1; row <= up; row++) {
      traceRow(row * (across + 2), level, seen, rings);
    }
    return rings.lines();
  }

  private void traceRow(int first, double level, boolean[] seen, Pieces rings) {
    for (int node = first + 1; node <= first + across; node++) {
      if (values[node] >= level && values[node + 1] < level && !seen[node]) {
        trace(node, level, seen, rings);
      }
    }
  }

  /** Walks with one foot on a node inside and the other on its neighbour outside. */
  private void trace(int first, double level, boolean[] seen, Pieces rings) {
    int row = across + 2;
    int in = first;
    int out = first + 1;
    do {
      seen[in] |= out == in + 1;
      crossing(in, out, level, rings);
      int side = out - in;
      int ahead = Math.abs(side) == 1 ? side * row : -side / row;
      boolean inAhead = values[in + ahead] >= level;
      boolean outAhead = values[out + ahead] >= level;
      if (outAhead
          && (inAhead
              || values[in] + values[out] + values[in + ahead] + values[out + ahead]
                  >= 4 * level)) {
        in = out + ahead;
      } else if (inAhead) {
        in += ahead;
        out += ahead;
      } else {
        out = in + ahead;
      }
    } while (in != first || out != first + 1);
    crossing(in, out, level, rings);
    rings.end();
  }

  private void crossing(int in, int out, double level, Pieces rings) {
    int row = across + 2;
    double share = (values[in] - level) / (values[in] - values[out]);
    int rowIn = in / row;
    int rowOut = out / row;
    double i = in % row - 1 + share * (out % row - in % row);
    double j = rowIn - 1 + share * (rowOut - rowIn);
    rings.appendSmoothly(
        frame.left() + i / (across - 1) * (frame.right() - frame.left()),
        frame.bottom() - j / (up - 1) * (frame.bottom() - frame.top()));
  }

  /** The value at the node nearest to a pixel in the frame. */
  double at(double x, double y) {
    long i = Math.round((x - frame.left()) / (frame.right() - frame.left()) * (across - 1));
    long j = Math.round((frame.bottom() - y) / (frame.bottom() - frame.top()) * (up - 1));
    return values[(int) ((j + 1) * (across + 2) + i + 1)];
  }

  /** Outlines without their parts that run along the frame. */
  List<double[]> withoutRim(List<double[]> rings) {
    Pieces lines = new Pieces();
    for (double[] ring : rings) {
      for (int k = 0; k + 3 < ring.length; k += 2) {
        if (frame.holds((ring[k] + ring[k + 2]) / 2, (ring[k + 1] + ring[k + 3]) / 2, 1e-6)) {
          lines.add(ring[k], ring[k + 1], ring[k + 2], ring[k + 3]);
        }
      }
    }
    return lines.lines();
  }
}
