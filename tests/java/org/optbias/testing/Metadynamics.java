package org.optbias.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * Well-tempered metadynamics on a torsion phi with kT = 1 and D = 1, by overdamped Langevin
 * dynamics. It keeps its own bias, so it is a reference for the product's.
 */
public final class Metadynamics {
  /** The target, which is the higher of the two wells. */
  public static final String TARGET = "phi>0.5 and phi<2.5";

  private static final int NODES = 1024;
  private static final double WIDTH = 0.25;
  private static final double FACTOR = 8;
  private static final double STEP = 0.002;
  private static final int ROW_STEPS = 10;
  private static final int HILL_ROWS = 5;

  private final double[] bias = new double[NODES + 1];
  private final List<double[]> hills = new ArrayList<>();
  private final List<List<double[]>> rows = new ArrayList<>();

  /** Runs walkers that share their hills at once, as with WALKERS_MPI. */
  public Metadynamics(int walkers, int depositions, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] phi = new double[walkers];
    Arrays.fill(phi, -Math.PI / 2);
    IntStream.range(0, walkers).forEach(w -> rows.add(new ArrayList<>()));
    double offset = 0;
    double exactOffset = 0;
    for (int row = 0; row <= depositions * HILL_ROWS; row++) {
      double time = row * ROW_STEPS * STEP;
      double[] felt = Arrays.stream(phi).map(this::bias).toArray();
      for (int w = 0; w < walkers; w++) {
        rows.get(w)
            .add(new double[] {time, phi[w], felt[w], felt[w] - offset, felt[w] - exactOffset});
        if (row > 0 && row % HILL_ROWS == 0) {
          deposit(time, phi[w], 0.3 * Math.exp(-felt[w] / (FACTOR - 1)));
        }
      }
      offset = row % HILL_ROWS == 0 ? offset() : offset;
      exactOffset = row % HILL_ROWS == 0 ? exactOffset() : exactOffset;
      for (int k = 0; k < ROW_STEPS * walkers; k++) {
        double x = phi[k % walkers];
        double force =
            8 * Math.sin(2 * x) - Math.cos(x) - (bias(x + 0.005) - bias(x - 0.005)) / 0.01;
        phi[k % walkers] =
            Math.IEEEremainder(
                x + force * STEP + Math.sqrt(2 * STEP) * random.nextGaussian(), 2 * Math.PI);
      }
    }
  }

  /** The potential, with wells at -pi/2 and pi/2. */
  public static double potential(double phi) {
    return 4 * Math.cos(2 * phi) + Math.sin(phi);
  }

  /** The target's probability, by quadrature. */
  public static double probability() {
    DoubleBinaryOperator integral =
        (from, to) ->
            IntStream.range(0, 4000)
                    .mapToDouble(i -> Math.exp(-potential(from + (i + 0.5) * (to - from) / 4000)))
                    .sum()
                * (to - from);
    return integral.applyAsDouble(0.5, 2.5) / integral.applyAsDouble(-Math.PI, Math.PI);
  }

  private double bias(double phi) {
    double position = (Math.IEEEremainder(phi, 2 * Math.PI) / (2 * Math.PI) + 0.5) * NODES;
    int node = Math.min((int) position, NODES - 1);
    return bias[node] + (position - node) * (bias[node + 1] - bias[node]);
  }

  private void deposit(double time, double centre, double height) {
    hills.add(new double[] {time, centre, WIDTH, height * FACTOR / (FACTOR - 1), FACTOR});
    double end = Math.exp(-6.25);
    for (int node = 0; node <= NODES; node++) {
      double gap = Math.abs(2 * Math.PI * node / NODES - Math.PI - centre);
      double u = Math.min(gap, 2 * Math.PI - gap) / WIDTH;
      bias[node] += u * u < 12.5 ? height * (Math.exp(-u * u / 2) - end) / (1 - end) : 0;
    }
  }

  private double offset() {
    double upper = 0;
    double lower = 0;
    for (int node = 0; node < NODES; node += 8) {
      upper += Math.exp(FACTOR * bias[node] / (FACTOR - 1));
      lower += Math.exp(bias[node] / (FACTOR - 1));
    }
    return Math.log(upper / lower);
  }

  /** The offset by its definition, from the known potential. */
  private double exactOffset() {
    double free = 0;
    double biased = 0;
    for (int node = 0; node < NODES; node += 16) {
      double weight = Math.exp(-potential(2 * Math.PI * node / NODES - Math.PI));
      free += weight;
      biased += weight * Math.exp(-bias[node]);
    }
    return Math.log(free / biased);
  }

  /** The HILLS file. */
  public String hills() {
    return Text.table(
        "time phi sigma_phi height biasf\n"
            + "#! SET multivariate false\n"
            + "#! SET kerneltype stretched-gaussian\n"
            + Text.PHI,
        hills);
  }

  /** A walker's COLVAR with the first so many of time, phi, metad.bias and metad.rbias. */
  public String colvar(int walker, int columns) {
    String names =
        String.join(" ", List.of("time", "phi", "metad.bias", "metad.rbias").subList(0, columns));
    return Text.table(
        names + "\n" + Text.PHI,
        rows.get(walker).stream().map(row -> Arrays.copyOf(row, columns)).toList());
  }

  /** A walker's rows: time, phi, bias, PLUMED's rbias and the exact one. */
  public List<double[]> rows(int walker) {
    return rows.get(walker);
  }
}
