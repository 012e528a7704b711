package org.optbias.internal.kinetics;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.optbias.Measurement;
import org.optbias.internal.fes.BasinList;
import org.optbias.internal.fit.EstimatedModel;
import org.optbias.internal.fit.TimeRange;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Caveats;

/**
 * The mechanism in a model. Energies and times are in the run's units, and basins count from 0.
 *
 * @param estimate the model
 * @param energyErrors the standard error of F at each node
 * @param basins the basins, the lowest first
 * @param transitions one for each ordered pair of basins
 * @param relaxations the slowest relaxations, the slowest first
 * @param routes the ways between some pairs, that of the chosen pair first; empty if no two basins
 *     are joined
 * @param committor that of the chosen pair on the model's grid, NaN off their ground; empty without
 *     routes
 * @param caveats what the user must be told
 */
public record KineticsResult(
    EstimatedModel estimate,
    double[] energyErrors,
    List<Basin> basins,
    List<Transition> transitions,
    List<Relaxation> relaxations,
    List<Route> routes,
    double[] committor,
    Caveats caveats) {
  /**
   * A basin.
   *
   * @param well its bottom, as a free-energy surface lists it
   * @param population its share of the probability
   * @param membership for each grid node, the probability of reaching this basin before any other
   */
  public record Basin(BasinList.Well well, Measurement population, double[] membership) {}

  /**
   * The passage from one basin to another. Its figures are NaN if no samples join the two.
   *
   * @param from the first basin
   * @param to the second
   * @param saddle the lowest saddle between them; empty if there is none
   * @param barrier F there, less F at the bottom of the first
   * @param time the mean time from the bottom of the first to within 1 kT of that of the second
   * @param range where the real system's time lies; null if that was not found
   * @param crossings how often the run went between them, either way
   * @param doubts the reasons to distrust this transition's figures
   */
  public record Transition(
      int from,
      int to,
      double[] saddle,
      Measurement barrier,
      Measurement time,
      @Nullable TimeRange range,
      long crossings,
      List<String> doubts) {
    /** The ends of the range; NaN without one. */
    public double[] ends() {
      return range == null ? new double[] {Double.NaN, Double.NaN} : range.ends();
    }
  }

  /**
   * A slow process.
   *
   * @param time the time in which a departure from equilibrium decays by a factor of e
   * @param first the basins on one side of it
   * @param second those on the other; none if the process is within one basin
   */
  public record Relaxation(Measurement time, List<Integer> first, List<Integer> second) {}

  /**
   * The ways from one basin to another.
   *
   * @param from the first basin
   * @param to the second
   * @param path the minimum free-energy path over the lowest saddle
   * @param channels the valleys that carry the transitions, the busiest first
   */
  public record Route(int from, int to, Profile path, List<Channel> channels) {}

  /**
   * One valley between two basins.
   *
   * @param share its share of the transitions
   * @param saddle its highest point
   * @param energy F there, above the lowest basin
   * @param path the minimum free-energy path through it
   */
  public record Channel(Measurement share, double[] saddle, double energy, Profile path) {}

  /**
   * A path, as columns with one row for each point.
   *
   * @param progress the share of its length, from 0 to 1
   * @param cvs each CV's values, wrapped into its period
   * @param energy F, above the lowest basin
   * @param error the standard error of F
   * @param committor the committor of its pair of basins
   */
  public record Profile(
      double[] progress, double[][] cvs, double[] energy, double[] error, double[] committor) {
    /** The CVs of one point. */
    public double[] point(int row) {
      return Fields.of(cvs.length, d -> cvs[d][row]);
    }
  }

  public Model model() {
    return estimate.model();
  }

  /** The route of the chosen pair, if any two basins are joined. */
  public Optional<Route> chosen() {
    return routes.stream().findFirst();
  }

  /** The transition between two different basins. */
  public Transition transition(int from, int to) {
    return transitions.get(from * (basins.size() - 1) + (to < from ? to : to - 1));
  }

  /** The route between two basins, in either direction, if it was found. */
  public Optional<Route> route(int first, int second) {
    return routes.stream()
        .filter(route -> Set.of(route.from(), route.to()).equals(Set.of(first, second)))
        .findFirst();
  }
}
