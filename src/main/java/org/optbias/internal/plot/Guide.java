package org.optbias.internal.plot;

/**
 * A line or a strip right across a plot.
 *
 * @param name its name in the legend; empty for none
 * @param kind what it stands for
 * @param at where its dashed line lies; NaN for none
 * @param from where its strip begins; NaN for none
 * @param to where the strip ends, which may be infinite
 */
public record Guide(String name, Kind kind, double at, double from, double to) {
  /** What a guide stands for. All but a level lie on the abscissa. */
  public enum Kind {
    TARGET,
    /** What is not known or not used. */
    GREY,
    UPRIGHT,
    LEVEL
  }
}
