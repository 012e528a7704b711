package org.optbias.internal.reweight;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;

/**
 * Binless WHAM (MBAR) for trajectories under different static biases U_k. A sample's weight is 1 /
 * sum_k N_k exp(f_k - U_k / kT), where the free energies f_k make each window's expected count its
 * real one. They minimise a convex function, here by Newton's method.
 */
public final class Wham {

  /** These bring the windows' free energies near, and then all samples need few steps. */
  private static final int COARSE_SAMPLES = 50_000;

  /** A bound on the time; Newton's steps need a few dozen unless windows do not overlap. */
  private static final int ITERATIONS = 500;

  /** Far below the statistical error of any window. */
  private static final double TOLERANCE = 1e-7;

  /** In kT. Beyond it the objective is far from quadratic, and Newton's step overshoots. */
  private static final double LONGEST_STEP = 4;

  /** Two windows overlap if about this many samples could have come from either. */
  private static final double LEAST_OVERLAP = 1;

  private final List<List<StaticBias>> biases;
  private final double kt;
  private final int size;
  private final double[] logCounts;
  private final double[] free;
  private double[][] hessian;
  private @Nullable Block block;
  private IntToDoubleFunction[][] energies = new IntToDoubleFunction[0][];

  /** Solves for samples whose weights have a mean of 1 in each window. */
  Wham(List<List<StaticBias>> biases, List<Stretch> stretches, List<Path> files, double kt) {
    this.biases = biases;
    this.kt = kt;
    size = biases.size();
    double[] counts = new double[size];
    stretches.forEach(stretch -> counts[stretch.walker()] += stretch.size());
    logCounts = Fields.of(size, k -> Math.log(counts[k]));
    free = new double[size];
    hessian = new double[size][size];
    int stride = (int) (1 + Fields.sum(counts) / COARSE_SAMPLES);
    boolean converged = solve(stretches, stride) && (stride == 1 || solve(stretches, 1));
    requireOverlap(files, converged);
  }

  /** The number of windows. */
  public int size() {
    return size;
  }

  /**
   * Stores how likely each window is to have produced a row, and returns the logarithm of the
   * weight's denominator. For one thread.
   */
  public double shares(Stretch stretch, int row, double[] shares) {
    bind(stretch.block());
    for (int k = 0; k < size; k++) {
      shares[k] = logCounts[k] + free[k] - energy(k, row) / kt;
    }
    double max = Fields.max(shares);
    double sum = 0;
    for (int k = 0; k < size; k++) {
      shares[k] = shares[k] - max > -40 ? Math.exp(shares[k] - max) : 0;
      sum += shares[k];
    }
    for (int k = 0; k < size; k++) {
      shares[k] /= sum;
    }
    return max + Math.log(sum);
  }

  @SuppressWarnings("ReferenceEquality") // Blocks are compared by identity, as a cache key.
  private void bind(Block next) {
    if (next != block) {
      block = next;
      energies =
          biases.stream()
              .map(
                  own ->
                      own.stream().map(bias -> bias.on(next)).toArray(IntToDoubleFunction[]::new))
              .toArray(IntToDoubleFunction[][]::new);
    }
  }

  private double energy(int window, int row) {
    double sum = 0;
    for (IntToDoubleFunction term : energies[window]) {
      sum += term.applyAsDouble(row);
    }
    return sum;
  }

  /** Puts the solution into the weights, and each window's own bias into the totals. */
  void apply(List<Stretch> stretches) {
    double[] shares = new double[size];
    double total = Fields.logSumExp(logCounts);
    for (Stretch stretch : stretches) {
      for (int row = stretch.from(); row < stretch.to(); row++) {
        stretch.logWeight()[row] += total - shares(stretch, row, shares);
        if (stretch.bias().length > 0) {
          stretch.bias()[row] += energy(stretch.walker(), row);
        }
      }
    }
  }

  /** The weight that a row had within its window, given what {@link #shares} returned for it. */
  public double innerWeight(Stretch stretch, int row, double logDenominator) {
    return Math.exp(stretch.logWeight()[row] + logDenominator - Fields.logSumExp(logCounts));
  }

  /** The change of the f_k that answers an excess of expected over real counts, with f_0 fixed. */
  public double[] response(double[] excess) {
    double[][] matrix = new double[size][];
    for (int k = 0; k < size; k++) {
      matrix[k] = k == 0 ? Fields.of(size, l -> l == 0 ? 1 : 0) : hessian[k].clone();
      matrix[k][k] += 1e-9;
    }
    return Matrices.solve(matrix, Fields.of(size, k -> k == 0 ? 0 : -excess[k]));
  }

  private boolean solve(List<Stretch> stretches, int stride) {
    double lastMisfit = Double.POSITIVE_INFINITY;
    for (int i = 0; i < ITERATIONS; i++) {
      double[] expected = new double[size];
      double[] real = new double[size];
      accumulate(stretches, stride, expected, real);
      double[] misfits = Fields.of(size, k -> Math.log((expected[k] + 1e-12) / (real[k] + 1e-12)));
      double misfit = Math.sqrt(Fields.dot(misfits, misfits));
      if (misfit < TOLERANCE) {
        return true;
      }
      // The self-consistent step always descends; Newton's is taken while it helps.
      boolean newton = misfit < lastMisfit && misfit < size;
      double[] step =
          newton
              ? response(Fields.of(size, k -> expected[k] - real[k]))
              : Fields.of(size, k -> -misfits[k]);
      double longest =
          Fields.max(Fields.of(size, k -> Math.abs(step[k] - step[Math.max(0, k - 1)])));
      double scale = newton ? Math.min(1, LONGEST_STEP / longest) : 1;
      Fields.add(free, Fields.of(size, k -> scale * step[k]));
      lastMisfit = misfit;
    }
    return false;
  }

  private void accumulate(List<Stretch> stretches, int stride, double[] expected, double[] real) {
    hessian = new double[size][size];
    double[] shares = new double[size];
    for (Stretch stretch : stretches) {
      for (int row = stretch.from(); row < stretch.to(); row += stride) {
        double weight = stride * Math.exp(stretch.logWeight()[row]);
        shares(stretch, row, shares);
        real[stretch.walker()] += weight;
        for (int k = 0; k < size; k++) {
          double part = weight * shares[k];
          expected[k] += part;
          for (int l = 0; l < size && part > 0; l++) {
            hessian[k][l] += part * ((k == l ? 1 : 0) - shares[l]);
          }
        }
      }
    }
  }

  private void requireOverlap(List<Path> files, boolean converged) {
    List<Integer> joined = new ArrayList<>(List.of(0));
    for (int head = 0; head < joined.size(); head++) {
      for (int k = 0; k < size; k++) {
        if (-hessian[joined.get(head)][k] >= LEAST_OVERLAP && !joined.contains(k)) {
          joined.add(k);
        }
      }
    }
    if (joined.size() < size || !converged) {
      List<Path> apart =
          IntStream.range(0, size).filter(k -> !joined.contains(k)).mapToObj(files::get).toList();
      throw new InputException(
          "the windows overlap too little for WHAM to weigh them"
              + (apart.isEmpty()
                  ? ""
                  : ": nothing joins " + files.get(0) + " to " + Words.list(apart))
              + "; add windows between them or run them longer");
    }
  }
}
