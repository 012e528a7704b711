package org.optbias.internal.model;

import org.optbias.internal.space.Grid;
import org.optbias.internal.space.Units;

/**
 * The effective dynamics: dZ = (-D grad F / kT + div D) dt + sqrt(2 D) dB, reflected at bounded
 * ends.
 *
 * @param landscape F / kT
 * @param diffusion D on the same grid
 * @param kt the thermal energy
 * @param units the units of kT and of time
 */
public record Model(Landscape landscape, Diffusion diffusion, double kt, Units units) {
  public Grid grid() {
    return landscape.grid();
  }
}
