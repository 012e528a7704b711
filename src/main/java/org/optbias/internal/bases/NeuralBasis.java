package org.optbias.internal.bases;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.GroundState;
import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;

/**
 * Minimises the Rayleigh quotient over Cole-Hopf networks with Adam, and keeps the best of several
 * seeds. The quotient is taken under the fitted density: on the bare samples, a network puts a step
 * between two of them at the barrier and drives the quotient to zero.
 */
final class NeuralBasis implements Basis {

  /** These give a Rayleigh quotient to a few parts in a thousand. */
  private static final int POINTS = 200_000;

  /** Enough units to outline several wells in two CVs, and few enough to train in seconds. */
  private static final int DEFAULT_HIDDEN = 48;

  /** One start can end in a poor minimum; the best of a few rarely does. */
  private static final int SEEDS = 4;

  /**
   * Training time grows in proportion, and the schedule must be long enough to build a high bias.
   */
  private static final int STEPS = 2500;

  /** With the steps above, a weight can travel the tens of units that a high barrier needs. */
  private static final double FIRST_RATE = 0.03;

  /** Adam's usual value. */
  private static final double MOMENTUM = 0.9;

  /**
   * Shorter than Adam's usual 0.999, since the slopes shrink by orders of magnitude as the bias
   * builds.
   */
  private static final double MEMORY = 0.99;

  /** Strata along each axis, in one to three CVs. */
  private static final int[] STRATA = {200, 28, 10};

  private final Problem problem;
  private final long seed;
  private final int hidden;
  private final List<Sample> samples;
  private final List<Sample> unsteadied;
  private final List<Stratum> strata;

  /** The samples in one cell, with their running total of weight. */
  private record Stratum(List<Sample> members, double[] cumulative) {
    static Stratum of(List<Sample> members) {
      double[] cumulative = members.stream().mapToDouble(Sample::weight).toArray();
      for (int k = 1; k < cumulative.length; k++) {
        cumulative[k] += cumulative[k - 1];
      }
      return new Stratum(members, cumulative);
    }

    /** One member, drawn by weight, that stands for them all. */
    Sample draw(Random random) {
      double total = cumulative[cumulative.length - 1];
      int index = Math.abs(Arrays.binarySearch(cumulative, random.nextDouble() * total) + 1);
      Sample member = members.get(Math.min(index, cumulative.length - 1));
      return new Sample(member.point(), total, member.cost(), member.diffusion(), 0);
    }
  }

  NeuralBasis(BasisInput input) {
    problem = input.problem();
    seed = input.settings().seed();
    hidden = input.settings().size() == 0 ? DEFAULT_HIDDEN : input.settings().sizeWithin(2, 1024);
    samples = input.quadrature(POINTS, input.prior());
    unsteadied = input.quadrature(POINTS, Fields.of(problem.model().grid().size(), node -> 1));
    List<Axis> axes = problem.model().grid().axes();
    Grid cells =
        Grid.withBins(axes, axes.stream().mapToInt(axis -> STRATA[axes.size() - 1]).toArray());
    // Every step sees every cell, so the thinly weighted barrier is never missing from a batch.
    Map<Integer, List<Sample>> byCell = new TreeMap<>();
    samples.forEach(
        sample ->
            byCell
                .computeIfAbsent(
                    2 * cells.nearest(sample.point()) + (sample.cost() > 0 ? 1 : 0),
                    cell -> new ArrayList<>())
                .add(sample));
    strata = byCell.values().stream().map(Stratum::of).toList();
  }

  @Override
  public boolean isQuick() {
    return false;
  }

  @Override
  public GroundState solve(double sigma) {
    List<ColeHopfNetwork> networks =
        IntStream.range(0, SEEDS)
            .parallel()
            .mapToObj(k -> train(sigma, new Random(SEEDS * seed + k)))
            .toList();
    double[] quotients =
        networks.stream().mapToDouble(network -> network.quotient(samples, sigma)).toArray();
    int best = Fields.sortedBy(IntStream.range(0, SEEDS).toArray(), quotients)[0];
    Lattice lattice = problem.lattice();
    double[] exponents =
        networks
            .get(best)
            .exponents(
                IntStream.range(0, lattice.size())
                    .mapToObj(state -> lattice.grid().point(lattice.node(state)))
                    .toList());
    double lowest = Fields.min(exponents);
    return new GroundState(
        networks.get(best).quotient(unsteadied, sigma),
        Fields.of(
            exponents.length,
            i -> Math.exp(Math.max(lowest - exponents[i], -Landscape.CEILING / 2))));
  }

  private ColeHopfNetwork train(double sigma, Random random) {
    ColeHopfNetwork network =
        new ColeHopfNetwork(problem.model().grid().axes(), problem.start(), hidden, random);
    double[][] parameters = network.parameters();
    double[][] gradient = new double[parameters.length][hidden];
    double[][] mean = new double[parameters.length][hidden];
    double[][] square = new double[parameters.length][hidden];
    for (int step = 1; step <= STEPS; step++) {
      // Dividing by the quotient makes the steps the same in every unit of time.
      double scale =
          1
              / network.quotient(
                  strata.stream().map(stratum -> stratum.draw(random)).toList(), sigma, gradient);
      double schedule = 0.5 * (1 + Math.cos(Math.PI * step / STEPS));
      double rate =
          FIRST_RATE
              * schedule
              * Math.sqrt(1 - Math.pow(MEMORY, step))
              / (1 - Math.pow(MOMENTUM, step));
      for (int row = 0; row < parameters.length; row++) {
        for (int h = 0; h < hidden; h++) {
          double slope = scale * gradient[row][h];
          mean[row][h] += (1 - MOMENTUM) * (slope - mean[row][h]);
          square[row][h] += (1 - MEMORY) * (slope * slope - square[row][h]);
          parameters[row][h] -= rate * mean[row][h] / (Math.sqrt(square[row][h]) + 1e-12);
        }
      }
    }
    return network;
  }

  @Override
  public Description describe(double sigma, Notes notes) {
    return new Description(
        "a Cole-Hopf network of " + hidden + " tanh units, the best of " + SEEDS + " seeds",
        hidden,
        Double.NaN);
  }
}
