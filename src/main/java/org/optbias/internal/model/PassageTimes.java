package org.optbias.internal.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.numerics.Elimination;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Solver;

/** The mean first passage time to a target, from every point. */
public final class PassageTimes {
  private final Generator generator;
  private final double[] conductance;
  private final double[] leak;
  private final double[] source;
  private final Solver solver;
  private final double[] times;

  /**
   * The time from one point.
   *
   * @param time the mean first passage time
   * @param sensitivity the derivative of its logarithm by the log density at each grid node
   * @param resistance each grid node's share in what holds the passage back; it sums to 1
   * @param field the time from each grid node
   */
  public record From(double time, double[] sensitivity, double[] resistance, double[] field) {}

  PassageTimes(
      Generator generator,
      double[] conductance,
      double[] leak,
      double[] source,
      @Nullable PassageTimes similar) {
    this.generator = generator;
    this.conductance = conductance;
    this.leak = leak;
    this.source = source;
    solver =
        similar == null
            ? new Elimination(generator.lattice().network(), conductance, leak)
            : similar.solver.near(conductance, leak);
    times = solver.solve(source);
  }

  /** The time from a point; NaN if the point is off the sampled ground. */
  public double at(double[] point) {
    return Fields.dot(weights(point), times);
  }

  /** The time from a point, with its sensitivity by the adjoint equation. */
  public From from(double[] point) {
    double[] weights = weights(point);
    double time = Fields.dot(weights, times);
    double[] adjoint = solver.solve(weights);
    double[] dissipation = generator.dissipation(conductance, adjoint, times);
    double[] resistance =
        Fields.of(times.length, i -> (dissipation[i] + leak[i] * adjoint[i] * times[i]) / time);
    // Above some 60 kT the differences drown in rounding, and only their total is still known.
    double total = Fields.sum(resistance);
    Arrays.setAll(resistance, i -> resistance[i] / total);
    Lattice lattice = generator.lattice();
    return new From(
        time,
        lattice.onGrid(Fields.of(times.length, i -> adjoint[i] * source[i] / time - resistance[i])),
        lattice.onGrid(resistance),
        lattice.onGrid(times));
  }

  /** The mean time that a passage from a point spends in each grid node's cell. */
  public double[] occupation(double[] point) {
    return generator.lattice().onGrid(Fields.product(solver.solve(weights(point)), source));
  }

  private double[] weights(double[] point) {
    Lattice lattice = generator.lattice();
    Stencil hat = Stencil.linear(lattice.grid()).at(point);
    double[] weights = new double[times.length];
    for (int k = 0; k < hat.size(); k++) {
      int state = lattice.stateOf(hat.node(k));
      if (state >= 0) {
        weights[state] += hat.weight(k);
      }
    }
    double total = Fields.sum(weights);
    return Fields.of(weights.length, i -> weights[i] / total);
  }
}
