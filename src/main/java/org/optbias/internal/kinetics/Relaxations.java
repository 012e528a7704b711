package org.optbias.internal.kinetics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.optbias.Measurement;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Generator;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.numerics.Fields;

/** The slowest processes among the basins that are joined with the lowest. */
final class Relaxations {

  /** Faster modes are within wells, where the model says little. */
  private static final int MOST = 5;

  /** A basin takes part in a process if its departure is this share of the largest of its sign. */
  private static final double SIDE = 0.5;

  /** A mode is one between basins if their memberships explain this share of its variance. */
  private static final double BETWEEN_BASINS = 0.5;

  /** The search gives up after this many other modes, since each takes a dozen solves. */
  private static final int MOST_POCKETS = 4;

  private Relaxations() {}

  /**
   * One less than there are basins, or the slowest within a lone basin of a given free energy. An
   * estimated one has pockets of noise at its edges, whose slow modes are passed over.
   */
  static List<KineticsResult.Relaxation> of(
      BasinCores basins, Uncertainty uncertainty, boolean estimated) {
    Lattice lattice = basins.generator(0).lattice();
    if (lattice.size() < 2) {
      return List.of();
    }
    int[] joined = basins.joinedWith(0);
    SlowModes modes = new SlowModes(basins.generator(0));
    List<KineticsResult.Relaxation> found = new ArrayList<>();
    int wanted = Math.min(MOST, Math.max(estimated ? 0 : 1, joined.length - 1));
    for (int k = 1; found.size() < wanted && k <= wanted + MOST_POCKETS; k++) {
      SlowModes.Mode mode = modes.next(lattice.onStates(guess(basins, k)));
      if (estimated && betweenBasins(basins, mode) < BETWEEN_BASINS) {
        continue;
      }
      double[] levels =
          Fields.of(joined.length, b -> mode.shape()[lattice.stateOf(basins.node(joined[b]))]);
      List<List<Integer>> sides =
          Stream.of(Fields.min(levels), Fields.max(levels))
              .map(
                  end ->
                      IntStream.range(0, joined.length)
                          .filter(
                              b ->
                                  levels[b] == end
                                      || (levels[b] / end >= SIDE && levels[b] / end < 1))
                          .mapToObj(b -> joined[b])
                          .toList())
              .sorted(Comparator.comparingInt(side -> side.get(0)))
              .toList();
      found.add(
          new KineticsResult.Relaxation(
              new Measurement(mode.time(), mode.time() * uncertainty.ofRelaxation(mode)),
              sides.get(0),
              joined.length > 1 ? sides.get(1) : List.of()));
    }
    found.sort(Comparator.comparingDouble(relaxation -> -relaxation.time().value()));
    return List.copyOf(found);
  }

  /**
   * A function with a part in every basin's mode and along every axis. The sines follow no
   * symmetry.
   */
  private static double[] guess(BasinCores basins, int turn) {
    Grid grid = basins.landscape().grid();
    double[] populations = basins.populations();
    double[] guess =
        Fields.of(
            grid.size(),
            node ->
                Fields.sum(
                    Fields.of(
                        grid.dimension(),
                        d -> Math.sin(1 + 2 * Math.PI * grid.index(node, d) / grid.nodes(d)))));
    for (int basin : basins.joinedWith(0)) {
      Fields.add(
          guess,
          Fields.scaled(
              basins.membership(basin),
              Math.sin(turn * (basin + 1) * (basin + 1)) / Math.sqrt(populations[basin])));
    }
    return guess;
  }

  /** The share of a mode's variance that the memberships explain, taking them as orthogonal. */
  private static double betweenBasins(BasinCores basins, SlowModes.Mode mode) {
    Generator generator = basins.generator(0);
    double share = 0;
    for (int basin : basins.joinedWith(0)) {
      double[] own = generator.lattice().onStates(basins.membership(basin));
      double[] weighted = Fields.product(generator.mass(), own);
      share += Math.pow(Fields.dot(weighted, mode.shape()), 2) / Fields.dot(weighted, own);
    }
    return share;
  }
}
