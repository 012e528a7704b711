package org.optbias.testing;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.optbias.internal.numerics.Fields;

/**
 * A metadynamics run with random settings, from careful to reckless, on a tilted double well with
 * known answers. It is overdamped, in kJ/mol and ps at 300 K, and keeps its own bias.
 *
 * <p>In two CVs, y follows x in a harmonic valley that bends, so that the free energy of x is that
 * of one CV, and both are biased.
 */
public final class RandomRun {
  /** The thermal energy. */
  public static final double KT = 0.008314462618 * 300;

  /** The target, in the well that the run does not start in. */
  public static final String TARGET = "x>0.8";

  private static final double END = 1.8;
  private static final double STIFFNESS = 60;
  private static final double BEND = 0.3;

  /** Which files a run leaves. */
  public enum Kept {
    BOTH,
    HILLS,
    COLVAR_WITH_OFFSET,
    COLVAR
  }

  private final SplittableRandom random;
  private final int dimension;
  private final double barrier;
  private final double tilt;
  private final double height;
  private final double width;
  private final double factor;
  private final double diffusion;
  private final int hills;
  private final int stepsPerHill;
  private final int rowsPerHill;
  private final Kept kept;
  private final int nodes;
  private final double spacing;
  private final double[] bias;

  /** The system, and how it is biased and printed. A step lasts 0.000139 / D. */
  public record Settings(
      int dimension,
      double barrier,
      double tilt,
      double height,
      double width,
      double factor,
      double diffusion,
      int hills,
      int rowsPerHill,
      int stepsPerHill,
      Kept kept) {}

  /** Draws the settings. Every fourth seed has two CVs. */
  public static RandomRun drawn(long seed) {
    SplittableRandom random = new SplittableRandom(seed * 7919 + 13);
    DoubleBinaryOperator logUniform =
        (low, high) -> Math.exp(random.nextDouble(Math.log(low), Math.log(high)));
    int dimension = seed % 4 == 3 ? 2 : 1;
    List<Kept> kept =
        List.of(
            Kept.BOTH,
            Kept.BOTH,
            Kept.BOTH,
            Kept.HILLS,
            Kept.HILLS,
            Kept.COLVAR_WITH_OFFSET,
            Kept.COLVAR);
    return new RandomRun(
        new Settings(
            dimension,
            random.nextDouble(15, 45),
            random.nextDouble(-6, 6),
            logUniform.applyAsDouble(0.1, 2) * (dimension == 1 ? 1 : 1.5),
            random.nextDouble(0.08, 0.2),
            random.nextInt(4) == 0 ? Double.POSITIVE_INFINITY : logUniform.applyAsDouble(4, 30),
            logUniform.applyAsDouble(0.02, 0.2),
            (int) logUniform.applyAsDouble(1500, 15_000),
            new int[] {2, 5, 10}[random.nextInt(3)],
            10 * (int) logUniform.applyAsDouble(10, 100),
            kept.get(random.nextInt(kept.size()))),
        random);
  }

