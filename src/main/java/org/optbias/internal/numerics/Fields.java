package org.optbias.internal.numerics;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Whole-array arithmetic on fields and other vectors. */
public final class Fields {
  private Fields() {}

  /** The array whose i-th entry is the function's value at i. */
  public static double[] of(int size, IntToDoubleFunction entry) {
    double[] values = new double[size];
    for (int i = 0; i < size; i++) {
      values[i] = entry.applyAsDouble(i);
    }
    return values;
  }

  /** The set of indices below the size that pass the test. */
  public static boolean[] where(int size, IntPredicate test) {
    boolean[] set = new boolean[size];
    for (int i = 0; i < size; i++) {
      set[i] = test.test(i);
    }
    return set;
  }

  /** The members of a set, in rising order. */
  public static int[] members(boolean[] set) {
    return IntStream.range(0, set.length).filter(i -> set[i]).toArray();
  }

  public static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  /** Adds the second array to the first. */
  public static void add(double[] target, double[] values) {
    for (int i = 0; i < target.length; i++) {
      target[i] += values[i];
    }
  }

  /** The entry-by-entry product. */
  public static double[] product(double[] first, double[] second) {
    double[] product = new double[first.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = first[i] * second[i];
    }
    return product;
  }

  /** The first array less the second. */
  public static double[] difference(double[] first, double[] second) {
    double[] difference = new double[first.length];
    for (int i = 0; i < difference.length; i++) {
      difference[i] = first[i] - second[i];
    }
    return difference;
  }

  /** The values times a factor. */
  public static double[] scaled(double[] values, double factor) {
    double[] scaled = new double[values.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = factor * values[i];
    }
    return scaled;
  }

  /** The exponential of each entry. */
  public static double[] exp(double[] values) {
    double[] result = new double[values.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = Math.exp(values[i]);
    }
    return result;
  }

  /** The indices in the order of their keys. */
  public static int[] sortedBy(int[] indices, double[] keys) {
    return RadixSort.of(indices, keys);
  }

  /** The values less their mean. */
  public static double[] centred(double[] values) {
    double mean = sum(values) / values.length;
    return of(values.length, i -> values[i] - mean);
  }

  public static double dot(double[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < first.length; i++) {
      sum += first[i] * second[i];
    }
    return sum;
  }

  /** The largest entry that is not NaN; negative infinity if there is none. */
  public static double max(double[] values) {
    double max = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      max = value > max ? value : max;
    }
    return max;
  }

  /** The smallest entry that is not NaN; infinity if there is none. */
  public static double min(double[] values) {
    double min = Double.POSITIVE_INFINITY;
    for (double value : values) {
      min = value < min ? value : min;
    }
    return min;
  }

  /** The entry below which the given fraction of the entries lie. */
  public static double quantile(double[] values, double fraction) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[Math.min(sorted.length - 1, (int) (fraction * sorted.length))];
  }

  /** The logarithm of the sum of the exponentials, without overflow. */
  public static double logSumExp(double[] values) {
    double max = max(values);
    double sum = 0;
    for (double value : values) {
      sum += Math.exp(value - max);
    }
    return Double.isInfinite(max) ? max : max + Math.log(sum);
  }
}
