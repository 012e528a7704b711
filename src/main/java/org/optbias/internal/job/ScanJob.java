package org.optbias.internal.job;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.optbias.InputException;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.Problem;
import org.optbias.internal.control.Strength;
import org.optbias.internal.io.Outputs;
import org.optbias.internal.io.TableWriter;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.space.Fields;
import org.optbias.internal.space.Units;
import org.optbias.internal.text.Summary;
import org.optbias.internal.text.Words;

/**
 * Lambda, the occupancy, the force and the passage time against sigma, and the slope of lambda at
 * 0.
 */
public final class ScanJob {
  private static final int ROWS = 12;
  private static final int MOST_ROWS = 200;

  /** The step of the slope, as a share of the slowest rate; the formula's error is its square. */
  private static final double STEP = 1e-3;

  private ScanJob() {}

  /** Scans the given rates, or a range from where the bias starts to act to where it is strong. */
  public static Outcome run(RunSettings run, FitSettings settings, List<String> rates) {
    if (rates.size() > MOST_ROWS) {
      throw new InputException("--sigmas takes up to " + MOST_ROWS + " rates");
    }
    Estimate estimate = Estimate.of(run, settings);
    Problem problem = estimate.problem();
    Units units = problem.model().units();
    PassageTimes.From unbiased = problem.passageTimes().from(problem.start());
    new Reliability(estimate).crossings(unbiased);
    double[] sigmas =
        rates.isEmpty()
            ? usual(problem, unbiased.time())
            : rates.stream().mapToDouble(rate -> Strength.reachable(rate, problem)).toArray();
    Basis basis = estimate.basis(settings.basis(), Fields.quantile(sigmas, 0.75));
    List<Control> controls = new ArrayList<>();
    for (double sigma : sigmas) {
      run.progress().report("scanning sigma", (double) controls.size() / sigmas.length);
      controls.add(Control.of(problem, basis, sigma));
    }
    Map<String, double[]> table = new LinkedHashMap<>();
    table.put("sigma", sigmas);
    table.put("lambda", controls.stream().mapToDouble(Control::lambda).toArray());
    table.put(
        "occupancy",
        controls.stream().mapToDouble(control -> control.occupancy(problem)).toArray());
    table.put(
        "largest_force",
        controls.stream()
            .mapToDouble(control -> Fields.max(control.largestForces(problem)))
            .toArray());
    table.put("mfpt", controls.stream().mapToDouble(control -> control.passage().time()).toArray());
    double slope = slopeAtZero(problem, Fields.max(unbiased.field()));
    Summary summary = new Summary().line("Scan of the bias toward " + problem.target().text());
    estimate.describe(summary);
    basis.describe(Fields.max(sigmas) / problem.controlWeight(), summary, estimate.notes());
    summary
        .row("Target probability", Words.number(problem.targetProbability(), 5))
        .row(
            "Slope of lambda at 0", Words.number(slope, 6) + ", the mean state cost without a bias")
        .row("Passage time, unbiased", units.describeTime(unbiased.time()))
        .row("Units", units.timeName() + " and " + units.energyName())
        .line("")
        .table(table)
        .put("basis", settings.basis().name())
        .put("target_probability", problem.targetProbability())
        .put("slope_at_zero", slope)
        .put("mfpt_unbiased", unbiased.time())
        .put("scan", table);
    return Outcome.of(
        summary,
        estimate.notes(),
        (file, force) ->
            new Outputs()
                .add(file, out -> TableWriter.write(out, TableWriter.isCsv(file), table))
                .writeFiles(force));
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
