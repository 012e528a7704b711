package org.optbias.internal.control;

import java.lang.ref.SoftReference;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.formula.Angles;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.model.Absorber;
import org.optbias.internal.model.Basins;
import org.optbias.internal.model.Generator;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.model.Model;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** A model with a start and a target that its sampled ground connects. */
public final class Problem {
  /** A dip counts as a well if it is this many kT deep, and as a clear one at the second depth. */
  private static final double SHALLOW = 0.2;

  /** Half the density: more than the noise of a fitted F makes in a well-sampled place. */
  private static final double CLEAR = 0.7;

  /** A shallow well is preferred to a clear one that lies this many kT higher. */
  private static final double FAR_ABOVE = 3;

  /** Minima within this many kT can change places from one run to the next. */
  private static final double NEAR_TIE = 0.5;

  /** Times within this share of each other differ by less than a usual error bar. */
  private static final double SAME_TIME = 0.1;

  /** A smaller share of the probability changes no printed digit. */
  private static final double NOTABLE_ISLANDS = 1e-3;

  private final Model model;
  private final Region target;
  private final double[] start;
  private final double[] shares;
  private final double[] inTarget;
  private final boolean[] ground;
  private final Generator generator;
  private final Absorber absorber;
  private final Objective objective;
  private final double[] cost;
  private volatile SoftReference<@Nullable PassageTimes> unbiased = new SoftReference<>(null);

  /** The problem with the standard objective. */
  public Problem(Model model, Region target, double[] given, Notes notes) {
    this(model, target, Objective.STANDARD, given, notes);
  }

  /**
   * Checks the target and the start.
   *
   * @param given the start; empty for the deepest minimum outside the target
   */
  public Problem(Model model, Region target, Objective objective, double[] given, Notes notes) {
    this.objective = objective;
    this.model = model;
    this.target = target;
    Grid grid = model.grid();
    Landscape landscape = model.landscape();
    shares = target.shares(grid);
    double[] mass = landscape.probabilities();
    checkTarget(mass);
    target.warnIfCut(grid, notes);
    List<double[]> starts = given.length == 0 ? deepestMinima() : List.of(checked(given));
    start = starts.get(0);
    ground = grid.component(landscape.sampled(), grid.nearest(start));
    double[] joined = Fields.of(mass.length, node -> ground[node] ? mass[node] : 0);
    if (Fields.dot(joined, shares) < 0.5 * Fields.dot(mass, shares)) {
      throw new InputException(
          "the samples do not connect the start ("
              + grid.describe(start)
              + ") with the target "
              + Words.quote(target.text())
              + ": the region between them was never sampled, so the barrier and the passage time"
              + " are unknown. Run longer, print more often, bias a CV that crosses that gap, or"
              + " choose another "
              + Setting.START);
    }
    if (1 - Fields.sum(joined) > NOTABLE_ISLANDS) {
      notes.warn(
          Words.percent(1 - Fields.sum(joined))
              + " of the probability lies in regions that the samples do not"
              + " connect with the start. It is left out of the model.");
    }
    generator = model.generator(ground);
    Lattice lattice = generator.lattice();
    absorber = new Absorber(lattice, target, shares);
    inTarget = lattice.onStates(target.weightedShares(grid, shares, landscape.energy()));
    cost =
        Fields.of(
            lattice.size(),
            i -> objective.cost() == null ? 1 - inTarget[i] : cellCost(lattice.node(i)));
    if (!(Fields.max(cost) > 0)) {
      throw new InputException(
          Setting.COST
              + " is zero wherever there are samples; give one that is positive somewhere");
    }
    if (!absorber.reachable()) {
      throw new InputException(
          "the target "
              + Words.quote(target.text())
              + " is smaller than the model's cells; widen it or raise "
              + Setting.BINS);
    }
    starts.stream().skip(1).forEach(rival -> tellOf(rival, notes));
  }

  private void checkTarget(double[] mass) {
    String name = "the target " + Words.quote(target.text());
    String box =
        model.grid().axes().stream()
            .map(
                axis ->
                    axis.name()
                        + " from "
                        + Words.number(axis.min())
                        + " to "
                        + Words.number(axis.max())
                        + (Angles.isPeriodicAngle(axis) ? " radians" : ""))
            .collect(Collectors.joining(", "));
    if (Fields.max(shares) == 0) {
      throw new InputException(
          name
              + " is empty or never sampled: it holds nowhere on "
              + box
              + "; check its numbers and their units");
    }
    if (Fields.dot(mass, shares) == 0) {
      throw new InputException(
          name + " was never sampled; run longer, or choose a target that the run visited");
    }
    if (Fields.dot(mass, Fields.of(shares.length, node -> 1 - shares[node])) == 0) {
      throw new InputException(
          name
              + " is everything: it holds wherever there are samples ("
              + box
              + "), so there is nowhere to start from; narrow it");
    }
  }

  private double[] checked(double[] given) {
    Grid grid = model.grid();
    if (given.length != grid.dimension()) {
      throw new InputException(
          Setting.START + " needs one number for each of " + Words.list(Axis.names(grid.axes())));
    }
    for (int d = 0; d < given.length; d++) {
      Angles.requireNear(grid.axis(d), given[d]);
    }
    double[] point = given.clone();
    if (target.contains(point)) {
      throw new InputException(
          "the start ("
              + grid.describe(point)
              + ") is already in the target; choose another "
              + Setting.START);
    }
    if (!grid.contains(point) || !model.landscape().sampled()[grid.nearest(point)]) {
      throw new InputException(
          "the start ("
              + grid.describe(point)
              + ") was never sampled; choose a "
              + Setting.START
              + " that the run visited, or leave it out");
    }
    return point;
  }

