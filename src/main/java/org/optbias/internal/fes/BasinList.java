package org.optbias.internal.fes;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.optbias.Measurement;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Basins;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Limits;

/** The wells of a free-energy surface, each with a target that selects it. */
public final class BasinList {

  /** A few stray samples make an island with no rim, which is no well. */
  private static final int FEWEST_SAMPLES = 20;

  /** A dip is a well if it is 1 kT deep, and this many standard errors or kT more. */
  private static final double SIGNIFICANT = 3;

  /** Without a temperature, this share of the surface's range stands in for kT. */
  private static final double SCALE = 0.04;

  /** Wells that differ by less, in kT, are level. */
  private static final double ROUNDING = 1e-9;

  private final Surface surface;
  private final double[] counts;
  private final Grid grid;
  private final double scale;
  private final Landscape landscape;

  private BasinList(Surface surface, double[] counts, double kt) {
    this.counts = counts;
    this.surface = surface;
    grid = surface.table().grid();
    double[] values = surface.lowered().table().values();
    scale = scale(surface, kt);
    landscape =
        new Landscape(
            grid,
            Fields.scaled(values, 1 / scale),
            Fields.where(
                values.length,
                node -> surface.sampled().length == 0 || surface.sampled()[node] > 0));
  }

  /**
   * A well, in energy units.
   *
   * @param node its lowest node
   * @param position its lowest point
   * @param energy F there, above the lowest well
   * @param depth how far it must be filled to spill into a lower well; infinite for the lowest
   * @param target a condition that selects it
   */
  public record Well(
      int node, double[] position, Measurement energy, double depth, String target) {}

  /** kT, or what stands in for it if it is NaN. */
  static double scale(Surface surface, double kt) {
    double[] values = surface.table().values();
    return Double.isNaN(kt) ? SCALE * (Fields.max(values) - Fields.min(values)) : kt;
  }

  /** A surface in units of kT, or of a share of its range if kT is NaN. */
  static Landscape landscape(Surface surface, double kt) {
    return new BasinList(surface, new double[0], kt).landscape;
  }

  /**
   * The wells, the lowest first, given the samples at each node if there are any; kT may be NaN.
   */
  public static List<Well> of(Surface surface, double[] counts, double kt) {
    BasinList list = new BasinList(surface, counts, kt);
    List<Basins.Basin> wells = list.wells();
    return wells.stream().map(well -> list.describe(well, wells)).toList();
  }

  private Well describe(Basins.Basin well, List<Basins.Basin> wells) {
    double error = scale * error(well);
    return new Well(
        well.node(),
        Basins.bottom(landscape, well.node()),
        new Measurement(
            scale * (bottom(well) - bottom(wells.get(0))), error > 0 ? error : Double.NaN),
        scale * well.depth(),
        WellTarget.of(landscape, well, wells, Axis.names(grid.axes())));
  }

  /** Rounded, so that mirror images are level and keep the order of their nodes. */
  private double bottom(Basins.Basin well) {
    return Math.rint(Basins.bottomEnergy(landscape, well.node()) / ROUNDING) * ROUNDING;
  }

  private double error(Basins.Basin well) {
    return surface.errors().length == 0 ? 0 : surface.errors()[well.node()] / scale;
  }

  private List<Basins.Basin> wells() {
    List<Basins.Basin> all = Basins.of(landscape, 1);

    return all.stream()
        .filter(
            well ->
                well.equals(all.get(0))
                    || (well.depth() > 1 + SIGNIFICANT * Math.min(1, error(well))
                        && isSampled(well)))
        .sorted(Comparator.comparingDouble(this::bottom).thenComparingInt(Basins.Basin::node))
        .limit(Limits.BASINS)
        .toList();
  }

  private boolean isSampled(Basins.Basin well) {
    return counts.length == 0
        || Arrays.stream(
                    Fields.members(
                        Basins.core(landscape, well, Math.min(WellTarget.CORE, well.depth()))))
                .mapToDouble(node -> counts[node])
                .sum()
            >= FEWEST_SAMPLES;
  }
}
