package org.optbias.internal.bases;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.optbias.internal.control.Basis;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Words;

/**
 * The constant and random Fourier features cos(w z + b), with w from N(0, 1 / gamma^2). On a
 * periodic CV, w is rounded to a whole number of waves in the period.
 */
final class FourierFeatures implements Features {
  private static final int[][] SIZES = {{25, 50}, {100, 200}, {150, 300}};

  /** The bandwidths to cross-validate, as shares of each axis. */
  private static final double[] BANDWIDTHS = {0.14, 0.09, 0.055, 0.035};

  /** The dense eigenproblem grows with the cube of this, and beyond it takes minutes. */
  private static final int MOST = 2500;

  private final double[][] frequencies;
  private final double[] phases;
  private final double[] gamma;

  private FourierFeatures(List<Axis> axes, int size, double[] gamma, long seed) {
    this.gamma = gamma;
    Random random = new Random(seed);
    frequencies = new double[size][axes.size()];
    phases = new double[size];
    for (int k = 1; k < size; k++) {
      phases[k] = 2 * Math.PI * random.nextDouble();
      for (int d = 0; d < gamma.length; d++) {
        double frequency = random.nextGaussian() / gamma[d];
        double wave = 2 * Math.PI / axes.get(d).length();
        frequencies[k][d] = axes.get(d).periodic() ? wave * Math.rint(frequency / wave) : frequency;
      }
    }
  }

  static Basis basis(BasisInput input) {
    BasisSettings settings = input.settings();
    List<Axis> axes = input.problem().model().grid().axes();
    boolean given = !Double.isNaN(settings.bandwidth());
    List<Features> candidates = new ArrayList<>();
    for (int size :
        settings.size() == 0 ? SIZES[axes.size() - 1] : new int[] {settings.sizeWithin(2, MOST)}) {
      for (double width : given ? new double[] {settings.bandwidth()} : BANDWIDTHS) {
        candidates.add(
            new FourierFeatures(
                axes,
                size,
                Fields.of(axes.size(), d -> given ? width : width * axes.get(d).length()),
                settings.seed()));
      }
    }
    return LinearBasis.best(input, candidates);
  }

  @Override
  public int size() {
    return phases.length;
  }

  @Override
  public int support() {
    return phases.length;
  }

  @Override
  public void evaluate(double[] point, int[] indices, double[] values, double[][] derivatives) {
    for (int k = 0; k < phases.length; k++) {
      double angle = Fields.dot(frequencies[k], point) + phases[k];
      double sine = Math.sin(angle);
      indices[k] = k;
      values[k] = Math.cos(angle);
      for (int d = 0; d < point.length; d++) {
        derivatives[d][k] = -sine * frequencies[k][d];
      }
    }
  }

  @Override
  public String describe() {
    return size()
        + " random Fourier features with gamma = "
        + Words.list(Arrays.stream(gamma).mapToObj(Words::number).toList());
  }
}