  /** The deepest minimum outside the target, and the next if that is about as deep. */
  private List<double[]> deepestMinima() {
    Landscape landscape = model.landscape();
    double[] energy = landscape.energy();
    List<Basins.Basin> all =
        Basins.of(landscape, SHALLOW).stream().filter(basin -> shares[basin.node()] == 0).toList();
    if (all.isEmpty()) {
      throw new InputException(
          "the free energy has no minimum outside the target; say where to start with "
              + Setting.START);
    }
    List<Basins.Basin> clear =
        all.stream()
            .filter(
                basin ->
                    basin.depth() >= CLEAR
                        && energy[basin.node()] < energy[all.get(0).node()] + FAR_ABOVE)
            .toList();
    List<Basins.Basin> wells = clear.isEmpty() ? all : clear;
    return wells.stream()
        .limit(2)
        .filter(well -> energy[well.node()] < energy[wells.get(0).node()] + NEAR_TIE)
        .map(well -> Basins.bottom(landscape, well.node()))
        .toList();
  }

  /** Says that another minimum is about as deep as the start; loudly if the choice matters. */
  private void tellOf(double[] rival, Notes notes) {
    String text =
        "The start is the deepest minimum ("
            + model.grid().describe(start)
            + "). The one at "
            + model.grid().describe(rival)
            + " is about as deep";
    if (Math.abs(passageTimes().at(rival) / passageTimes().at(start) - 1) < SAME_TIME) {
      notes.remark(text + ", and has the same unbiased passage time.");
    } else {
      notes.warn(text + ", but has another passage time. Choose with " + Setting.START + ".");
    }
  }

  /** The mean state cost over a node's cell, so that a cost with a step counts by its share. */
  private double cellCost(int node) {
    return Region.cellMean(model.grid(), node, model.landscape().energy(), this::costAt);
  }

  /** The state cost l at a point. Periodic entries are wrapped in place. */
  public double costAt(double[] point) {
    boolean inside = target.contains(point);
    Expression formula = objective.cost();
    double value = formula == null ? (inside ? 0 : 1) : formula.at(point);
    if (!(value >= 0 && value < Double.POSITIVE_INFINITY)) {
      throw new InputException(
          Setting.COST
              + " is "
              + Words.number(value)
              + " at "
              + model.grid().describe(point)
              + "; it must be finite and not negative wherever there are samples");
    }
    return value;
  }

  /** The state cost l on each state. */
  public double[] cost() {
    return cost;
  }

  /** The factor c on the control's cost, which is also one on the generator. */
  public double controlWeight() {
    return objective.controlWeight();
  }

  public Model model() {
    return model;
  }

  public Region target() {
    return target;
  }

  public double[] start() {
    return start.clone();
  }

  public Generator generator() {
    return generator;
  }

  public Lattice lattice() {
    return generator.lattice();
  }

  /** The nodes of the lattice: the sampled ground that is connected with the start. */
  public boolean[] ground() {
    return ground;
  }

  /** The target's share of each grid node's cell. */
  public double[] shares() {
    return shares;
  }

  public Objective objective() {
    return objective;
  }

  /** The target's share of each state's probability. */
  public double[] inTarget() {
    return inTarget;
  }

  /** The unbiased equilibrium probability of the target. */
  public double targetProbability() {
    return Fields.dot(generator.mass(), inTarget());
  }

  /** The passage times without a bias. */
  public PassageTimes passageTimes() {
    PassageTimes times = unbiased.get();
    if (times == null) {
      times = absorber.passageTimes(generator);
      unbiased = new SoftReference<>(times);
    }
    return times;
  }

  /** The passage times under a bias, given in kT on the grid. */
  public PassageTimes passageTimes(double[] bias) {
    return passageTimes(bias, null);
  }

  PassageTimes passageTimes(double[] bias, @Nullable PassageTimes similar) {
    return absorber.passageTimes(biased(bias), similar);
  }

  /** The generator under a bias, given in kT on the grid. */
  public Generator biased(double[] bias) {
    double[] energy = model.landscape().energy();
    return Generator.of(lattice(), Fields.of(energy.length, node -> energy[node] + bias[node]));
  }

  /** The time that free diffusion takes to cover the distance from the start to the target. */
  public double diffusionTime() {
    Grid grid = model.grid();
    double[] mean = model.diffusion().meanDiagonal(lattice().onGrid(generator.mass()));
    double shortest = Double.POSITIVE_INFINITY;
    for (int node = 0; node < shares.length; node++) {
      double time = 0;
      for (int d = 0; d < start.length && shares[node] > 0; d++) {
        double distance =
            grid.axis(d).difference(start[d], grid.coordinate(d, grid.index(node, d)));
        time += distance * distance / (2 * mean[d]);
      }
      shortest = ground[node] && shares[node] > 0 ? Math.min(shortest, time) : shortest;
    }
    return shortest;
  }

  /** The largest sigma whose bias the grid still resolves: phi falls off over sqrt(D / sigma). */
  public double largestSigma() {
    Grid grid = model.grid();
    double[] mean = model.diffusion().meanDiagonal(lattice().onGrid(generator.mass()));
    // A cost that is large only where the system rarely goes allows a larger sigma.
    double usual =
        objective.cost() == null
            ? 1
            : Math.max(Fields.dot(cost, generator.mass()), Fields.max(cost) / 16);
    return controlWeight()
        / usual
        * Fields.min(
            Fields.of(
                mean.length,
                d ->
                    mean[d] / Math.pow(Math.max(grid.spacing(d), grid.axis(d).length() / 100), 2)));
  }
}
