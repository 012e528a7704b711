package org.optbias.internal.plot;

/**
 * A line of text in a drawing.
 *
 * @param words what it says
 * @param x where its anchor lies
 * @param y the middle of its capitals' height
 * @param size the size of the type
 * @param anchor 0 if the anchor is its start, 0.5 its middle, and 1 its end
 * @param degrees how far it is turned clockwise about the anchor
 * @param colour as RGB
 */
record Text(
    String words, double x, double y, double size, double anchor, double degrees, int colour)
    implements Drawing.Shape {
  /** The baseline lies this share of the size below the middle. */
  static final double DROP = 0.35;

  static Text of(String words, double x, double y, double size, double anchor) {
    return new Text(words, x, y, size, anchor, 0, Palette.BLACK);
  }

  /** The label of an axis, in smaller type if it would be longer than the room for it. */
  static Text label(String words, double x, double y, double degrees, double room) {
    String shown = cut(words, 64);
    return new Text(
        shown,
        x,
        y,
        Math.min(14, room / Math.max(1, width(shown, 1))),
        0.5,
        degrees,
        Palette.BLACK);
  }

  /** About how wide Helvetica sets the words. Asking a font would need one to be installed. */
  static double width(String words, double size) {
    double sum = 0;
    for (int k = 0; k < words.length(); k++) {
      char letter = words.charAt(k);
      sum +=
          " .,:;()/fijlrtI-".indexOf(letter) >= 0 || Ticks.RAISED.indexOf(letter) >= 0
              ? 0.33
              : "mwMW%".indexOf(letter) >= 0 || letter >= 0x2e80
                  ? 0.95
                  : Character.isUpperCase(letter) ? 0.72 : 0.57;
    }
    return sum * size;
  }

  /** The words without their middle, if they have more than so many letters. */
  static String cut(String words, int most) {
    int[] letters = words.codePoints().toArray();
    int half = most / 2;
    return letters.length <= most
        ? words
        : new String(letters, 0, half)
            + "\u2026"
            + new String(letters, letters.length - half + 1, half - 1);
  }
}