  /** A run with chosen settings. */
  public RandomRun(Settings settings, SplittableRandom random) {
    this.random = random;
    dimension = settings.dimension();
    barrier = settings.barrier();
    tilt = settings.tilt();
    height = settings.height();
    width = settings.width();
    factor = settings.factor();
    diffusion = settings.diffusion();
    hills = settings.hills();
    rowsPerHill = settings.rowsPerHill();
    stepsPerHill = settings.stepsPerHill();
    kept = settings.kept();
    nodes = dimension == 1 ? 901 : 181;
    spacing = 2 * END / (nodes - 1);
    bias = new double[dimension == 1 ? nodes : nodes * nodes];
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d CV, %s, barrier %.0f, tilt %.1f, %d hills of %.2f every %d steps, bias factor %.0f",
        dimension,
        kept,
        barrier,
        tilt,
        hills,
        height,
        stepsPerHill,
        factor);
  }

  private double energy(double x) {
    return barrier * Math.pow(x * x - 1, 2) + tilt * x;
  }

  private double weight(double from, double to) {
    return IntStream.range(0, 4000)
            .mapToDouble(i -> Math.exp(-energy(from + (i + 0.5) * (to - from) / 4000) / KT))
            .sum()
        * (to - from)
        / 4000;
  }

  /** F(x>0) - F(x<0), by quadrature. */
  public double difference() {
    return -KT * Math.log(weight(0, END) / weight(-END, 0));
  }

  /** The probability of the target, by quadrature. */
  public double probability() {
    return weight(0.8, END) / weight(-END, END);
  }

  /**
   * The mean passage time from x = -1 to the target, by quadrature. It holds in two CVs too, as the
   * valley is straight over the barrier.
   */
  public double passageTime() {
    double step = 1e-4;
    double inner = 0;
    double time = 0;
    for (double x = -END; x < 0.8; x += step) {
      inner += step * Math.exp(-energy(x) / KT);
      time += x > -1 ? step * inner * Math.exp(energy(x) / KT) / diffusion : 0;
    }
    return time;
  }

  /** The barrier from the left well, by a scan. */
  public double barrier() {
    double[] left = Fields.of(20_000, i -> energy(-1.5 + 1e-4 * i));
    return Fields.max(Arrays.copyOfRange(left, 10_000, 20_000))
        - Fields.min(Arrays.copyOf(left, 10_000));
  }

  /** The start, with one number for each CV. */
  public double[] start() {
    return dimension == 1 ? new double[] {-1} : new double[] {-1, valley(-1)};
  }

  /** The valley is level to third order at the barrier, so that it does not change the rate. */
  private static double valley(double x) {
    return BEND * x * x * x * x * x / (1 + x * x * x * x);
  }

  /** Runs the dynamics, once, and writes the files. */
  public Path write(Path folder) {
    // A step moves a fifth of the narrowest well's width.
    double step = 0.02 * KT / (8 * 45) / diffusion;
    double noise = Math.sqrt(2 * diffusion * step);
    double mobility = diffusion * step / KT;
    List<double[]> rows = new ArrayList<>();
    List<double[]> laid = new ArrayList<>();
    double x = -1;
    double y = dimension == 1 ? 0 : valley(x);
    double[] felt = new double[3];
    double offset = 0;
    double lastNoise = random.nextGaussian();
    double lastAcross = random.nextGaussian();
    for (long n = 0; n <= (long) hills * stepsPerHill; n++) {
      feel(x, y, felt);
      if (n % (stepsPerHill / rowsPerHill) == 0) {
        rows.add(row(n * step, x, y, felt[0], felt[0] - offset));
      }
      if (n > 0 && n % stepsPerHill == 0) {
        double added = height * Math.exp(-felt[0] / KT / (factor - 1));
        deposit(x, y, added);
        double stored = added / (1 - 1 / factor);
        double written = Double.isInfinite(factor) ? -1 : factor;
        laid.add(
            dimension == 1
                ? new double[] {n * step, x, width, stored, written}
                : new double[] {n * step, x, y, width, width, stored, written});
        offset =
            kept == Kept.COLVAR_WITH_OFFSET && (dimension == 1 || laid.size() % 10 == 0)
                ? offset()
                : offset;
        feel(x, y, felt);
      }
      // Leimkuhler and Matthews: the mean of two draws makes the density exact to second order.
      double slope = 4 * barrier * x * (x * x - 1) + tilt + felt[1];
      if (dimension == 2) {
        double pull = STIFFNESS * (y - valley(x));
        slope -= pull * (valley(x + 1e-4) - valley(x - 1e-4)) / 2e-4;
        double across = random.nextGaussian();
        y = reflected(y - mobility * (pull + felt[2]) + noise * (across + lastAcross) / 2);
        lastAcross = across;
      }
      double along = random.nextGaussian();
      x = reflected(x - mobility * slope + noise * (along + lastNoise) / 2);
      lastNoise = along;
    }
    save(folder, rows, laid);
    return folder;
  }

  private double[] row(double time, double x, double y, double felt, double relative) {
    double[] row =
        dimension == 1
            ? new double[] {time, x, felt, relative}
            : new double[] {time, x, y, felt, relative};
    return kept == Kept.COLVAR_WITH_OFFSET ? row : Arrays.copyOf(row, row.length - 1);
  }

  private void save(Path folder, List<double[]> rows, List<double[]> laid) {
    String cvs = dimension == 1 ? "time x" : "time x y";
    if (kept != Kept.HILLS) {
      String columns = kept == Kept.COLVAR_WITH_OFFSET ? " metad.bias metad.rbias" : " metad.bias";
      Text.write(folder.resolve("COLVAR"), Text.table(cvs + columns, rows));
    }
    if (kept == Kept.HILLS || kept == Kept.BOTH) {
      Text.write(
          folder.resolve("HILLS"),
          Text.table(
              cvs
                  + (dimension == 1 ? " sigma_x" : " sigma_x sigma_y")
                  + " height biasf\n"
                  + "#! SET multivariate false\n"
                  + "#! SET kerneltype stretched-gaussian",
              laid));
    }
  }

  private static double reflected(double value) {
    return value < -END ? -2 * END - value : value > END ? 2 * END - value : value;
  }

  /** The bias and its slopes, linear between the nodes. */
  private void feel(double x, double y, double[] felt) {
    double u = (x + END) / spacing;
    int i = Math.min((int) u, nodes - 2);
    u -= i;
    if (dimension == 1) {
      felt[0] = bias[i] + u * (bias[i + 1] - bias[i]);
      felt[1] = (bias[i + 1] - bias[i]) / spacing;
      return;
    }
    double v = (y + END) / spacing;
    int j = Math.min((int) v, nodes - 2);
    v -= j;
    int at = j * nodes + i;
    double below = bias[at + 1] - bias[at];
    double above = bias[at + nodes + 1] - bias[at + nodes];
    double rise = bias[at + nodes] + u * above - bias[at] - u * below;
    felt[0] = bias[at] + u * below + v * rise;
    felt[1] = (below + v * (above - below)) / spacing;
    felt[2] = rise / spacing;
  }

  private void deposit(double x, double y, double added) {
    double end = Math.exp(-6.25);
    int reach = (int) (3.6 * width / spacing) + 2;
    int middle = (int) ((x + END) / spacing);
    int line = dimension == 1 ? 0 : (int) ((y + END) / spacing);
    int first = Math.max(0, middle - reach);
    double[] along = new double[Math.min(nodes, middle + reach) - first];
    Arrays.setAll(along, i -> gaussian(first + i, x));
    int lines = dimension == 1 ? 1 : Math.min(nodes, line + reach);
    for (int j = Math.max(0, line - reach); j < lines; j++) {
      double across = dimension == 1 ? 1 : gaussian(j, y);
      for (int i = 0; i < along.length; i++) {
        bias[j * nodes + first + i] += added * Math.max(0, along[i] * across - end) / (1 - end);
      }
    }
  }

  private double gaussian(int node, double centre) {
    double gap = (node * spacing - END - centre) / width;
    return Math.exp(-gap * gap / 2);
  }

  /** The offset of Tiwary and Parrinello, as PLUMED prints it. */
  private double offset() {
    double[] some = Fields.of(bias.length / 7, k -> bias[7 * k] / KT);
    double weak = 1 / (factor - 1);
    return KT
        * (Fields.logSumExp(Fields.scaled(some, 1 + weak))
            - Fields.logSumExp(Fields.scaled(some, weak)));
  }
}
