package org.optbias.internal.live.explore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.optbias.InputException;
import org.optbias.internal.control.Problem;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Spline;
import org.optbias.internal.live.state.ExploringSamples;
import org.optbias.internal.live.state.LiveSettings;
import org.optbias.internal.live.state.ServerState;
import org.optbias.internal.live.state.Setup;
import org.optbias.internal.model.Bootstrap;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Skip;
import org.optbias.internal.reweight.Stretch;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.TableWriter;

/** Turns the exploring samples into a model, as {@code fit} does with a run's files. */
public final class ExploredModel {
  /** F has settled only after this many crossings, and this many for each walker. */
  private static final int CROSSINGS = 20;

  private static final int CROSSINGS_EACH = 3;

  private final EstimatedProblem estimate;
  private final int walkers;

  /**
   * Fits the samples that are not skipped.
   *
   * @throws InputException while they do not yet join a start with the target
   */
  public ExploredModel(ServerState.Snapshot state, LiveSettings settings) {
    Setup setup = state.setup();
    int first = firstPlan(state, settings);
    WhamWindows windows = new WhamWindows(state, first);
    walkers = windows.walkers();
    Spline logWeight = windows.logWeight();
    List<Stretch> stretches = new ArrayList<>();
    for (ExploringSamples.View rows : state.exploring()) {
      // Only the walkers that have samples left are numbered.
      int w = stretches.isEmpty() ? 0 : stretches.get(stretches.size() - 1).walker() + 1;
      int from = 0;
      for (int row = 0; row <= rows.size(); row++) {
        boolean kept = row < rows.size() && rows.plans()[row] >= first;
        if (!kept || rows.broken()[row]) {
          if (row > from) {
            stretches.add(stretch(w, rows, from, row, setup.system().axes(), logWeight));
          }
          from = kept ? row : row + 1;
        }
      }
    }
    if (stretches.isEmpty()) {
      throw new InputException("there are no samples yet");
    }
    Notes notes = new Notes();
    notes.remark(
        "F rests on the exploring samples after the opening part ("
            + Setting.SKIP
            + "), weighted by WHAM over the versions of the bias.");
    Reweighting weights =
        WalkerInputs.describe(
            state, new Samples(setup.system().axes(), stretches, Samples.Clock.REAL, null), notes);
    FitSettings fit = settings.fit();
    estimate =
        EstimatedProblem.of(
            weights,
            setup.conditions(state.walkers().get(0).timestep()),
            new FitSettings(
                fit.goal(),
                fit.strength(),
                fit.dynamics(),
                setup.box(fit.box()),
                fit.basis(),
                fit.label()),
            notes);
  }

  /**
   * The first plan whose samples count. By default, none does before the target was first reached
   * or left. Nor does one before crossings are regular, for up to half of the samples: WHAM takes
   * each window to be in equilibrium, and one in which the walkers sat in a single well outweighs
   * the rest there.
   */
  static int firstPlan(ServerState.Snapshot state, LiveSettings settings) {
    int first = WhamWindows.firstAfter(state, 0, settings.skip(state.setup().system().units()));
    if (settings.run().skip() != null) {
      return first;
    }
    double[] point = new double[state.setup().grid().dimension()];
    int reached = Integer.MAX_VALUE;
    for (ExploringSamples.View rows : state.exploring()) {
      boolean began = rows.size() > 0 && state.setup().target().contains(rows.point(0, point));
      for (int row = 1; row < rows.size() && rows.plans()[row] < reached; row++) {
        reached =
            state.setup().target().contains(rows.point(row, point)) == began
                ? reached
                : rows.plans()[row];
      }
    }
    if (reached == Integer.MAX_VALUE) {
      return first;
    }
    int regular = new ExploringBias(state, settings).crossings(state).regularPlan();
    int half = WhamWindows.firstAfter(state, reached, new Skip(0.5, 0));
    return Math.max(Math.max(first, reached), Math.min(regular, half));
  }

  private static Stretch stretch(
      int walker, ExploringSamples.View rows, int from, int to, List<Axis> axes, Spline logWeight) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    columns.put(Block.TIME, Arrays.copyOfRange(rows.time(), from, to));
    for (int d = 0; d < axes.size(); d++) {
      columns.put(axes.get(d).name(), Arrays.copyOfRange(rows.cvs()[d], from, to));
    }
    double[] point = new double[axes.size()];
    double[] gradient = new double[axes.size()];
    return new Stretch(
        walker,
        new Block(0, List.copyOf(columns.keySet()), TableWriter.periods(axes), columns, to - from),
        Fields.of(to - from, row -> logWeight.evaluate(rows.point(from + row, point), gradient)),
        new double[0],
        0,
        to - from);
  }

  public EstimatedProblem estimate() {
    return estimate;
  }

  /**
   * The error and the drift of the logarithm of the target's odds, which for a rare target are
   * relative ones of its probability.
   */
  public Bootstrap.Spread spread() {
    Problem problem = estimate.problem();
    double p = problem.targetProbability();
    double[] inside = problem.inTarget();
    double[] mass = problem.generator().mass();
    return Objects.requireNonNull(estimate.evidence())
        .bootstrap()
        .get()
        .spread(
            problem
                .lattice()
                .onGrid(Fields.of(mass.length, i -> mass[i] * (inside[i] - p) / (p * (1 - p)))));
  }

  /**
   * Whether that many crossings between start and target can carry an error within the tolerance. N
   * of them leave a relative variance of 6 / N to 9 / N on the two examples, so an error bar that
   * is small after fewer is small by chance.
   */
  public boolean suffice(double crossings, double tolerance) {
    return crossings
        >= Math.max(Math.max(CROSSINGS, CROSSINGS_EACH * walkers), 8 / (tolerance * tolerance));
  }
}
