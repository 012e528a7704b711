package org.optbias.internal.command.paper;

import java.util.SplittableRandom;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.Problem;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.dynamics.Langevin;
import org.optbias.internal.dynamics.PassageEnsemble;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Spline;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.plot.Sheet;
import org.optbias.internal.report.Pictures;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Progress;

/** Mean first passage times of the true systems under biases from the spline basis. */
final class PassageStudy {
  private static final double TIME_STEP = 1e-3;

  /**
   * Trajectories end at this many unbiased passage times; the paper's horizons are about as long.
   */
  private static final double HORIZON = 15;

  private PassageStudy() {}

  static void run(Notebook book) {
    double[] sigmas = book.sigmas();
    int trajectories = book.choose(20, 100);
    Sheet sheet =
        new Sheet(
            "panel",
            "beta",
            "sigma",
            "mfpt",
            "deviation",
            "uncontrolled",
            "uncontrolled_error",
            "backward_equation",
            "censored_share");
    for (PaperSystem system : PaperSystem.ALL) {
      for (double beta : book.choose(new double[] {1, 2}, new double[] {0.5, 1, 1.5, 2, 2.5, 3})) {
        Problem sampled = system.sampled(beta);
        Problem whole = system.problem(beta, system.box(), system.isLine() ? 400 : 100);
        Grid grid = whole.model().grid();
        Sampler sampler = new Sampler(system, beta);
        String name = "passages" + system.name() + beta;
        double horizon = HORIZON * whole.passageTimes().at(system.start());
        FirstPassages free =
            passages(whole, new double[grid.size()], trajectories, horizon, book.random(name));
        double[][] found =
            book.overDraws(
                name,
                random -> {
                  Samples samples =
                      sampler.draw(book.samples(system.isLine() ? 10_000 : 100_000), beta, random);
                  Basis basis = PaperSystem.fitted(sampled, samples, system.settings("spline", 0));
                  double[] results = new double[3 * sigmas.length];
                  for (int k = 0; k < sigmas.length; k++) {
                    Spline spline =
                        new Spline(
                            sampled.model().grid(), Control.of(sampled, basis, sigmas[k]).bias());
                    double[] bias =
                        Fields.of(
                            grid.size(), node -> spline.evaluate(grid.point(node), new double[2]));
                    FirstPassages own = passages(whole, bias, trajectories, horizon, random);
                    results[3 * k] = own.mean();
                    results[3 * k + 1] = whole.passageTimes(bias).at(system.start());
                    results[3 * k + 2] = 1 - (double) own.arrivals() / trajectories;
                  }
                  return results;
                });
        for (int k = 0; k < sigmas.length; k++) {
          sheet.add(
              system.name(),
              beta,
              sigmas[k],
              found[0][3 * k],
              found[1][3 * k],
              free.mean(),
              free.error(),
              found[0][3 * k + 1],
              found[0][3 * k + 2]);
        }
      }
    }
    book.curves(
        "passage-times",
        sheet,
        new Pictures.Curves("beta", "sigma", "mfpt", "deviation", "uncontrolled", "y"));
  }

  private static FirstPassages passages(
      Problem problem, double[] bias, int count, double horizon, SplittableRandom random) {
    return PassageEnsemble.run(
            Langevin.eulerMaruyama(problem, bias, TIME_STEP),
            count,
            horizon,
            random.nextLong(),
            Progress.NONE)
        .statistics();
  }
}
