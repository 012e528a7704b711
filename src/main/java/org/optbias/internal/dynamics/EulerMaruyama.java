package org.optbias.internal.dynamics;

import java.util.SplittableRandom;
import org.optbias.internal.control.Problem;
import org.optbias.internal.model.Model;
import org.optbias.internal.space.Axis;
import org.optbias.internal.space.Fields;
import org.optbias.internal.space.Grid;
import org.optbias.internal.space.Matrices;
import org.optbias.internal.space.Stencil;
import org.optbias.internal.space.Tabulated;

/**
 * First passages of dZ = (-D grad(F + V) / kT + div D) dt + sqrt(2 D) dB with a fixed time step,
 * reflected at bounded ends. A passage ends at the first step that lands in the target, so
 * crossings within a step are missed, which lengthens it by a term of order sqrt(dt).
 */
public final class EulerMaruyama {
  /**
   * The drift moves at most this share of an axis in a step; only a singular wall asks for more.
   */
  private static final double LONGEST_DRIFT = 0.05;

  private final Problem problem;
  private final Grid grid;
  private final double step;
  private final double[][] drift;
  private final double[][][] noise;
  private final double[] shares;

  /** The dynamics of a problem's model under a bias, given in kT on its grid. */
  public EulerMaruyama(Problem problem, double[] bias, double step) {
    this.problem = problem;
    this.step = step;
    Model model = problem.model();
    grid = model.grid();
    int n = grid.dimension();
    double[] energy = model.landscape().energy();
    double[][] slopes =
        Tabulated.withDifferences(grid, Fields.of(bias.length, node -> energy[node] + bias[node]))
            .gradients();
    drift = new double[n][grid.size()];
    noise = new double[n][n][grid.size()];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double[] entry = model.diffusion().entries()[i][j];
        double[] divergence = Tabulated.withDifferences(grid, entry).gradients()[j];
        Fields.add(
            drift[i],
            Fields.scaled(Fields.difference(divergence, Fields.product(entry, slopes[j])), step));
      }
    }
    for (int node = 0; node < grid.size(); node++) {
      double[][] root =
          Matrices.mapEigenvalues(model.diffusion().at(node), value -> Math.sqrt(2 * step * value));
      for (int i = 0; i < n; i++) {
        double longest = LONGEST_DRIFT * grid.axis(i).length();
        drift[i][node] = Math.max(-longest, Math.min(longest, drift[i][node]));
        for (int j = 0; j < n; j++) {
          noise[i][j][node] = root[i][j];
        }
      }
    }
    shares = problem.lattice().onGrid(problem.inTarget());
  }

  /** The time from the start to the target; infinity if that is longer than the horizon. */
  public double passageTime(double horizon, SplittableRandom random) {
    double[] point = problem.start();
    double[] kicks = new double[point.length];
    Stencil hat = Stencil.linear(grid);
    for (long steps = 0; (double) steps * step <= horizon; steps++) {
      if (hat.at(point).read(shares) > 0 && problem.target().contains(point)) {
        return (double) steps * step;
      }
      for (int d = 0; d < point.length; d++) {
        kicks[d] = random.nextGaussian();
      }
      for (int d = 0; d < point.length; d++) {
        double x = point[d] + hat.read(drift[d]);
        for (int e = 0; e < point.length; e++) {
          x += hat.read(noise[d][e]) * kicks[e];
        }
        Axis axis = grid.axis(d);
        point[d] =
            axis.periodic()
                ? axis.wrap(x)
                : x < axis.min() ? 2 * axis.min() - x : x > axis.max() ? 2 * axis.max() - x : x;
      }
    }
    return Double.POSITIVE_INFINITY;
  }
}
