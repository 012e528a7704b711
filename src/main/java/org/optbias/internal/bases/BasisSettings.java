package org.optbias.internal.bases;

import org.optbias.InputException;
import org.optbias.internal.support.Setting;

/**
 * The user's choice of basis.
 *
 * @param name its name
 * @param size splines per axis, Fourier features or hidden units; 0 to leave it to the basis
 * @param bandwidth the Fourier features' gamma in CV units; NaN to cross-validate it
 * @param seed the seed for random features and initial weights
 */
public record BasisSettings(String name, int size, double bandwidth, long seed) {
  /** The grid basis. */
  public static final BasisSettings DEFAULT = new BasisSettings(Bases.GRID, 0, Double.NaN, 1);

  /** The size, refused if it is outside a range. */
  int sizeWithin(int least, int most) {
    if (size < least || size > most) {
      throw new InputException(
          Setting.BASIS_SIZE
              + " must be from "
              + least
              + " to "
              + most
              + " for the "
              + name
              + " basis here");
    }
    return size;
  }
}
