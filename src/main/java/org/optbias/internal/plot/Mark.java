package org.optbias.internal.plot;

import java.util.Locale;

/**
 * A place on a plot.
 *
 * @param kind what lies there
 * @param label a short text beside it, such as a basin's number; may be empty
 * @param x the abscissa
 * @param y the ordinate
 */
public record Mark(Kind kind, String label, double x, double y) {
  /** What a mark stands for. */
  public enum Kind {
    BASIN,
    SADDLE,
    START;

    /** Its name in the legend. */
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
