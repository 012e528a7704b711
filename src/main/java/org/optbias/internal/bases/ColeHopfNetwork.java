package org.optbias.internal.bases;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;

/**
 * phi = exp(-W), with W a network of one tanh layer that is zero at a fixed point. A periodic CV
 * enters as its cosine and sine, and a bounded one scaled to [-1, 1].
 */
final class ColeHopfNetwork {

  /** On inputs of order 1, a unit then turns within a fifth of the box: about a barrier's width. */
  private static final double FIRST_LAYER_SCALE = 2.5;

  /** Small, so that training starts from almost no bias. */
  private static final double OUTPUT_SCALE = 0.02;

  private final List<Axis> axes;
  private final double[] gauge;
  private final int hidden;
  private final int inputs;

  /** The CV that each input depends on. */
  private final int[] source;

  /** A row for each input's weights, then the biases, then the output weights. */
  private final double[][] parameters;

  ColeHopfNetwork(List<Axis> axes, double[] gauge, int hidden, Random random) {
    this.axes = axes;
    this.gauge = gauge;
    this.hidden = hidden;
    source =
        IntStream.range(0, axes.size())
            .flatMap(d -> axes.get(d).periodic() ? IntStream.of(d, d) : IntStream.of(d))
            .toArray();
    inputs = source.length;
    parameters = new double[inputs + 2][];
    Arrays.setAll(
        parameters,
        row ->
            Fields.of(
                hidden,
                h -> random.nextGaussian() * (row <= inputs ? FIRST_LAYER_SCALE : OUTPUT_SCALE)));
  }

  /** The parameters themselves, for the optimiser to change. */
  double[][] parameters() {
    return parameters;
  }

  /** The work arrays of one evaluation. */
  private final class Pass {
    private final double[] input = new double[inputs];
    private final double[] inputSlope = new double[inputs];
    private final double[] activation = new double[hidden];
    private final double[] gradient = new double[axes.size()];

    /** W before the gauge; also fills the gradient by the CVs. */
    double forward(double[] point) {
      for (int i = 0; i < inputs; i++) {
        Axis axis = axes.get(source[i]);
        double scale = (axis.periodic() ? 2 * Math.PI : 2) / axis.length();
        double x =
            (point[source[i]] - axis.min()) * scale
                - (i > 0 && source[i - 1] == source[i] ? Math.PI / 2 : 0);
        input[i] = axis.periodic() ? Math.cos(x) : x - 1;
        inputSlope[i] = axis.periodic() ? -scale * Math.sin(x) : scale;
      }
      System.arraycopy(parameters[inputs], 0, activation, 0, hidden);
      for (int i = 0; i < inputs; i++) {
        double[] weights = parameters[i];
        for (int h = 0; h < hidden; h++) {
          activation[h] += weights[h] * input[i];
        }
      }
      for (int h = 0; h < hidden; h++) {
        activation[h] = 1 - 2 / (Math.exp(2 * activation[h]) + 1);
      }
      double[] output = parameters[inputs + 1];
      Arrays.fill(gradient, 0);
      for (int i = 0; i < inputs; i++) {
        double[] weights = parameters[i];
        double sum = 0;
        for (int h = 0; h < hidden; h++) {
          sum += output[h] * (1 - activation[h] * activation[h]) * weights[h];
        }
        gradient[source[i]] += sum * inputSlope[i];
      }
      return Fields.dot(output, activation);
    }

    /** Adds the derivative by the parameters of: byValue W + bySlope . grad W. */
    void backward(double byValue, double[] bySlope, double[][] sums) {
      double[] output = parameters[inputs + 1];
      double[] along = new double[hidden];
      for (int i = 0; i < inputs; i++) {
        double factor = bySlope[source[i]] * inputSlope[i];
        double[] weights = parameters[i];
        double[] sum = sums[i];
        for (int h = 0; h < hidden; h++) {
          along[h] += factor * weights[h];
          sum[h] += factor * output[h] * (1 - activation[h] * activation[h]);
        }
      }
      double[] outputSum = sums[inputs + 1];
      for (int h = 0; h < hidden; h++) {
        double slope = 1 - activation[h] * activation[h];
        outputSum[h] += byValue * activation[h] + slope * along[h];
        along[h] = output[h] * slope * (byValue - 2 * activation[h] * along[h]);
      }
      for (int i = 0; i <= inputs; i++) {
        double factor = i < inputs ? input[i] : 1;
        double[] sum = sums[i];
        for (int h = 0; h < hidden; h++) {
          sum[h] += factor * along[h];
        }
      }
    }
  }

  /** W at each of these points. */
  double[] exponents(List<double[]> points) {
    Pass pass = new Pass();
    double zero = pass.forward(gauge);
    return points.stream().mapToDouble(point -> pass.forward(point) - zero).toArray();
  }

  /** The Rayleigh quotient: the mean of sigma l + (grad W)' D (grad W) under w phi^2. */
  double quotient(List<Sample> samples, double sigma) {
    return quotient(samples, sigma, new double[0][]);
  }

  /**
   * The quotient, with its gradient by the parameters stored in the last argument unless that is
   * empty.
   */
  double quotient(List<Sample> samples, double sigma, double[][] gradient) {
    List<Pass> passes = new ArrayList<>();
    Pass shared = new Pass();
    int n = axes.size();
    double[] logWeights = new double[samples.size()];
    double[] energies = new double[logWeights.length];
    double[][] fluxes = new double[logWeights.length][n];
    for (int k = 0; k < logWeights.length; k++) {
      Sample sample = samples.get(k);
      Pass pass = gradient.length == 0 ? shared : new Pass();
      passes.add(pass);
      // The gauge is a common factor of phi, which the quotient does not see.
      logWeights[k] = Math.log(sample.weight()) - 2 * pass.forward(sample.point());
      for (int d = 0; d < n; d++) {
        fluxes[k][d] = Fields.dot(sample.diffusion()[d], pass.gradient);
      }
      energies[k] = sigma * sample.cost() + Fields.dot(fluxes[k], pass.gradient);
    }
    double norm = Fields.logSumExp(logWeights);
    double[] shares = Fields.of(logWeights.length, k -> Math.exp(logWeights[k] - norm));
    double quotient = Fields.dot(shares, energies);
    for (double[] row : gradient) {
      Arrays.fill(row, 0);
    }
    for (int k = 0; k < shares.length && gradient.length > 0; k++) {
      passes
          .get(k)
          .backward(
              -2 * shares[k] * (energies[k] - quotient),
              Fields.scaled(fluxes[k], 2 * shares[k]),
              gradient);
    }
    return quotient;
  }
}
