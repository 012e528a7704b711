package org.optbias.internal.bases;

/** The functions of a linear basis. */
interface Features {
  /** The number of functions. */
  int size();

  /** How many of them are not zero at a point. */
  int support();

  /** Stores the numbers, the values and, for each axis, the derivatives of those at a point. */
  void evaluate(double[] point, int[] indices, double[] values, double[][] derivatives);

  /** The settings, in words. */
  String describe();
}
