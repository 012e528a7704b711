package org.optbias.internal.kinetics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.optbias.internal.model.Generator;
import org.optbias.internal.numerics.Elimination;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;
import org.optbias.internal.support.Threads;

/**
 * The slowest eigenfunctions of a generator, one after another by Lanczos's method on its inverse.
 * The inverse comes from an elimination without subtraction, so times many orders of magnitude
 * apart are all accurate.
 */
final class SlowModes {
  /** The modes between basins stand far apart from the rest, so few vectors find one. */
  private static final int MOST_VECTORS = 14;

  /** A mode is found when its residual is this share of its time. */
  private static final double RESIDUAL = 1e-3;

  /** A matrix to the power 2^24 has lost all but its largest eigenvalue. */
  private static final int SQUARINGS = 24;

  /**
   * A mode.
   *
   * @param time its relaxation time
   * @param shape its value on each state
   * @param sensitivity the derivative of the time's logarithm by the log density at each grid node
   */
  record Mode(double time, double[] shape, double[] sensitivity) {}

  private final Generator generator;
  private final Elimination elimination;

  /** The constant and the modes so far, orthonormal under the probability. */
  private final List<double[]> found = new ArrayList<>();

  /** The modes of a generator. A leak at its likeliest state fixes the constant. */
  SlowModes(Generator generator) {
    this.generator = generator;
    double[] mass = generator.mass();
    double[] leak = new double[mass.length];
    leak[Fields.sortedBy(IntStream.range(0, mass.length).toArray(), mass)[mass.length - 1]] =
        Fields.max(generator.conductance());
    elimination = new Elimination(generator.lattice().network(), generator.conductance(), leak);
    found.add(Fields.of(mass.length, i -> 1));
  }

  /** The slowest mode not yet found that has a part in a guess. */
  Mode next(double[] guess) {
    List<double[]> basis = new ArrayList<>(List.of(unit(without(guess, found))));
    List<double[]> images = new ArrayList<>();
    double[] shape;
    double residual;
    do {
      Threads.stopIfCancelled();
      images.add(inverse(basis.get(basis.size() - 1)));
      double[][] matrix =
          Matrices.of(
              images.size(),
              (i, j) -> inner(basis.get(Math.min(i, j)), images.get(Math.max(i, j))));
      double[] weights = leading(matrix);
      shape = new double[guess.length];
      for (int k = 0; k < weights.length; k++) {
        Fields.add(shape, Fields.scaled(images.get(k), weights[k]));
      }
      double[] rest = without(images.get(images.size() - 1), basis);
      residual =
          Math.abs(weights[weights.length - 1])
              * Math.sqrt(inner(rest, rest) / inner(shape, shape));
      basis.add(unit(without(rest, found)));
    } while (residual > RESIDUAL && images.size() < MOST_VECTORS);
    // What is left of faster modes would pass for this one's time in the search for them.
    double[] polished = unit(inverse(unit(shape)));
    double[] image = inverse(polished);
    double[] mode = unit(image);
    found.add(mode);
    double[] loss = generator.dissipation(generator.conductance(), mode, mode);
    double total = Fields.sum(loss);
    return new Mode(
        inner(polished, image),
        mode,
        generator
            .lattice()
            .onGrid(
                Fields.of(
                    mode.length, i -> generator.mass()[i] * mode[i] * mode[i] - loss[i] / total)));
  }

  private double[] inverse(double[] function) {
    return without(elimination.solve(Fields.product(generator.mass(), function)), found);
  }

  /** Gram and Schmidt's projection, twice, since the first may leave only rounding. */
  private double[] without(double[] function, List<double[]> others) {
    double[] rest = function.clone();
    for (int round = 0; round < 2; round++) {
      others.forEach(other -> Fields.add(rest, Fields.scaled(other, -inner(rest, other))));
    }
    return rest;
  }

  private double[] unit(double[] function) {
    return Fields.scaled(function, 1 / Math.sqrt(inner(function, function)));
  }

  private double inner(double[] first, double[] second) {
    return Fields.dot(Fields.product(generator.mass(), first), second);
  }

  /** The unit eigenvector of a small positive matrix's largest eigenvalue. */
  private static double[] leading(double[][] matrix) {
    double[][] power = matrix;
    for (int k = 0; k < SQUARINGS; k++) {
      double[][] last = power;
      double trace = Fields.sum(Fields.of(last.length, i -> last[i][i]));
      double[][] scaled = Matrices.of(last.length, (i, j) -> last[i][j] / trace);
      power = Matrices.product(scaled, scaled);
    }
    double[] row =
        Arrays.stream(power)
            .max(Comparator.comparingDouble(one -> Fields.dot(one, one)))
            .orElseThrow();
    return Fields.scaled(row, 1 / Math.sqrt(Fields.dot(row, row)));
  }
}
