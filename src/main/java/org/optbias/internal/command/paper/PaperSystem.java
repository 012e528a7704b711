package org.optbias.internal.command.paper;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.optbias.internal.bases.Bases;
import org.optbias.internal.bases.BasisInput;
import org.optbias.internal.bases.BasisSettings;
import org.optbias.internal.control.Basis;
import org.optbias.internal.control.Problem;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Notes;

/**
 * One of the paper's three model systems, with the paper's settings. D is 1 / beta.
 *
 * @param name its name
 * @param formula its potential, in x and y
 * @param target its target
 * @param box the box of the reference solution
 * @param samplingBox the box in which samples are drawn
 * @param start where passages start
 * @param saddle a point near the saddle that limits the passage
 * @param splines the number of splines along each axis
 * @param features the number of Fourier features
 * @param gamma their bandwidth
 */
record PaperSystem(
    String name,
    String formula,
    String target,
    List<Axis> box,
    List<Axis> samplingBox,
    double[] start,
    double[] saddle,
    int splines,
    int features,
    double gamma) {

  private static final String LEMON =
      "cos(4*atan2(y,x))+1/cos(atan2(y,x)/2)+10*(sqrt(x*x+y*y)-1)^2+1/sqrt(x*x+y*y)";
  private static final String HOLES =
      "3*exp(-x^2-(y-1/3)^2)-3*exp(-x^2-(y-5/3)^2)-5*exp(-(x-1)^2-y^2)-5*exp(-(x+1)^2-y^2)+0.2*x^4+0.2*(y-1/3)^4";

  static final PaperSystem DOUBLE_WELL =
      new PaperSystem(
          "double-well",
          "(x^2-1)^2",
          "x<=-0.5",
          box(-2, 2),
          box(-2, 2),
          new double[] {1},
          new double[] {0},
          30,
          50,
          0.3);
  static final PaperSystem LEMON_SLICE =
      new PaperSystem(
          "lemon-slice",
          LEMON,
          "x<0 and y>0 and abs(atan2(y,x)-0.75*pi)<=pi/6 and " + LEMON + "<=4.5",
          box(-2, 2, -2, 2),
          box(-1.5, 1.5, -1.5, 1.5),
          new double[] {0.7, 0.7},
          new double[] {0, 1},
          15,
          100,
          0.3);
  static final PaperSystem THREE_HOLE =
      new PaperSystem(
          "three-hole",
          HOLES,
          "y>1 and " + HOLES + "<=-1.8",
          box(-2, 2, -1.5, 2.5),
          box(-1.6, 1.6, -1, 2),
          new double[] {-1, 0},
          new double[] {-0.6, 1.1},
          10,
          100,
          0.35);
  static final List<PaperSystem> ALL = List.of(DOUBLE_WELL, LEMON_SLICE, THREE_HOLE);

  private static List<Axis> box(double... ends) {
    return IntStream.range(0, ends.length / 2)
        .mapToObj(d -> Axis.bounded(d == 0 ? "x" : "y", ends[2 * d], ends[2 * d + 1]))
        .toList();
  }

  /** The same on the larger box, with the smoother features, of the study of small sigma. */
  PaperSystem widened() {
    List<Axis> wide = box(-3, 3, -3, 3);
    return new PaperSystem(name, formula, target, wide, wide, start, saddle, splines, 200, 0.5);
  }

  Expression potential() {
    return Expression.parse(formula, box);
  }

  boolean isLine() {
    return box.size() == 1;
  }

  /** The paper's settings for a linear basis. */
  BasisSettings settings(String basis, long seed) {
    return new BasisSettings(basis, basis.equals("spline") ? splines : features, gamma, seed);
  }

  /** The true system on a box. */
  Problem problem(double beta, List<Axis> axes, int bins) {
    Grid grid = Grid.withBins(axes, axes.stream().mapToInt(axis -> bins).toArray());
    Expression potential = potential();
    double[] energy = Fields.of(grid.size(), node -> beta * potential.at(grid.point(node)));
    Landscape landscape =
        Landscape.of(
            grid, energy, Fields.where(energy.length, node -> Double.isFinite(energy[node])));
    Model model =
        new Model(
            landscape,
            DiffusionFit.given(grid, new double[] {1 / beta}).diffusion(),
            1 / beta,
            Units.DEFAULT);
    return new Problem(model, new Region(target, axes), start, new Notes());
  }

  /** The true system on the sampling box, where the data-driven bases are evaluated. */
  Problem sampled(double beta) {
    return problem(beta, samplingBox, isLine() ? 200 : 60);
  }

  /** The finite elements on a problem of this system. */
  Basis elements(Problem problem) {
    Expression potential = potential();
    double kt = problem.model().kt();
    return Bases.named("fem")
        .apply(
            new BasisInput(
                problem, null, point -> potential.at(point) / kt, 1, BasisSettings.DEFAULT));
  }

  /** A basis fitted to samples. */
  static Basis fitted(Problem problem, Samples samples, BasisSettings settings) {
    return Bases.named(settings.name())
        .apply(new BasisInput(problem, samples, point -> Double.NaN, 1, settings));
  }

  /** The Eyring-Kramers time from the start's well over the saddle. */
  double kramersTime(double beta) {
    double[] well = critical(start);
    double[] pass = critical(saddle);
    double[] down = eigenvalues(hessian(pass));
    double[] up = eigenvalues(hessian(well));
    double ratio =
        Math.abs(Arrays.stream(down).reduce(1, (a, b) -> a * b))
            / Arrays.stream(up).reduce(1, (a, b) -> a * b);
    return 2
        * Math.PI
        / -down[0]
        * Math.sqrt(ratio)
        * Math.exp(beta * (potential().at(pass) - potential().at(well)));
  }

  private static double[] eigenvalues(double[][] matrix) {
    if (matrix.length == 1) {
      return matrix[0];
    }
    double mean = (matrix[0][0] + matrix[1][1]) / 2;
    double radius = Math.hypot(matrix[0][0] - mean, matrix[0][1]);
    return new double[] {mean - radius, mean + radius};
  }

  /** The nearby point of zero gradient, by Newton's method. */
  private double[] critical(double[] guess) {
    double[] point = guess.clone();
    Expression potential = potential();
    for (int step = 0; step < 20; step++) {
      Fields.add(
          point,
          Matrices.solve(
              hessian(point), Fields.of(point.length, d -> -derivative(potential, d).at(point))));
    }
    return point;
  }

  private double[][] hessian(double[] point) {
    Expression potential = potential();
    return Matrices.of(point.length, (i, j) -> derivative(derivative(potential, i), j).at(point));
  }

  private static Expression derivative(Expression function, int d) {
    double h = 1e-4;
    return point ->
        (function.at(Fields.of(point.length, e -> point[e] + (e == d ? h : 0)))
                - function.at(Fields.of(point.length, e -> point[e] - (e == d ? h : 0))))
            / (2 * h);
  }
}
