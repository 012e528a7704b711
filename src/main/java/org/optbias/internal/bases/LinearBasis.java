package org.optbias.internal.bases;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jblas.DoubleMatrix;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.GroundState;
import org.optbias.internal.control.Problem;
import org.optbias.internal.model.Infill;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/**
 * gEDMD on a fixed set of functions. Nothing keeps its phi positive, so that is checked and mended.
 */
final class LinearBasis implements Basis {

  /** Enough to tell sizes apart; every size and fold costs a pass over them. */
  private static final int VALIDATION_SAMPLES = 40_000;

  /** Rows are correlated, so more than these no longer change the matrices. */
  private static final int FINAL_SAMPLES = 500_000;

  /** A larger basis must lower the held-out quotient by this share to be chosen. */
  private static final double WORTHWHILE = 0.002;

  /** A smaller share of the probability is too rarely visited to change a passage. */
  private static final double NOTABLE_SHARE = 1e-4;

  /** A bias of 32 kT. Below this share of its top, a linear combination is mostly rounding. */
  private static final double LOWEST_PHI = 1e-7;

  private final Problem problem;
  private final Features features;
  private final Galerkin.Reduced matrices;

  private LinearBasis(BasisInput input, Features features) {
    problem = input.problem();
    this.features = features;
    matrices =
        byFold(features, input.trainingSet(FINAL_SAMPLES)).stream()
            .reduce(Galerkin::plus)
            .orElseThrow()
            .reduce();
  }

  /**
   * The candidate whose ground state has the lowest Rayleigh quotient on held-out blocks of time.
   */
  static Basis best(BasisInput input, List<Features> candidates) {

    Features best = candidates.get(0);
    if (candidates.size() > 1) {
      List<Sample> samples = input.trainingSet(VALIDATION_SAMPLES);
      double lowest = Double.POSITIVE_INFINITY;
      for (Features candidate : candidates) {
        double score = heldOut(byFold(candidate, samples), input.sigma());
        if (score < lowest * (1 - WORTHWHILE)) {
          best = candidate;
          lowest = score;
        }
      }
    }
    return new LinearBasis(input, best);
  }

  private static List<Galerkin> byFold(Features features, List<Sample> samples) {
    return IntStream.range(0, Sample.FOLDS)
        .parallel()
        .mapToObj(
            fold ->
                Galerkin.of(
                    features, samples.stream().filter(sample -> sample.fold() == fold).toList()))
        .toList();
  }

  /** The quotient of the pooled held-out sums, each fold's function normalised on all samples. */
  private static double heldOut(List<Galerkin> folds, double sigma) {
    double numerator = 0;
    double denominator = 0;
    for (int out = 0; out < folds.size(); out++) {
      List<Galerkin> rest = new ArrayList<>(folds);
      Galerkin test = rest.remove(out);
      DoubleMatrix coefficients =
          rest.stream().reduce(Galerkin::plus).orElseThrow().reduce().lowest(sigma).coefficients();
      double norm = test.squaredNorm(coefficients);
      // A function that blows up on held-out samples must not outweigh the other folds by its size.
      double weight = Math.min(norm, 1);
      numerator += norm > 0 ? weight * test.quotient(coefficients, sigma) : 0;
      denominator += weight;
    }
    return numerator / denominator;
  }

  /** The eigenfunction on the states, with a positive mean. */
  private double[] onStates(DoubleMatrix coefficients) {
    Lattice lattice = problem.lattice();
    int[] indices = new int[features.support()];
    double[] values = new double[indices.length];
    double[][] derivatives = new double[lattice.grid().dimension()][indices.length];
    double[] phi = new double[lattice.size()];
    for (int state = 0; state < phi.length; state++) {
      features.evaluate(lattice.grid().point(lattice.node(state)), indices, values, derivatives);
      for (int k = 0; k < indices.length; k++) {
        phi[state] += coefficients.get(indices[k]) * values[k];
      }
    }
    return Fields.scaled(phi, Math.signum(quantile(phi, cheapGround(), 0.5)));
  }

  /** The probability of each state, faded out where the cost is not near its lowest. */
  private double[] cheapGround() {
    double[] mass = problem.generator().mass();
    double[] cost = problem.cost();
    double least = Fields.min(cost);
    double usual = Fields.dot(mass, cost) - least + Double.MIN_NORMAL;
    return Fields.of(mass.length, i -> mass[i] * Math.exp(-30 * (cost[i] - least) / usual));
  }

  /** A weighted quantile. Unlike a mean, it ignores the wild values far from the samples. */
  private static double quantile(double[] values, double[] weights, double fraction) {
    int[] order = Fields.sortedBy(IntStream.range(0, values.length).toArray(), values);
    double left = fraction * Fields.sum(weights) - weights[order[0]];
    int k = 0;
    while (left > 0 && k < order.length - 1) {
      left -= weights[order[++k]];
    }
    return values[order[k]];
  }

  @Override
  public GroundState solve(double sigma) {
    Galerkin.Eigenpair pair = matrices.lowest(sigma);
    return new GroundState(pair.lambda(), mended(onStates(pair.coefficients())));
  }

  /**
   * Holds phi between the level of the basis's ripple and a little above its value where the cost
   * is low, and blurs the places where it strayed, so that the bias has plateaus there and no
   * spikes.
   */
  private double[] mended(double[] phi) {
    double[] mass = problem.generator().mass();
    double ceiling = 1.5 * quantile(phi, cheapGround(), 0.9);
    double low = quantile(phi, mass, 0.02);
    double floor =
        Math.min(0.5 * ceiling, Math.max(LOWEST_PHI * ceiling, low > 0 ? 0.5 * low : -low));
    Lattice lattice = problem.lattice();
    double[] logPhi =
        Fields.of(phi.length, i -> Math.log(Math.max(floor, Math.min(ceiling, phi[i])) / ceiling));
    double[] field =
        Infill.of(
            lattice.grid(),
            lattice.onGrid(logPhi),
            problem.ground(),
            Math.log(floor / ceiling),
            0.05);
    double[] strayed =
        lattice.onGrid(Fields.of(phi.length, i -> phi[i] < floor || phi[i] > ceiling ? 1 : 0));
    double[] result = Fields.exp(lattice.onStates(Infill.soften(lattice.grid(), field, strayed)));
    return Fields.scaled(result, 1 / Fields.max(result));
  }

  @Override
  public Description describe(double sigma, Notes notes) {
    double[] phi = onStates(matrices.lowest(sigma).coefficients());
    double share =
        Fields.dot(problem.generator().mass(), Fields.of(phi.length, i -> phi[i] > 0 ? 0 : 1));

    if (share > NOTABLE_SHARE) {
      notes.doubt(
          "This basis gives a ground state below zero on "
              + Words.percent(share)
              + " of the probability, where the true one is smaller than its ripple. The bias is"
              + " levelled off there. The grid basis has no such limit.");
    }
    return new Description(features.describe(), features.size(), share);
  }
}
