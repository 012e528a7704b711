package org.optbias.internal.fit;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.bases.BasisSettings;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.Problem;
import org.optbias.internal.control.Strength;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Caveats;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * The optimal biases of one problem at a range of sigmas.
 *
 * @param problem what they solve
 * @param basis what there is to say of their basis; null for the grid
 * @param unbiasedTime the mean passage time without a bias
 * @param slopeAtZero the slope of lambda at sigma = 0
 * @param rows one for each sigma, in the order in which they were given
 * @param caveats what the user must be told
 */
public record ScanResult(
    Problem problem,
    Basis.@Nullable Description basis,
    double unbiasedTime,
    double slopeAtZero,
    List<Row> rows,
    Caveats caveats) {

  /** Enough for a smooth curve over the few decades of useful sigma. */
  private static final int ROWS = 12;

  /** Each row is a whole solution, so more would take many minutes in three CVs. */
  private static final int MOST_ROWS = 200;

  /** The step of the slope, as a share of the slowest rate; the formula's error is its square. */
  private static final double STEP = 1e-3;

  /**
   * One bias.
   *
   * @param sigma the weight of the state cost
   * @param lambda the least long-run cost
   * @param occupancy the share of the time in the target
   * @param largestForce the largest force along any CV
   * @param time the mean passage time
   */
  public record Row(
      double sigma, double lambda, double occupancy, double largestForce, double time) {}

  /** Scans the given rates, or a range from where the bias starts to act to where it is strong. */
  public static ScanResult of(
      EstimatedProblem estimate, BasisSettings settings, List<String> rates, Progress progress) {
    Problem problem = estimate.problem();
    PassageTimes.From unbiased = problem.passageTimes().from(problem.start());
    // A scan gives the probability and the time of a fit, and so has the same doubts of them.
    Reliability reliability = new Reliability(estimate);
    reliability.crossings(unbiased);
    TargetEdge.check(problem, estimate.notes());
    reliability.probabilityError();
    reliability.timeError("unbiased passage time", unbiased);
    double[] sigmas = sigmas(problem, unbiased.time(), rates);
    Basis basis = estimate.basis(settings, Fields.quantile(sigmas, 0.75));
    return solve(problem, basis, unbiased, sigmas, estimate.notes(), progress);
  }

  /** The same for the model of a fit, on the grid basis. */
  public static ScanResult of(ModelFile fit, List<String> rates, Progress progress) {
    Problem problem = fit.problem(fit.model());
    PassageTimes.From unbiased = problem.passageTimes().from(problem.start());
    double[] sigmas = sigmas(problem, unbiased.time(), rates);
    return solve(problem, Basis.grid(problem), unbiased, sigmas, fit.notes(), progress);
  }

  private static ScanResult solve(
      Problem problem,
      Basis basis,
      PassageTimes.From unbiased,
      double[] sigmas,
      Notes notes,
      Progress progress) {
    Basis.Description description =
        basis.describe(Fields.max(sigmas) / problem.controlWeight(), notes);
    progress.stage("scanning sigma", 1);
    List<Row> rows = new ArrayList<>();
    for (double sigma : sigmas) {
      progress.report("scanning sigma", (double) rows.size() / sigmas.length);
      Control control = Control.of(problem, basis, sigma);
      rows.add(
          new Row(
              sigma,
              control.lambda(),
              control.occupancy(problem),
              Fields.max(control.largestForces(problem)),
              control.passage().time()));
    }
    return new ScanResult(
        problem,
        description,
        unbiased.time(),
        slopeAtZero(problem, Fields.max(unbiased.field())),
        List.copyOf(rows),
        notes.caveats());
  }

  private static double[] sigmas(Problem problem, double unbiased, List<String> rates) {
    if (rates.size() > MOST_ROWS) {
      throw new InputException(Setting.SIGMAS + " takes up to " + MOST_ROWS + " rates");
    }
    return rates.isEmpty()
        ? usual(problem, unbiased)
        : rates.stream().mapToDouble(rate -> Strength.reachable(rate, problem)).toArray();
  }

  private static double[] usual(Problem problem, double unbiased) {
    double scale = problem.controlWeight() / Fields.dot(problem.cost(), problem.generator().mass());
    double high = Math.min(0.9 * problem.largestSigma(), 2 * scale / problem.diffusionTime());
    double low = Math.min(0.01 * high, 0.3 * scale / unbiased);
    return Fields.of(
        ROWS,
        k -> Double.parseDouble(Words.number(low * Math.pow(high / low, k / (ROWS - 1.0)), 2)));
  }

  /**
   * The paper's (4 lambda(h) - lambda(2h)) / 2h, on the grid basis, whose small rates are exact.
   */
  private static double slopeAtZero(Problem problem, double slowestTime) {
    Basis grid = Basis.grid(problem);
    double step = STEP / (slowestTime * Fields.max(problem.cost()));
    return (4 * grid.solve(step).lambda() - grid.solve(2 * step).lambda()) / (2 * step);
  }
}
