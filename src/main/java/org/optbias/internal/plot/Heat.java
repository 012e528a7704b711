package org.optbias.internal.plot;

/**
 * The values of a map, on equally spaced nodes from end to end of both axes. The abscissa runs
 * fastest.
 *
 * @param scale what they measure, and the range of the colours
 * @param palette the colours
 * @param across the number of nodes along the abscissa
 * @param values the value at each node; NaN where it is not known
 * @param target the target's share of each node's cell; empty if there is none
 * @param blank what the legend calls the unknown parts; may be empty
 */
public record Heat(
    Scale scale, Palette palette, int across, double[] values, double[] target, String blank) {
  /** A map whose unknown parts were never sampled. */
  public Heat(Scale scale, Palette palette, int across, double[] values, double[] target) {
    this(scale, palette, across, values, target, "unsampled");
  }

  /** The number of nodes along the ordinate. */
  public int up() {
    return values.length / across;
  }
}
