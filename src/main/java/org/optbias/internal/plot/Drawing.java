package org.optbias.internal.plot;

import java.util.List;

/**
 * Shapes on a white sheet, in pixels from its top left corner. A line is an array of x and y in
 * turn.
 *
 * @param width the sheet's
 * @param height the sheet's
 * @param shapes what is drawn, in order
 */
record Drawing(int width, int height, List<Shape> shapes) {
  /** Something to draw. */
  sealed interface Shape permits Fill, Stroke, Text {}

  /** The area inside an odd number of closed lines. */
  record Fill(List<double[]> lines, int colour, double opacity) implements Shape {}

  /** Lines with round ends, so that a line of one point is a dot. */
  record Stroke(List<double[]> lines, int colour, double opacity, double width, boolean dashed)
      implements Shape {
    static Stroke of(List<double[]> lines, int colour, double width) {
      return new Stroke(lines, colour, 1, width, false);
    }
  }

  /** A closed line. */
  static double[] box(double left, double top, double right, double bottom) {
    return new double[] {left, top, right, top, right, bottom, left, bottom, left, top};
  }

  static double[] line(double... coordinates) {
    return coordinates;
  }

  /** A closed line with a corner on top, whose corners lie at the two radii in turn. */
  static double[] star(double x, double y, int corners, double outer, double inner) {
    double[] line = new double[2 * corners + 2];
    for (int k = 0; k <= corners; k++) {
      double radius = k % 2 == 0 ? outer : inner;
      line[2 * k] = x + radius * Math.sin(2 * Math.PI * k / corners);
      line[2 * k + 1] = y - radius * Math.cos(2 * Math.PI * k / corners);
    }
    return line;
  }
}
