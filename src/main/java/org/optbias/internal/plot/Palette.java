package org.optbias.internal.plot;

import java.util.List;

/** Colours for maps. All stay in order in grey or under colour blindness. */
public enum Palette {
  /** For free energies. */
  VIRIDIS(0x440154, 0x46327e, 0x365c8d, 0x277f8e, 0x1fa187, 0x4ac16d, 0xa0da39, 0xfde725),
  /** For anything else that runs from little to much. */
  MAGMA(0x1d1147, 0x51127c, 0x822681, 0xb73779, 0xe75263, 0xfc8961, 0xfec488, 0xfcfdbf),
  /** For values on either side of the middle of their range, whose contour alone is drawn. */
  DIVERGING(0x2166ac, 0x67a9cf, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xef8a62, 0xb2182b);

  static final int BLACK = 0x000000;
  static final int WHITE = 0xffffff;
  static final int GREY = 0xd4d4d4;
  static final int TARGET = 0xe8112d;

  /** Colours for curves (Okabe and Ito). */
  private static final List<Integer> CURVES =
      List.of(0x0072b2, 0xe69f00, 0x009e73, 0xd55e00, 0xcc79a7, 0x56b4e9, 0x333333);

  @SuppressWarnings("ImmutableEnumChecker") // List.of gives an immutable list.
  private final List<Integer> stops;

  Palette(Integer... stops) {
    this.stops = List.of(stops);
  }

  /** The colour at a share of the range, as RGB. */
  int at(double share) {
    double position = Math.max(0, Math.min(1, share)) * (stops.size() - 1);
    int below = Math.min((int) position, stops.size() - 2);
    int colour = 0;
    for (int shift = 0; shift <= 16; shift += 8) {
      int from = (stops.get(below) >> shift) & 0xff;
      int to = (stops.get(below + 1) >> shift) & 0xff;
      colour |= (int) Math.round(from + (position - below) * (to - from)) << shift;
    }
    return colour;
  }

  static int curve(int index) {
    return CURVES.get(Math.max(0, index) % CURVES.size());
  }

  /** Black or white, whichever reads better on a colour. */
  static int inkOn(int colour) {
    double luma = 0.3 * (colour >> 16) + 0.59 * ((colour >> 8) & 0xff) + 0.11 * (colour & 0xff);
    return luma > 128 ? BLACK : WHITE;
  }
}
