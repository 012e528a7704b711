package org.optbias.internal.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Joins segments into lines, wherever one begins at the end of the one before it. */
final class Pieces {
  private final List<double[]> lines = new ArrayList<>();
  private double[] line = new double[64];
  private int size;

  void add(double fromX, double fromY, double toX, double toY) {
    if (size == 0 || Math.abs(fromX - line[size - 2]) + Math.abs(fromY - line[size - 1]) > 1e-6) {
      end();
      append(fromX, fromY);
    }
    append(toX, toY);
  }

  /** Goes on to a point, or begins at it. */
  void append(double x, double y) {
    if (size == line.length) {
      line = Arrays.copyOf(line, 2 * size);
    }
    line[size++] = x;
    line[size++] = y;
  }

  /** Ends the present line. */
  void end() {
    if (size > 0) {
      lines.add(Arrays.copyOf(line, size));
      size = 0;
    }
  }

  List<double[]> lines() {
    end();
    return lines;
  }
}
