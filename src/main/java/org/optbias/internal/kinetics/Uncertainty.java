package org.optbias.internal.kinetics;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.fit.EstimatedModel;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.grid.Filter;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.sampling.Exchanges;
import org.optbias.internal.support.Notes;

/** The errors of a mechanism's figures, and the doubts on them. A given free energy has neither. */
final class Uncertainty {
  /** A basin's side of its barriers is where it is reached first with this probability. */
  private static final double OWN_SIDE = 0.8;

  /** F at a point is estimated from the samples within about this share of each axis. */
  private static final double NEIGHBOURHOOD = 0.012;

  private final EstimatedModel estimate;
  private final EstimatedProblem.@Nullable Evidence evidence;
  private final BasinCores basins;
  private final Grid grid;

  Uncertainty(EstimatedModel estimate, BasinCores basins) {
    this.estimate = estimate;
    this.basins = basins;
    evidence = estimate.evidence();
    grid = estimate.model().grid();
  }

  /** The error of a logarithm, given its derivative by the log density at each node. */
  private double spread(Supplier<double[]> sensitivity) {
    return evidence == null ? 0 : evidence.bootstrap().get().spread(sensitivity.get()).error();
  }

  /** The error in kT of F at a node, less a mean of F at others with these weights. */
  double ofEnergy(int node, int[] others, double[] weights) {
    return spread(
        () -> {
          double[] points = new double[grid.size()];
          points[node] = -1;
          IntStream.range(0, others.length).forEach(k -> points[others[k]] += weights[k]);
          return Filter.blur(
                  grid,
                  Fields.of(grid.dimension(), d -> Math.max(0.5, NEIGHBOURHOOD * grid.bins(d))))
              .apply(points);
        });
  }

  /** The error of a basin's population. */
  double ofPopulation(int basin, double population) {
    double[] mass = basins.landscape().probabilities();
    double[] own = basins.membership(basin);
    double share = Fields.dot(mass, own);
    double relative =
        spread(() -> Fields.of(mass.length, node -> mass[node] * (own[node] / share - 1)));
    if (evidence == null || basins.size() == 1) {
      return 0;
    }
    // However smooth the weights are, a basin's weight is known only through its crossings.
    double[] populations = basins.populations();
    double least = 0;
    for (int other = 0; other < populations.length; other++) {
      least +=
          other == basin
              ? 0
              : Math.pow(populations[other] * checkCrossings(basin, other, new Notes()), 2);
    }
    return population * Math.max(relative, Math.sqrt(least));
  }

  /** The relative error of a relaxation time. */
  double ofRelaxation(SlowModes.Mode mode) {
    return Math.hypot(spread(mode::sensitivity), estimate.diffusion().relativeError());
  }

  /** The relative error of a passage time, with the doubts on it. */
  double ofPassage(int from, int to, PassageTimes.From passage, Notes notes) {
    if (evidence == null) {
      return 0;
    }
    evidence.checkBottleneck(grid, between(from, to), passage, notes);
    return Math.hypot(
        evidence
            .convergence()
            .get()
            .error(
                "passage time from basin " + from + " to basin " + to,
                passage.sensitivity(),
                0,
                notes),
        estimate.diffusion().relativeError());
  }

  /** Doubts few or late crossings, and returns the least error in kT that they allow. */
  double checkCrossings(int from, int to, Notes notes) {
    return evidence == null
        ? 0
        : evidence.convergence().get().exchanges().check(pair(from, to), notes);
  }

  /** Doubts the ratio of two basins' populations where the run cannot carry it. */
  void checkBalance(int from, int to, Notes notes) {
    if (evidence != null) {
      evidence.convergence().get().difference(pair(from, to), notes);
    }
  }

  long crossings(int from, int to) {
    return evidence == null
        ? 0
        : evidence.convergence().get().exchanges().crossings(pair(from, to));
  }

  private Exchanges.Pair pair(int from, int to) {
    return new Exchanges.Pair(
        between(from, to), side(Math.min(from, to)), side(Math.max(from, to)));
  }

  private double[] side(int basin) {
    double[] own = basins.membership(basin);
    return Fields.of(own.length, node -> own[node] > OWN_SIDE ? 1 : 0);
  }

  /** Two basins in words, the same in either order. */
  static String between(int from, int to) {
    return "basins " + Math.min(from, to) + " and " + Math.max(from, to);
  }
}
