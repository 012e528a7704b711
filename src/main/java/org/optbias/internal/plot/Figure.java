package org.optbias.internal.plot;

import java.util.Locale;

/**
 * A plot with its words.
 *
 * @param title what it shows; its files are named after this
 * @param caption how to read it
 * @param plot what is drawn
 */
public record Figure(String title, String caption, Plot plot) {
  /** A name is cut here, well short of what any file system allows. */
  private static final int LONGEST_NAME = 80;

  /** The title as a file's name, without an extension. */
  public String name() {
    String name = title.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
    return name.substring(0, Math.min(name.length(), LONGEST_NAME)).replaceAll("^-|-$", "");
  }

  /** The drawing as an SVG element, which needs no style, script or other file. */
  public String svg() {
    return Svg.of(Painter.draw(plot), title, caption);
  }

  /** The numbers that are drawn, in the units of the axes. */
  public String csv() {
    return PlotNumbers.of(plot).csv();
  }
}
