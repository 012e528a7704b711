package org.optbias.internal.command.paper;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.optbias.internal.bases.Bases;
import org.optbias.internal.bases.BasisInput;
import org.optbias.internal.bases.BasisSettings;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.GroundState;
import org.optbias.internal.control.Problem;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Spline;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.LandscapeFit;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.plot.Sheet;
import org.optbias.internal.report.Pictures;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Notes;

/** The studies of the bias and the optimal potential V + V_bias. */
final class PotentialStudies {
  /** The maps show this much energy above the minimum. */
  private static final double CEILING = 8;

  private static final int NEURAL_SAMPLES = 20_000;
  private static final int FRESH_SAMPLES = 200_000;

  private PotentialStudies() {}

  /** The bias in energy units, with a mean of zero over the target. */
  private static double[] bias(Problem problem, Basis basis, double sigma) {
    double[] bias = Control.of(problem, basis, sigma).bias();
    double[] inside = Fields.product(problem.generator().mass(), problem.inTarget());
    double gauge = Fields.dot(inside, problem.lattice().onStates(bias)) / Fields.sum(inside);
    return Fields.of(bias.length, node -> problem.model().kt() * (bias[node] - gauge));
  }

  private static double[] plusPotential(Problem problem, double[] bias) {
    double[] energy = problem.model().landscape().energy();
    return Fields.of(bias.length, node -> bias[node] + problem.model().kt() * energy[node]);
  }

  /** The guiding example, and the three systems with their targets. */
  static void example(Notebook book) {
    Problem problem = PaperSystem.DOUBLE_WELL.sampled(1);
    Grid grid = problem.model().grid();
    Sheet sheet = new Sheet("panel", "curve", "x", "value");
    for (boolean controlled : new boolean[] {false, true}) {
      double[] bias =
          controlled
              ? bias(problem, PaperSystem.DOUBLE_WELL.elements(problem), 1)
              : new double[grid.size()];
      double[] potential = plusPotential(problem, bias);
      double[] mass = problem.biased(bias).mass();
      String panel = controlled ? "controlled, sigma 1" : "uncontrolled";
      for (int node = 0; node < mass.length; node++) {
        sheet.add(
            panel,
            "potential",
            grid.point(node)[0],
            potential[node] < 4 ? potential[node] : Double.NaN);
        sheet.add(panel, "density", grid.point(node)[0], mass[node] / grid.spacing(0));
        sheet.add(panel, "target", grid.point(node)[0], problem.inTarget()[node]);
      }
    }
    book.curves("example", sheet, new Pictures.Curves("curve", "x", "value", "", "", ""));
    Sheet settings =
        new Sheet(
            "system",
            "potential",
            "target",
            "start",
            "splines_per_axis",
            "fourier_features",
            "gamma",
            "element_bins");
    for (PaperSystem system : PaperSystem.ALL) {
      settings.add(
          system.name(),
          system.formula(),
          system.target(),
          Arrays.toString(system.start()),
          system.splines(),
          system.features(),
          system.gamma(),
          book.referenceBins(system));
      if (!system.isLine()) {
        Problem plane = system.sampled(1);
        Map<String, double[]> panels = new LinkedHashMap<>();
        double[] energy = plane.model().landscape().energy();
        double[] inside = plane.lattice().onGrid(plane.inTarget());
        panels.put(system.name(), energy);
        panels.put(
            "with the target left blank",
            Fields.of(energy.length, node -> inside[node] > 0.5 ? Double.NaN : energy[node]));
        book.maps("system-" + system.name(), "potential", plane.model().grid(), panels, CEILING);
      }
    }
    book.table("settings", settings);
  }

  static void potentials(Notebook book) {
    for (String basis : Notebook.LINEAR) {
      Sheet sheet = new Sheet("panel", "curve", "x", "energy", "deviation", "elements");
      for (double beta : book.betas()) {
        doubleWell(book, sheet, basis, beta, 0.7, "sigma 0.7", "beta " + beta);
      }
      for (double sigma : book.sigmas()) {
        doubleWell(book, sheet, basis, 4, sigma, "beta 4", "sigma " + sigma);
      }
      book.curves(
          "potentials-double-well-" + basis,
          sheet,
          new Pictures.Curves("curve", "x", "energy", "", "elements", ""));
    }
    plane(book, PaperSystem.LEMON_SLICE, 0.7, 1, 3);
    plane(book, PaperSystem.THREE_HOLE, 2, 1, 2.5);
  }

