package org.optbias.internal.reweight;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;
import org.optbias.internal.table.Table;

/**
 * The offset c(t) of a printed bias without its hills. Once a run is under way, V(z, t) is a fixed
 * shape plus c(t). So the run is cut into periods, any two are compared at the positions that both
 * visit, and their levels are fitted to those rises by least squares.
 *
 * @param levels the fitted c(t) in the middle of each period; it falls where the estimate fails
 * @param linked for each period, whether an earlier and a later one share positions
 * @param moves whether the bias at some positions rises by more than the noise of the comparison
 * @param grows whether it also hardly ever falls, as the sum of hills does
 */
record BiasRise(double[] levels, boolean[] linked, boolean moves, boolean grows) {

  /**
   * Short enough for the bias to change little within one, and long enough to revisit its places.
   */
  private static final int PERIODS = 20;

  /** For each period; every two periods compare all pairs of them. */
  private static final int POINTS = 250;

  /** With under five rows in a period, no median of their rises means anything. */
  static final int FEWEST_ROWS = 5 * PERIODS;

  /** Rows within this share of the CVs' ranges are at one position, however dense the others. */
  private static final double NEAR = 0.01;

  /** Fewer pairs of rows than this share of two periods give no median worth having. */
  private static final double LEAST_OVERLAP = 0.05;

  /** A rise of this many kT changes weights by a quarter; less is taken for noise. */
  private static final double LEAST_RISE = 0.25;

  /**
   * The noise of the comparison makes a growing bias seem to fall by less than this of its rise.
   */
  private static final double MOST_FALLING = 0.1;

  /** The estimate from the columns that the bias may depend on. */
  static BiasRise of(Table table, List<Axis> axes, String column, double kt) {
    BiasComparison comparison = BiasComparison.onTellingAxes(axes, column, table.blocks());
    List<List<double[]>> periods =
        IntStream.range(0, PERIODS)
            .mapToObj(
                k ->
                    comparison.points(
                        table.blocks(), (double) k / PERIODS, (k + 1.0) / PERIODS, POINTS))
            .toList();
    double[] scales = comparison.scales(periods.stream().flatMap(List::stream).toList());
    double[] adjacent =
        IntStream.range(1, PERIODS)
            .boxed()
            .flatMap(
                k -> comparison.neighbours(periods.get(k - 1), periods.get(k), scales).stream())
            .mapToDouble(BiasComparison.Neighbour::distance)
            .toArray();
    double near = Math.max(NEAR, adjacent.length == 0 ? 0 : Fields.quantile(adjacent, 0.5));
    // A faint pull on each level to its neighbour's holds periods that share no positions.
    double[][] normal = new double[PERIODS][PERIODS];
    double[] right = new double[PERIODS];
    boolean[] linked = new boolean[PERIODS];
    boolean moves = false;
    double rising = 0;
    double falling = 0;
    normal[0][0] = 1;
    linked[0] = true;
    linked[PERIODS - 1] = true;
    for (int k = 0; k + 1 < PERIODS; k++) {
      tie(normal, right, k, k + 1, 0, 1e-6);
      for (int l = k + 1; l < PERIODS; l++) {
        double[] rises =
            DoubleStream.concat(
                    rises(comparison.neighbours(periods.get(l), periods.get(k), scales), near),
                    rises(comparison.neighbours(periods.get(k), periods.get(l), scales), near)
                        .map(rise -> -rise))
                .toArray();
        if (rises.length
            > Math.max(3, LEAST_OVERLAP * (periods.get(k).size() + periods.get(l).size()))) {
          double rise = Fields.quantile(rises, 0.5);
          double spread = Fields.quantile(rises, 0.75) - Fields.quantile(rises, 0.25);
          tie(normal, right, k, l, rise, rises.length / Math.pow(LEAST_RISE + spread / kt, 2));
          Arrays.fill(linked, k + 1, l, true);
          moves |= rise > LEAST_RISE * kt + spread;
          rising += Math.max(0, rise);
          falling += Math.max(0, -rise);
        }
      }
    }
    return new BiasRise(
        Matrices.solve(normal, right), linked, moves, moves && falling < MOST_FALLING * rising);
  }

  private static DoubleStream rises(List<BiasComparison.Neighbour> neighbours, double near) {
    return neighbours.stream()
        .filter(pair -> pair.distance() <= near)
        .mapToDouble(BiasComparison.Neighbour::excess);
  }

  /** Adds the equation: the level of l less that of k is the rise. */
  private static void tie(
      double[][] normal, double[] right, int k, int l, double rise, double weight) {
    normal[k][k] += weight;
    normal[l][l] += weight;
    normal[k][l] -= weight;
    normal[l][k] -= weight;
    right[k] -= weight * rise;
    right[l] += weight * rise;
  }

  /** How far the fitted c(t) falls after a share of the run. A true one never does. */
  double fall(double share) {
    double[] rising = risingLevels();
    return Fields.max(
        Fields.of(
            PERIODS, k -> k < first(share) ? 0 : levels[k] - levels[PERIODS - 1] - rising[k]));
  }

  /** Whether revisited positions tie together all periods after a share of the run. */
  boolean isLinked(double share) {
    return IntStream.range(first(share) + 1, PERIODS).allMatch(k -> linked[k]);
  }

  private static int first(double share) {
    return (int) Math.round(share * PERIODS);
  }

  /** The levels below the last one, each lowered to the least that follows it. */
  private double[] risingLevels() {
    double[] rising = new double[PERIODS];
    for (int k = PERIODS - 2; k >= 0; k--) {
      rising[k] = Math.min(rising[k + 1], levels[k] - levels[PERIODS - 1]);
    }
    return rising;
  }

  /** The estimate of c(t) by the share of the run's rows, kept from falling. */
  DoubleUnaryOperator offset() {
    double[] rising = risingLevels();
    return share -> {
      double position = share * PERIODS - 0.5;
      int k = Math.max(0, Math.min((int) position, PERIODS - 2));
      return rising[k] + (position - k) * (rising[k + 1] - rising[k]);
    };
  }
}
