package org.optbias.internal.table;

import java.nio.charset.StandardCharsets;
import org.optbias.internal.numerics.Fields;

/** Writes numbers in a form that PLUMED and every other program reads, fast enough for grids. */
public final class Decimals {
  /** Enough for a time in fs after a microsecond, and for any energy to 1e-7. */
  static final int DIGITS = 12;

  /** The most bytes that a number takes. */
  static final int LONGEST = 32;

  private static final long LOWEST = 100_000_000_000L;
  private static final int EXACT_POWER = 22;
  private static final double[] POWERS = Fields.of(EXACT_POWER + 1, k -> Math.pow(10, k));

  private Decimals() {}

  /** Appends a finite number, rounded to {@link #DIGITS} digits, and returns the new end. */
  static int append(byte[] target, int start, double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalStateException("a result is not finite, and no file is written with it");
    }
    int at = start;
    double size = Math.abs(value);
    if (size < 1e-290) {
      target[at++] = '0';
      return at;
    }
    if (value < 0) {
      target[at++] = '-';
    }
    // The binary exponent gives the decimal one to within 1 from below.
    int exponent = (int) Math.floor(Math.getExponent(size) * 0.30102999566398120);
    long digits = scaled(size, exponent);
    if (digits >= 10 * LOWEST) {
      digits = scaled(size, ++exponent);
    }
    int count = DIGITS;
    while (digits % 10 == 0) {
      digits /= 10;
      count--;
    }
    boolean plain = exponent >= -5 && exponent < DIGITS;
    at = place(target, at, digits, count, plain ? exponent : 0);
    if (!plain) {
      byte[] suffix = ("e" + exponent).getBytes(StandardCharsets.US_ASCII);
      System.arraycopy(suffix, 0, target, at, suffix.length);
      at += suffix.length;
    }
    return at;
  }

  private static long scaled(double size, int exponent) {
    int shift = DIGITS - 1 - exponent;
    return Math.round(
        size * (shift >= 0 && shift <= EXACT_POWER ? POWERS[shift] : Math.pow(10, shift)));
  }

  /** Writes digits whose first has the given power of ten, with zeros and a point as needed. */
  private static int place(byte[] target, int start, long digits, int count, int exponent) {
    int highest = Math.max(exponent, 0);
    int last = exponent - count + 1;
    int lowest = Math.min(last, 0);
    int end = start + highest - lowest + 1 + (lowest < 0 ? 1 : 0);
    int at = end;
    long rest = digits;
    for (int power = lowest; power <= highest; power++) {
      if (power == 0 && lowest < 0) {
        target[--at] = '.';
      }
      long higher = power >= last ? rest / 10 : rest;
      target[--at] = (byte) ('0' + (power >= last ? rest - 10 * higher : 0));
      rest = higher;
    }
    return end;
  }

  /** The number as text. */
  public static String text(double value) {
    byte[] bytes = new byte[LONGEST];
    return new String(bytes, 0, append(bytes, 0, value), StandardCharsets.US_ASCII);
  }
}
