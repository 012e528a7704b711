package org.optbias.internal.model;

import java.util.stream.IntStream;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;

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

  /** The same model with every cell split that many times along each axis. */
  public Model refined(int factor) {
    Grid coarse = grid();
    Grid fine =
        Grid.withBins(
            coarse.axes(),
            IntStream.range(0, coarse.dimension()).map(d -> factor * coarse.bins(d)).toArray());
    return new Model(
        new Landscape(
            fine,
            Stencil.cubic(coarse).readOn(fine, landscape.energy()),
            Fields.where(
                fine.size(), node -> landscape.sampled()[coarse.nearest(fine.point(node))])),
        Diffusion.of(
            coarse.dimension(),
            (i, j) -> Stencil.linear(coarse).readOn(fine, diffusion.entries()[i][j])),
        kt,
        units);
  }
}
