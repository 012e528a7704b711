package org.optbias.internal.numerics;

import java.util.Arrays;

/**
 * Sorts indices by keys in a few short loops, which a JVM that has just started compiles at once.
 */
final class RadixSort {
  /** Six passes over a double, with counters that fit in the fastest cache. */
  private static final int BITS = 11;

  private static final int MASK = (1 << BITS) - 1;

  private RadixSort() {}

  /** In the order of {@link Double#compare}, and equal keys in that of their indices. */
  static int[] of(int[] indices, double[] keys) {
    int[] order = indices.clone();
    Arrays.sort(order);
    long[] bits = new long[order.length];
    for (int k = 0; k < bits.length; k++) {
      long own = Double.doubleToLongBits(keys[order[k]]);
      bits[k] = own ^ ((own >> 63) | Long.MIN_VALUE);
    }
    for (int shift = 0; shift < Long.SIZE; shift += BITS) {
      pass(order, bits, shift);
    }
    return order;
  }

  private static void pass(int[] order, long[] bits, int shift) {
    int[] oldOrder = order.clone();
    long[] oldBits = bits.clone();
    int[] next = new int[MASK + 2];
    for (long own : oldBits) {
      next[1 + ((int) (own >>> shift) & MASK)]++;
    }
    for (int digit = 1; digit < next.length; digit++) {
      next[digit] += next[digit - 1];
    }
    for (int k = 0; k < oldBits.length; k++) {
      int place = next[(int) (oldBits[k] >>> shift) & MASK]++;
      order[place] = oldOrder[k];
      bits[place] = oldBits[k];
    }
  }
}
