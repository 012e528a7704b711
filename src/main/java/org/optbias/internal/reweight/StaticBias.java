package org.optbias.internal.reweight;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;
import org.optbias.internal.table.Block;

/**
 * A bias that does not change in time and can be evaluated on any row.
 *
 * @param arguments the columns that it depends on
 * @param energy its value for those columns' values, in the same order
 */
public record StaticBias(List<String> arguments, ToDoubleFunction<double[]> energy) {

  /** The printed bias is exact, so these are far more than a fit needs. */
  private static final int FIT_ROWS = 2000;

  /** Restraints are on a few CVs; a fit to more columns could match by chance. */
  private static final int MOST_CVS = 12;

  /** The energy of each row of a block that has the arguments. For one thread. */
  IntToDoubleFunction on(Block block) {
    double[][] columns = block.columns(arguments);
    double[] point = new double[columns.length];
    return row -> {
      for (int d = 0; d < point.length; d++) {
        point[d] = columns[d][row];
      }
      return energy.applyAsDouble(point);
    };
  }

  /** The formula of a RESTRAINT or a wall; empty for other actions and for unreadable keywords. */
  public static Optional<StaticBias> of(Action action, Function<String, Axis> axisOf) {
    List<String> arguments = action.list("ARG");
    int n = arguments.size();
    int side =
        action.name().equals("UPPER_WALLS") ? 1 : action.name().equals("LOWER_WALLS") ? -1 : 0;
    double[] at = action.numbers("AT");
    double[] kappa = numbers(action, "KAPPA", n, 0);
    double[] slope = numbers(action, "SLOPE", n, 0);
    double[] offset = numbers(action, "OFFSET", n, 0);
    double[] power = numbers(action, "EXP", n, 2);
    double[] scale = numbers(action, "EPS", n, 1);
    if ((side == 0 && !action.name().equals("RESTRAINT"))
        || Stream.of(at, kappa, slope, offset, power, scale)
            .anyMatch(values -> values.length != n)) {
      return Optional.empty();
    }
    List<Axis> axes = arguments.stream().map(axisOf).toList();
    return Optional.of(
        new StaticBias(
            arguments,
            point -> {
              double sum = 0;
              for (int d = 0; d < n; d++) {
                double x = axes.get(d).difference(at[d], point[d]);
                double beyond = (side * x + offset[d]) / scale[d];
                sum +=
                    side == 0
                        ? x * (0.5 * kappa[d] * x + slope[d])
                        : beyond > 0 ? kappa[d] * Math.pow(beyond, power[d]) : 0;
              }
              return sum;
            }));
  }

  /** A multiple of the bias in a grid file, by PLUMED's spline. */
  static StaticBias of(Tabulated table, double scale) {
    return new StaticBias(
        Axis.names(table.grid().axes()),
        point -> scale * table.evaluate(point, new double[point.length]));
  }

  private static double[] numbers(Action action, String keyword, int count, double absent) {
    return action.value(keyword) == null ? Fields.of(count, d -> absent) : action.numbers(keyword);
  }

  /** The harmonic restraint that reproduces a printed column; empty if there is none. */
  static Optional<StaticBias> harmonic(
      Block block, String column, List<Axis> candidates, double kt) {
    List<Axis> axes =
        candidates.stream()
            .filter(
                axis ->
                    Fields.max(block.column(axis.name())) > Fields.min(block.column(axis.name())))
            .toList();
    int n = axes.size();
    if (n == 0 || n > MOST_CVS || block.rows() < 4 * n + 4) {
      return Optional.empty();
    }
    double[][] cvs = block.columns(Axis.names(axes));
    double[] energy = block.column(column);
    double lowest = Fields.min(energy);
    int origin =
        IntStream.range(0, energy.length)
            .filter(row -> energy[row] == lowest)
            .findFirst()
            .orElse(0);
    double[][] normal = new double[2 * n + 1][2 * n + 1];
    double[] right = new double[2 * n + 1];
    for (int row = 0; row < block.rows(); row += 1 + block.rows() / FIT_ROWS) {
      double[] basis = new double[2 * n + 1];
      basis[2 * n] = 1;
      for (int d = 0; d < n; d++) {
        basis[d] = axes.get(d).difference(cvs[d][origin], cvs[d][row]);
        basis[n + d] = basis[d] * basis[d];
      }
      for (int i = 0; i < basis.length && Double.isFinite(Fields.sum(basis) + energy[row]); i++) {
        right[i] += basis[i] * energy[row];
        for (int j = 0; j < basis.length; j++) {
          normal[i][j] += basis[i] * basis[j];
        }
      }
    }
    double[] fit = Matrices.solve(normal, right);
    StaticBias bias =
        new StaticBias(
            Axis.names(axes),
            point -> {
              double sum = fit[2 * n];
              for (int d = 0; d < n; d++) {
                double x = axes.get(d).difference(cvs[d][origin], point[d]);
                sum += x * (fit[d] + fit[n + d] * x);
              }
              return sum;
            });
    double range = Fields.max(energy) - lowest;
    boolean exact = range > 0.5 * kt && bias.mismatch(block, column) < 0.002 * range;
    return exact ? Optional.of(bias) : Optional.empty();
  }

  /** The largest difference from a printed column, over evenly spaced rows. */
  double mismatch(Block block, String column) {
    IntToDoubleFunction own = on(block);
    double[] printed = block.column(column);
    int stride = 1 + block.rows() / FIT_ROWS;
    double largest =
        Fields.max(
            Fields.of(
                (block.rows() + stride - 1) / stride,
                i -> Math.abs(own.applyAsDouble(i * stride) - printed[i * stride])));
    return largest >= 0 ? largest : Double.POSITIVE_INFINITY;
  }
}
