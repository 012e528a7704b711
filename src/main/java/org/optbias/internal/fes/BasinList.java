package org.optbias.internal.fes;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.optbias.Measurement;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.model.Basins;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Words;

/** The wells of a free-energy surface, each with a target that selects it. */
public final class BasinList {
  private static final int MOST = 12;

  /** A well's target is the box around the ground within this many kT of its bottom. */
  private static final double CORE = 2.5;

  /** A dip is a well if it is 1 kT deep, and this many standard errors more. */
  private static final double SIGNIFICANT = 3;

  /** Without a temperature, this share of the surface's range stands in for kT. */
  private static final double SCALE = 0.04;

  private final Surface surface;
  private final Grid grid;
  private final double scale;
  private final Landscape landscape;

  private BasinList(Surface surface, double kt) {
    this.surface = surface;
    grid = surface.table().grid();
    double[] values = surface.lowered().table().values();
    scale = Double.isNaN(kt) ? SCALE * Fields.max(values) : kt;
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
   * @param position its lowest point
   * @param energy F there, above the lowest well
   * @param depth how far it must be filled to spill into a lower well; infinite for the lowest
   * @param target a condition that selects it
   */
  public record Well(double[] position, Measurement energy, double depth, String target) {}

  /** The wells, the lowest first; kT may be NaN. */
  static List<Well> of(Surface surface, double kt) {
    BasinList list = new BasinList(surface, kt);
    List<Basins.Basin> wells = list.wells();
    return wells.stream().map(well -> list.describe(well, wells)).toList();
  }

  private Well describe(Basins.Basin well, List<Basins.Basin> wells) {
    double error = scale * error(well);
    return new Well(
        Basins.bottom(landscape, well.node()),
        new Measurement(scale * landscape.energy()[well.node()], error > 0 ? error : Double.NaN),
        scale * well.depth(),
        target(well, wells));
  }

  private double error(Basins.Basin well) {
    return surface.errors().length == 0 ? 0 : surface.errors()[well.node()] / scale;
  }

  private List<Basins.Basin> wells() {
    List<Basins.Basin> all = Basins.of(landscape, 1);
    // A few stray samples make an island with no rim, which is no well.
    return all.stream()
        .filter(
            well ->
                well.equals(all.get(0))
                    || (well.depth() > 1 + SIGNIFICANT * error(well) && error(well) < 0.5))
        .limit(MOST)
        .toList();
  }

  /** The box around a well's core, lowered until it holds no other well. */
  private String target(Basins.Basin well, List<Basins.Basin> wells) {
    double[] energy = landscape.energy();
    String target = "";
    for (double rise = Math.min(CORE, 0.8 * well.depth()); rise > 0.1; rise *= 0.8) {
      double level = energy[well.node()] + rise;
      int[] core =
          Fields.members(
              grid.component(
                  Fields.where(
                      energy.length, node -> landscape.sampled()[node] && energy[node] < level),
                  well.node()));
      target =
          IntStream.range(0, grid.dimension())
              .mapToObj(d -> interval(core, d))
              .flatMap(Optional::stream)
              .collect(Collectors.joining(" and "));
      if (!target.isEmpty()) {
        Region region = new Region(target, grid.axes());
        if (wells.stream().filter(other -> region.contains(grid.point(other.node()))).count()
            == 1) {
          break;
        }
      }
    }
    return target;
  }

  /** The interval of one CV that holds some nodes; empty if that is the whole axis. */
  private Optional<String> interval(int[] nodes, int d) {
    boolean[] held = new boolean[grid.nodes(d)];
    Arrays.stream(nodes).forEach(node -> held[grid.index(node, d)] = true);
    int count = Fields.members(held).length;
    Axis axis = grid.axis(d);
    int first =
        IntStream.range(0, held.length)
            .filter(i -> held[i] && !held[(i + held.length - 1) % held.length])
            .findFirst()
            .orElse(-1);
    if (first < 0) {
      return Optional.empty();
    }
    double low = grid.coordinate(d, first) - grid.spacing(d) / 2;
    String name = axis.name().matches("[\\p{L}_][\\w.]*") ? axis.name() : "\"" + axis.name() + "\"";
    return Optional.of(
        name
            + "="
            + rounded(axis.wrap(low), d)
            + ":"
            + rounded(axis.wrap(low + count * grid.spacing(d)), d));
  }

  /** The value to the last digit that a cell resolves. */
  private String rounded(double value, int d) {
    double unit = Math.pow(10, Math.floor(Math.log10(grid.spacing(d))));
    return Words.number(Math.rint(value / unit) * unit, 12);
  }
}
