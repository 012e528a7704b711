package org.optbias.internal.plot;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A plot with its words. */
public final class Figure {
  /** A name is cut here, well short of what any file system allows. */
  private static final int LONGEST_NAME = 80;

  private final String title;
  private final String caption;
  private final Plot plot;
  private @Nullable String svg;

  Figure(String title, String caption, Plot plot) {
    this.title = title;
    this.caption = caption;
    this.plot = plot;
  }

  /** What it shows. Its files are named after this. */
  public String title() {
    return title;
  }

  /** How to read it. */
  public String caption() {
    return caption;
  }

  public Plot plot() {
    return plot;
  }

  /** The same with every free energy shown over this range. */
  public Figure withFreeEnergies(double low, double high) {
    Plot ranged = plot.withFreeEnergies(low, high);
    return ranged.equals(plot) ? this : ranged.figure(title, caption);
  }

  /** The title as a file's name, without an extension. */
  public String name() {
    String name = title.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
    return name.substring(0, Math.min(name.length(), LONGEST_NAME)).replaceAll("^-|-$", "");
  }

  /**
   * The drawing as an SVG element, which needs no style, script or other file. It is drawn once.
   */
  public synchronized String svg() {
    if (svg == null) {
      svg = Svg.of(Painter.draw(plot), title, caption);
    }
    return svg;
  }

  /** The numbers that are drawn, in the units of the axes. */
  public String csv() {
    return PlotNumbers.of(plot).csv();
  }
}
