package org.optbias.internal.command.paper;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.optbias.internal.bases.BasisSettings;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.Problem;
import org.optbias.internal.control.Strength;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.fit.Goal;
import org.optbias.internal.model.Box;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.plot.Sheet;
import org.optbias.internal.report.Pictures;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Words;

/**
 * Alanine dipeptide in water, with random Fourier features and the paper's coarse-grained
 * generator.
 */
final class AlanineStudy {
  private static final String TARGET = "abs(phi-0.9)<0.3";
  private static final double STEP = 1e-3;
  private static final double[] SIGMAS = {STEP, 2 * STEP, 0.1, 1, 3, 10, 30, 100};

  /** The sigmas whose bias is mapped: the paper's, and one that is strong on our run's clock. */
  private static final int[] MAPPED = {3, 6};

  private static final double GAMMA = 0.3;

  /** The maps show this many kT above the minimum. */
  private static final double CEILING = 16;

  private final Notebook book;
  private final Sheet lambdas =
      new Sheet("panel", "data", "sigma", "lambda", "deviation", "grid basis");
  private final Sheet times =
      new Sheet("panel", "data", "sigma", "mfpt", "deviation", "uncontrolled", "grid_basis");
  private final Sheet slopes =
      new Sheet("data", "target_probability", "mean_cost", "slope_at_zero", "deviation");

  private AlanineStudy(Notebook book) {
    this.book = book;
  }

  /** Runs the study on each named run. */
  static void run(Notebook book, Map<String, RunSettings> runs) {
    AlanineStudy study = new AlanineStudy(book);
    runs.forEach(study::add);
    book.curves(
        "alanine-lambda",
        study.lambdas,
        new Pictures.Curves("data", "sigma", "lambda", "deviation", "grid basis", "xy"));
    book.curves(
        "alanine-passage-times",
        study.times,
        new Pictures.Curves("data", "sigma", "mfpt", "deviation", "uncontrolled", "xy"));
    book.table("alanine-slope", study.slopes);
  }

  private void add(String data, RunSettings run) {
    FitSettings settings =
        new FitSettings(
            new Goal(TARGET, null, Double.NaN, new double[0]),
            Strength.DEFAULT,
            new FitSettings.Dynamics(new double[0], null, true, null, Double.NaN),
            Box.OPEN,
            BasisSettings.DEFAULT,
            "optbias");
    EstimatedProblem estimate = EstimatedProblem.of(run, settings);
    estimate.notes().warnings().forEach(book.notes()::warn);
    Problem problem = estimate.problem();
    int size = book.choose(200, 300);
    int n = SIGMAS.length;
    int nodes = problem.model().grid().size();
    double[][] found =
        book.overDraws(
            "alanine" + data,
            random -> {
              Basis basis =
                  estimate.basis(new BasisSettings("fourier", size, GAMMA, random.nextLong()), 1);
              List<Control> controls =
                  Arrays.stream(SIGMAS)
                      .mapToObj(sigma -> Control.of(problem, basis, sigma))
                      .toList();
              double slope = (4 * controls.get(0).lambda() - controls.get(1).lambda()) / (2 * STEP);
              return Stream.of(
                      controls.stream().mapToDouble(Control::lambda),
                      controls.stream().mapToDouble(control -> control.passage().time()),
                      DoubleStream.of(slope),
                      Arrays.stream(MAPPED)
                          .boxed()
                          .flatMapToDouble(k -> Arrays.stream(controls.get(k).bias())))
                  .flatMapToDouble(values -> values)
                  .toArray();
            });
    double uncontrolled = problem.passageTimes().at(problem.start());
    for (int k = 0; k < n; k++) {
      Control onGrid = Control.of(problem, SIGMAS[k]);
      lambdas.add("alanine dipeptide", data, SIGMAS[k], found[0][k], found[1][k], onGrid.lambda());
      times.add(
          "alanine dipeptide, rescaled clock",
          data,
          SIGMAS[k],
          found[0][n + k],
          found[1][n + k],
          uncontrolled,
          onGrid.passage().time());
    }
    double inside = 0;
    double total = 0;
    for (Samples.Cursor sample = requireNonNull(estimate.evidence()).weights().samples().cursor();
        sample.next(); ) {
      inside += problem.target().contains(sample.point()) ? Math.exp(sample.logWeight()) : 0;
      total += Math.exp(sample.logWeight());
    }
    slopes.add(data, inside / total, 1 - inside / total, found[0][2 * n], found[1][2 * n]);
    double[] energy = problem.model().landscape().energy();
    Map<String, double[]> panels = new LinkedHashMap<>();
    panels.put("free energy", energy);
    for (int k = 0; k < MAPPED.length; k++) {
      double[] bias =
          Arrays.copyOfRange(found[0], 2 * n + 1 + k * nodes, 2 * n + 1 + (k + 1) * nodes);
      String at = " at sigma " + Words.number(SIGMAS[MAPPED[k]]);
      panels.put("bias" + at, bias);
      panels.put("optimal potential" + at, Fields.of(nodes, node -> energy[node] + bias[node]));
    }
    book.maps("alanine-" + data, "energy in kT", problem.model().grid(), panels, CEILING);
  }
}