  private static void doubleWell(
      Notebook book,
      Sheet sheet,
      String basis,
      double beta,
      double sigma,
      String panel,
      String curve) {
    PaperSystem system = PaperSystem.DOUBLE_WELL;
    Problem problem = system.sampled(beta);
    Sampler sampler = new Sampler(system, beta);
    double[] exact = bias(problem, system.elements(problem), sigma);
    double[][] found =
        book.overDraws(
            basis + panel + curve,
            random ->
                bias(
                    problem,
                    PaperSystem.fitted(
                        problem,
                        sampler.draw(10_000, beta, random),
                        system.settings(basis, random.nextLong())),
                    sigma));
    double[] potential = plusPotential(problem, new double[exact.length]);
    for (int node = 0; node < exact.length; node++) {
      double x = problem.model().grid().point(node)[0];
      if (Math.abs(x) <= 1.5) {
        sheet.add("bias at " + panel, curve, x, found[0][node], found[1][node], exact[node]);
        sheet.add(
            "optimal potential at " + panel,
            curve,
            x,
            found[0][node] + potential[node],
            found[1][node],
            exact[node] + potential[node]);
      }
    }
  }

  private static void plane(Notebook book, PaperSystem system, double sigma, double... betas) {
    Map<String, double[]> panels = new LinkedHashMap<>();
    for (double beta : betas) {
      Problem problem = system.sampled(beta);
      panels.put(
          "elements, beta " + beta,
          plusPotential(problem, bias(problem, system.elements(problem), sigma)));
      Samples samples =
          new Sampler(system, beta)
              .draw(book.samples(500_000), beta, book.random("plane" + system.name() + beta));
      for (String basis : Notebook.LINEAR) {
        Basis fitted =
            PaperSystem.fitted(
                problem, samples, system.settings(basis, book.random(basis).nextLong()));
        panels.put(basis + ", beta " + beta, plusPotential(problem, bias(problem, fitted, sigma)));
      }
    }
    book.maps(
        "potentials-" + system.name(),
        "optimal potential",
        system.sampled(1).model().grid(),
        panels,
        CEILING);
  }

  static void neural(Notebook book) {
    Sheet sheet =
        new Sheet(
            "system",
            "beta",
            "sigma",
            "hidden_units",
            "lambda_on_fitted_density",
            "lambda_on_fresh_samples",
            "elements");
    neural(book, sheet, PaperSystem.LEMON_SLICE, 3, 0.7, book.choose(16, 128));
    neural(book, sheet, PaperSystem.THREE_HOLE, 2.5, 2, book.choose(16, 64));
    book.table("neural-lambda", sheet);
  }

  private static void neural(
      Notebook book, Sheet sheet, PaperSystem system, double beta, double sigma, int hidden) {
    SplittableRandom random = book.random("neural" + system.name());
    Problem truth = system.problem(beta, system.samplingBox(), 104);
    Samples samples = new Sampler(system, beta).draw(NEURAL_SAMPLES, beta, random);
    Grid grid = truth.model().grid();
    // The plateau counts as ground here, so that the network is judged wherever fresh samples fall.
    Landscape landscape =
        new Landscape(
            grid,
            LandscapeFit.of(samples, grid).landscape().energy(),
            Fields.where(grid.size(), node -> true));
    Problem problem =
        new Problem(
            new Model(landscape, truth.model().diffusion(), 1 / beta, Units.DEFAULT),
            truth.target(),
            system.start(),
            new Notes());
    BasisSettings settings = new BasisSettings("neural", hidden, Double.NaN, random.nextInt());
    Basis network =
        Bases.named("neural")
            .apply(
                new BasisInput(
                    problem, samples, EstimatedProblem.interpolated(landscape), sigma, settings));
    GroundState state = network.solve(sigma);
    double exact =
        system
            .elements(system.problem(beta, system.box(), book.referenceBins(system)))
            .solve(sigma)
            .lambda();
    sheet.add(
        system.name(),
        beta,
        sigma,
        hidden,
        state.lambda(),
        quotient(problem, state, sigma, new Sampler(system, 1).draw(FRESH_SAMPLES, beta, random)),
        exact);
    Map<String, double[]> panels = new LinkedHashMap<>();
    panels.put("elements", plusPotential(truth, bias(truth, system.elements(truth), sigma)));
    panels.put("neural", plusPotential(truth, bias(problem, rate -> state, sigma)));
    book.maps(
        "neural-" + system.name(), "optimal potential", problem.model().grid(), panels, CEILING);
  }

  /** The Rayleigh quotient of a ground state on samples that it has not seen. */
  private static double quotient(Problem problem, GroundState state, double sigma, Samples fresh) {
    Grid grid = problem.model().grid();
    Spline spline = new Spline(grid, Fields.of(state.phi().length, i -> -Math.log(state.phi()[i])));
    double[] gradient = new double[grid.dimension()];
    double sum = 0;
    double norm = 0;
    for (Samples.Cursor sample = fresh.cursor(); sample.next(); ) {
      double weight = Math.exp(sample.logWeight() - 2 * spline.evaluate(sample.point(), gradient));
      sum +=
          weight
              * (sigma * problem.costAt(sample.point())
                  + problem.model().kt() * Fields.dot(gradient, gradient));
      norm += weight;
    }
    return sum / norm;
  }
}
