package org.optbias.internal.passage;

import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Checksums of a passage's rows, by which a copy is known even if it was cut short.
 *
 * @param whole the checksum of all rows
 * @param openings those of the first 4, 8, 16 and so on
 * @param moves whether the rows are varied enough that no other passage has them by chance
 */
public record Fingerprint(long whole, long[] openings, boolean moves) {
  /** Runs that have not left their common start are alike without being copies. */
  private static final int FEWEST_POINTS = 4;

  /** An odd multiplier that spreads each bit over the higher ones: 2^64 over the golden ratio. */
  private static final long MIXER = 0x9E3779B97F4A7C15L;

  static Fingerprint of(double[] times, double[][] cvs, int rows) {
    LongStream.Builder openings = LongStream.builder();
    long sum = 0;
    for (int row = 0; row < rows; row++) {
      sum = mixed(sum, times[row]);
      for (double[] cv : cvs) {
        sum = mixed(sum, cv[row]);
      }
      if (row + 1 >= FEWEST_POINTS && Integer.bitCount(row + 1) == 1) {
        openings.add(sum);
      }
    }
    // A copy that was cut short is judged by its longest opening, so that is what must vary.
    int judged = Integer.highestOneBit(rows);
    return new Fingerprint(
        sum,
        openings.build().toArray(),
        Arrays.stream(cvs)
            .anyMatch(
                cv ->
                    Arrays.stream(cv, 0, judged).distinct().limit(FEWEST_POINTS).count()
                        == FEWEST_POINTS));
  }

  private static long mixed(long sum, double value) {
    return Long.rotateLeft((sum ^ Double.doubleToLongBits(value)) * MIXER, Integer.SIZE);
  }

  /** What a passage shares with all its copies. */
  long opening() {
    return openings.length == 0 ? whole : openings[0];
  }

  /**
   * Whether this is a copy of a passage that is no shorter, or, if it was cut short, of its first
   * part.
   */
  boolean repeats(Fingerprint longer, boolean cutShort) {
    int last = openings.length - 1;
    return moves
        && (whole == longer.whole || (cutShort && openings[last] == longer.openings[last]));
  }
}
