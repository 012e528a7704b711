package org.optbias.internal.plot;

/**
 * Points of a plot. NaN leaves a gap.
 *
 * @param name its name in the legend; empty for none
 * @param style how it is drawn
 * @param x the abscissas
 * @param y the ordinates
 * @param low the lower end of each point's error; empty for none
 * @param high the upper end, which may be infinite
 */
public record Series(
    String name, Style style, double[] x, double[] y, double[] low, double[] high) {
  /** How points are drawn. Each series takes the next colour, unless its style says otherwise. */
  public enum Style {
    /** A curve, with its errors as a band. */
    LINE,
    /** A curve that holds each value until the next point. */
    STEPS,
    /** A curve in the colour of the series before it, to which it belongs. */
    DASHED,
    /** Markers, with their errors as bars. */
    POINTS,
    /** The same, joined by a line. */
    JOINED,
    /** Many small dots. */
    DOTS,
    /** A way across a map, which may leave by one end of a period and return by the other. */
    PATH,
    /** Markers whose errors lie along the abscissa. */
    ACROSS
  }
}
