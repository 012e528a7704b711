package org.optbias.internal.bases;

/**
 * One term of the Rayleigh quotient.
 *
 * @param point the CVs
 * @param weight the equilibrium weight, on any scale
 * @param cost the state cost there
 * @param diffusion the tensor D there
 * @param fold which blocks of time it belongs to, for cross-validation
 */
record Sample(double[] point, double weight, double cost, double[][] diffusion, int fold) {

  /** Few, so that each fold is long enough to hold crossings. */
  static final int FOLDS = 4;
}
