package org.optbias.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;

/** Writes a long well-tempered run on two torsions with kT = 1, ten rows to a hill. */
final class LongRun {
  private static final int NODES = 96;
  private static final int REACH = 16;
  private static final double CELL = 2 * Math.PI / NODES;
  private static final double WIDTH = 0.3;
  private static final double FACTOR = 10;
  private static final String PERIODS =
      "#! SET min_phi -pi\n#! SET max_phi pi\n#! SET min_psi -pi\n#! SET max_psi pi\n";

  private final double[][] bias = new double[NODES][NODES];

  static void write(Path folder, int hills) throws IOException {
    Files.createDirectories(folder);
    try (Writer colvar = Files.newBufferedWriter(folder.resolve("COLVAR"));
        Writer file = Files.newBufferedWriter(folder.resolve("HILLS"))) {
      colvar.write("#! FIELDS time phi psi metad.bias metad.rbias metad.rct\n" + PERIODS);
      file.write(
          "#! FIELDS time phi psi sigma_phi sigma_psi height biasf\n#! SET kerneltype gaussian\n"
              + PERIODS);
      new LongRun().simulate(hills, colvar, file);
    }
  }

  /** Metropolis steps stand in for the dynamics. */
  private void simulate(int hills, Writer colvar, Writer file) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    double phi = -1.5;
    double psi = 0;
    double offset = 0;
    for (long row = 1; row <= 10L * hills; row++) {
      double x = Math.IEEEremainder(phi + 0.25 * random.nextGaussian(), 2 * Math.PI);
      double y = Math.IEEEremainder(psi + 0.25 * random.nextGaussian(), 2 * Math.PI);
      if (Math.log(random.nextDouble()) < energy(phi, psi) - energy(x, y)) {
        phi = x;
        psi = y;
      }
      double felt = bias(phi, psi);
      colvar.write(fixed(0.2 * (double) row, phi, psi, felt, felt - offset, offset));
      if (row % 10 == 0) {
        double height = 0.5 * Math.exp(-felt / (FACTOR - 1));
        file.write(
            " "
                + row / 5
                + " "
                + phi
                + " "
                + psi
                + " 0.3 0.3 "
                + height * FACTOR / (FACTOR - 1)
                + " 10\n");
        deposit(phi, psi, height);
        offset = row < 10_000 || row % 2000 == 0 ? offset() : offset;
      }
    }
  }

  private static String fixed(double... values) {
    StringBuilder line = new StringBuilder();
    for (double value : values) {
      line.append(' ').append(BigDecimal.valueOf(Math.round(value * 1e6), 6).toPlainString());
    }
    return line.append('\n').toString();
  }

  private double energy(double phi, double psi) {
    return 5 * Math.cos(2 * phi) + Math.sin(phi) + 2 * Math.cos(psi + phi) + bias(phi, psi);
  }

  private double bias(double phi, double psi) {
    double u = phi / CELL + NODES;
    double v = psi / CELL + NODES;
    int i = (int) u;
    int j = (int) v;
    double[] low = bias[i % NODES];
    double[] high = bias[(i + 1) % NODES];
    return (i + 1 - u) * ((j + 1 - v) * low[j % NODES] + (v - j) * low[(j + 1) % NODES])
        + (u - i) * ((j + 1 - v) * high[j % NODES] + (v - j) * high[(j + 1) % NODES]);
  }

  private void deposit(double phi, double psi, double height) {
    int i = (int) Math.round(phi / CELL) - REACH;
    int j = (int) Math.round(psi / CELL) - REACH;
    double[] along = new double[2 * REACH + 1];
    Arrays.setAll(along, k -> Math.exp(-0.5 * Math.pow(((j + k) * CELL - psi) / WIDTH, 2)));
    for (int m = 0; m < along.length; m++) {
      double factor = Math.exp(-0.5 * Math.pow(((i + m) * CELL - phi) / WIDTH, 2));
      double[] line = bias[(i + m + NODES) % NODES];
      for (int k = 0; k < along.length; k++) {
        line[(j + k + NODES) % NODES] +=
            factor * along[k] > Math.exp(-6.25) ? height * factor * along[k] : 0;
      }
    }
  }

  private double offset() {
    DoubleUnaryOperator sum =
        rate ->
            Arrays.stream(bias).flatMapToDouble(Arrays::stream).map(v -> Math.exp(rate * v)).sum();
    return Math.log(sum.applyAsDouble(FACTOR / (FACTOR - 1)) / sum.applyAsDouble(1 / (FACTOR - 1)));
  }
}
