package org.optbias.internal.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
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
 * @param generators the generator on each piece of ground that was asked for
 */
public record Model(
    Landscape landscape,
    Diffusion diffusion,
    double kt,
    Units units,
    Map<BitSet, Generator> generators) {
  /** A model with no generator set up yet. */
  public Model(Landscape landscape, Diffusion diffusion, double kt, Units units) {
    this(landscape, diffusion, kt, units, new ConcurrentHashMap<>());
  }

  /** The generator on a connected set of nodes. All targets on that ground share it. */
  public Generator generator(boolean[] ground) {
    BitSet key = new BitSet(ground.length);
    Arrays.stream(Fields.members(ground)).forEach(key::set);
    Generator known = generators.get(key);
    if (known == null) {
      known = Generator.of(new Lattice(grid(), diffusion, ground), landscape.energy());
      generators.put(key, known);
    }
    return known;
  }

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
