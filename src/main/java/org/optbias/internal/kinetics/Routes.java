package org.optbias.internal.kinetics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.optbias.Measurement;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.model.Generator;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;

/** Finds the paths and the channels between two basins. */
final class Routes {
  /** A channel's path to either basin stays within this much of the committor on its own side. */
  private static final double OVERLAP = 0.1;

  private final Model model;
  private final Landscape landscape;
  private final BasinCores basins;
  private final Uncertainty uncertainty;
  private final FreeEnergyPaths paths;

  /** The standard error of F / kT at each node. */
  private final double[] errors;

  /** A way along the grid through one valley, with its top and its share of the flux. */
  private record Way(int[] nodes, Saddle saddle, double share) {}

  Routes(Model model, BasinCores basins, Uncertainty uncertainty, double[] errors) {
    this.model = model;
    this.basins = basins;
    this.uncertainty = uncertainty;
    this.errors = errors;
    landscape = model.landscape();
    paths = new FreeEnergyPaths(model);
  }

  /** The route between two basins, given their lowest saddle and their committor on the states. */
  KineticsResult.Route between(int from, int to, Saddle saddle, double[] committor) {
    Generator generator = basins.generator(from);
    double[] q = generator.lattice().onGrid(committor);
    double top = landscape.energy()[saddle.node()];
    int[] lowest =
        joined(
            paths.way(basins.node(from), saddle.node(), node -> true, top),
            paths.way(saddle.node(), basins.node(to), node -> true, top));
    KineticsResult.Profile path = profile(lowest, saddle, from, to, q);
    List<Way> ways = new ArrayList<>();
    for (DividingSurface.Valley valley :
        DividingSurface.valleys(generator, committor, landscape, errors)) {
      Way way =
          Arrays.stream(lowest).anyMatch(valley.holds())
              ? new Way(lowest, saddle, valley.share())
              : through(valley, from, to, q);
      // Valleys that share their pass are one channel.
      Way twin =
          ways.stream()
              .filter(other -> isSame(other.saddle(), way.saddle()))
              .findFirst()
              .orElse(null);
      ways.remove(twin);
      ways.add(
          twin == null ? way : new Way(twin.nodes(), twin.saddle(), twin.share() + way.share()));
    }
    ways.sort(Comparator.comparingDouble(way -> -way.share()));
    int[] tops = ways.stream().mapToInt(way -> way.saddle().node()).toArray();
    double[] shares = ways.stream().mapToDouble(Way::share).toArray();
    double[] weights = Fields.scaled(shares, 1 / Fields.sum(shares));
    List<KineticsResult.Channel> channels = new ArrayList<>();
    for (Way way : ways) {
      Saddle own = isSame(way.saddle(), saddle) ? saddle : way.saddle();
      channels.add(
          new KineticsResult.Channel(
              new Measurement(
                  way.share(),
                  way.share() * uncertainty.ofEnergy(way.saddle().node(), tops, weights)),
              own.position(),
              model.kt() * (own.energy() - basins.bottom(0)),
              own.equals(saddle) ? path : profile(way.nodes(), own, from, to, q)));
    }
    return new KineticsResult.Route(from, to, path, List.copyOf(channels));
  }

  /** The lowest way through a valley's lowest node. */
  private Way through(DividingSurface.Valley valley, int from, int to, double[] q) {
    double least = Math.min(q[valley.node()], 0.5 - OVERLAP);
    int[] nodes =
        joined(
            lowestWay(basins.node(from), valley.node(), node -> q[node] <= 0.5 + OVERLAP),
            lowestWay(valley.node(), basins.node(to), node -> q[node] >= least));
    int[] rising = Fields.sortedBy(nodes, landscape.energy());
    return new Way(nodes, Saddle.near(landscape, rising[rising.length - 1]), valley.share());
  }

  private boolean isSame(Saddle first, Saddle second) {
    Grid grid = model.grid();
    return IntStream.range(0, grid.dimension())
        .allMatch(
            d ->
                Math.abs(grid.axis(d).difference(first.position()[d], second.position()[d]))
                    <= 2 * grid.spacing(d));
  }

  /** The lowest way over some ground, or over any where a slanted surface leaves none. */
  private int[] lowestWay(int from, int to, IntPredicate ground) {
    int top = new Flood(landscape, from, ground, node -> node == to).top(to);
    return top < 0
        ? lowestWay(from, to, node -> true)
        : paths.way(from, to, ground, landscape.energy()[top]);
  }

  private static int[] joined(int[] first, int[] second) {
    return IntStream.concat(Arrays.stream(first), Arrays.stream(second).skip(1)).toArray();
  }

  private KineticsResult.Profile profile(int[] way, Saddle saddle, int from, int to, double[] q) {
    Grid grid = model.grid();
    List<double[]> points = paths.relaxed(way, basins.position(from), saddle, basins.position(to));
    double[] lengths = paths.lengths(points);
    double[][] cvs = new double[grid.dimension()][];
    Arrays.setAll(
        cvs, d -> points.stream().mapToDouble(point -> grid.axis(d).wrap(point[d])).toArray());
    Stencil cubic = Stencil.cubic(grid);
    Stencil hat = Stencil.linear(grid);
    double[] known =
        Fields.of(q.length, node -> basins.generator(from).lattice().stateOf(node) < 0 ? 0 : 1);
    return new KineticsResult.Profile(
        Fields.scaled(lengths, 1 / lengths[lengths.length - 1]),
        cvs,
        points.stream()
            .mapToDouble(
                point -> model.kt() * (cubic.at(point).read(landscape.energy()) - basins.bottom(0)))
            .toArray(),
        points.stream().mapToDouble(point -> model.kt() * hat.at(point).read(errors)).toArray(),
        points.stream()
            .mapToDouble(
                point -> hat.at(point).read(q) / Math.max(Double.MIN_NORMAL, hat.read(known)))
            .toArray());
  }
}
