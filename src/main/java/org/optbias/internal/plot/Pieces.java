package org.optbias.internal.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Joins segments into lines, wherever one begins at the end of the one before it. */
final class Pieces {
  /** A point this many pixels off a line does not show, even in print. */
  private static final double UNSEEN = 0.06;

  /** Longer steps, in pixels, would leave too few places for the ends of a label's gap. */
  private static final double LONGEST = 10;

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

  /** The same, but in place of the last point if that lies on the way, and the step stays short. */
  void appendSmoothly(double x, double y) {
    if (size >= 4) {
      double across = x - line[size - 4];
      double down = y - line[size - 3];
      double area =
          across * (line[size - 1] - line[size - 3]) - down * (line[size - 2] - line[size - 4]);
      double square = across * across + down * down;
      size -= square < LONGEST * LONGEST && area * area <= UNSEEN * UNSEEN * square ? 2 : 0;
    }
    append(x, y);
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
