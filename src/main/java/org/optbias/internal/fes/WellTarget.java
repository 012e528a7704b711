package org.optbias.internal.fes;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.model.Basins;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Words;

/** Writes a condition that selects one well of a landscape. */
public final class WellTarget {
  /** A well's target is the box around the ground within this many kT of its bottom. */
  static final double CORE = 2.5;

  private final Landscape landscape;
  private final Grid grid;

  private WellTarget(Landscape landscape) {
    this.landscape = landscape;
    grid = landscape.grid();
  }

  /** The box in some of the CVs around a well's core, lowered until it holds none of the others. */
  public static String of(
      Landscape landscape, Basins.Basin well, List<Basins.Basin> others, List<String> cvs) {
    return new WellTarget(landscape).target(well, others, cvs);
  }

  private String target(Basins.Basin well, List<Basins.Basin> others, List<String> cvs) {
    String target = "";
    for (double rise = Math.min(CORE, 0.8 * well.depth()); rise > 0.1; rise *= 0.8) {
      int[] core = Fields.members(Basins.core(landscape, well, rise));
      target =
          IntStream.range(0, grid.dimension())
              .filter(d -> cvs.contains(grid.axis(d).name()))
              .mapToObj(d -> interval(core, d))
              .flatMap(Optional::stream)
              .collect(Collectors.joining(" and "));
      if (!target.isEmpty()) {
        Region region = new Region(target, grid.axes());
        if (others.stream()
            .noneMatch(other -> !other.equals(well) && region.contains(grid.point(other.node())))) {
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
