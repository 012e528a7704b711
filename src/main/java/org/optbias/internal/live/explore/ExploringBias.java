package org.optbias.internal.live.explore;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Filter;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.live.protocol.Phase;
import org.optbias.internal.live.protocol.Plan;
import org.optbias.internal.live.state.ExploringSamples;
import org.optbias.internal.live.state.LiveSettings;
import org.optbias.internal.live.state.ServerState;
import org.optbias.internal.live.state.Setup;
import org.optbias.internal.live.state.WalkerHistory;
import org.optbias.internal.model.Basins;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Skip;

/**
 * The exploring bias, which cancels F up to a cap. Each update compares the smoothed samples with
 * those that the present estimate of F predicts, and corrects F by the logarithm of the ratio.
 *
 * <p>At first only the latest plan's samples count, which fills wells at a steady pace as
 * metadynamics does. Once walkers go to and fro, all plans since then count, and F converges.
 */
public final class ExploringBias {
  /**
   * The bias overshoots by this many kT between the bottom and the cap. Favouring the barrier so
   * gives alanine dipeptide twice the crossings that a bias factor of 15 does.
   */
  private static final double OVERSHOOT = 1.2;

  /**
   * The cap in kT: while the barrier is unknown, its height above the barrier, and its least value.
   */
  private static final double OPEN_CAP = 60;

  private static final double HEADROOM = 3;
  private static final double LOWEST_CAP = 15;

  /** Where no sample came, one update raises F by at most ln(1 + 1 / this). */
  private static final double INERTIA = 0.2;

  /** An update needs this many moves by a kernel's width, in all and from each walker. */
  private static final double MOVES = 120;

  private static final double MOVES_EACH = 30;

  /** It also needs this share of all samples, while filling and after. */
  private static final double FILLING_GROWTH = 0.015;

  private static final double GROWTH = 0.05;

  /** Exploring is complete when less of the biased probability than this is on unvisited ground. */
  private static final double UNSEEN = 0.03;

  private final Setup setup;
  private final LiveSettings settings;
  private final Grid grid;
  private final Filter kernel;
  private final double[] volumes;
  private final double[] inTarget;
  private double[] energy;
  private boolean filling = true;
  private volatile boolean complete;
  private volatile @Nullable Landscape landscape;

  /** Goes on from the latest exploring plan. */
  public ExploringBias(ServerState.Snapshot state, LiveSettings settings) {
    setup = state.setup();
    this.settings = settings;
    grid = setup.grid();
    kernel = Filter.gaussian(grid, Fields.of(grid.dimension(), d -> setup.kernelWidth()));
    volumes = grid.volumes();
    inTarget = setup.target().shares(grid);
    Plan last =
        state.plans().stream()
            .filter(plan -> !plan.drives())
            .reduce((first, second) -> second)
            .orElseThrow();
    energy = lowered(Fields.scaled(last.leg(Phase.EXPLORING).bias(), -1));
  }

  private static double[] lowered(double[] field) {
    double lowest = Fields.min(field);
    return Fields.of(field.length, node -> field[node] - lowest);
  }

  /** Whether the walkers have been on nearly all the ground that the bias opens to them. */
  public boolean isComplete() {
    return complete;
  }

  /** The rough F behind the bias, once there is one. */
  public Optional<Landscape> landscape() {
    return Optional.ofNullable(landscape);
  }

  /** Whether the latest plan has had enough samples. Slow CVs thus get slow updates. */
  public boolean isDue(ServerState.Snapshot state) {
    long active =
        state.walkers().stream()
            .map(WalkerHistory.State::latest)
            .filter(sample -> sample != null && sample.plan() == state.latest().id())
            .count();
    boolean moved =
        state.moves() >= Math.max(MOVES, MOVES_EACH * active)
            || state.fresh() > Math.max(20_000, state.explored() / 3);
    return moved && state.fresh() >= (filling ? FILLING_GROWTH : GROWTH) * state.explored();
  }

  /** The walkers' trips to and from the target. */
  Crossings crossings(ServerState.Snapshot state) {
    double[] home = home(state);
    return Crossings.of(state, point -> setup.squaredWidths(home, point) < 4);
  }

  /** Updates F, and returns the next plan. */
  public Plan next(ServerState.Snapshot state) {
    int latest = state.plans().size() - 1;
    Crossings crossings = crossings(state);
    int first =
        Math.max(crossings.regularPlan(), WhamWindows.firstAfter(state, 0, new Skip(0.2, 0)));
    filling = !crossings.areRegular();
    WhamWindows windows = new WhamWindows(state, filling ? latest : Math.min(first, latest));
    double[] seen = kernel.apply(windows.counts());
    double prior =
        Math.min(
            30,
            Math.max(
                1,
                state.fresh()
                    / Math.max(1, state.moves())
                    * Fields.sum(windows.counts())
                    / Math.max(1, state.explored())));
    for (int pass = 0; pass < (filling ? 1 : 3) && !windows.isEmpty(); pass++) {
      double[] expected = kernel.apply(windows.expected(mass(energy)));
      double[] before = energy;
      energy =
          lowered(
              Fields.of(
                  seen.length,
                  node ->
                      before[node]
                          - Math.log(
                              (seen[node] + INERTIA * expected[node] + prior)
                                  / ((1 + INERTIA) * expected[node] + prior))));
    }
    double[] bias = bias(cap(home(state)));
    double[] biased = mass(Fields.of(bias.length, node -> energy[node] + bias[node]));
    complete =
        !filling
            && Fields.dot(biased, Fields.of(seen.length, node -> seen[node] < 1 ? 1 : 0))
                < UNSEEN * Fields.sum(biased);
    double[] ever = filling ? kernel.apply(new WhamWindows(state, 0).counts()) : seen;
    landscape = new Landscape(grid, energy, Fields.where(ever.length, node -> ever[node] >= 0.5));
    return Plan.exploring(grid, setup.target(), bias);
  }

  /** The plan for the present F, to go back to exploring. */
  public Plan current() {
    return Plan.exploring(
        grid, setup.target(), bias(Double.isNaN(settings.cap()) ? OPEN_CAP : settings.cap()));
  }

  private double[] mass(double[] field) {
    return Fields.of(field.length, node -> volumes[node] * Math.exp(-field[node]));
  }

  /** The bias in kT, zero on the cap. */
  private double[] bias(double cap) {
    double[] height =
        Fields.of(
            energy.length,
            node ->
                (1 + OVERSHOOT / Math.max(cap, LOWEST_CAP))
                    * Math.log1p(Math.exp(cap - energy[node])));
    return lowered(height);
  }

  /** A cap just above the pass keeps the walkers on the ground that matters. */
  private double cap(double[] home) {
    if (!Double.isNaN(settings.cap()) || filling) {
      return Double.isNaN(settings.cap()) ? OPEN_CAP : settings.cap();
    }
    boolean[] all = Fields.where(energy.length, node -> true);
    double pass =
        Math.max(
            Basins.passLevel(grid, energy, all, grid.nearest(home), inTarget),
            Basins.passLevel(grid, energy, all, lowestOutside(energy), inTarget));
    return Math.min(OPEN_CAP, Math.max(LOWEST_CAP, pass + HEADROOM));
  }

  private int lowestOutside(double[] field) {
    return IntStream.range(0, field.length)
        .boxed()
        .min(
            Comparator.<Integer>comparingDouble(node -> inTarget[node] > 0 ? 1 : 0)
                .thenComparingDouble(node -> field[node]))
        .orElseThrow();
  }

  /**
   * Where a walker is back from the target: the start, or where walkers began, or else the deepest
   * well outside it.
   */
  private double[] home(ServerState.Snapshot state) {
    if (settings.fit().goal().start().length > 0) {
      return settings.fit().goal().start();
    }
    double[] opening = new double[grid.size()];
    double[] point = new double[grid.dimension()];
    for (ExploringSamples.View rows : state.exploring()) {
      for (int row = 0; row < rows.size() && rows.plans()[row] <= 1; row++) {
        opening[grid.nearest(rows.point(row, point))]++;
      }
    }
    if (Fields.sum(opening) > 0 && Fields.dot(opening, inTarget) < 0.01 * Fields.sum(opening)) {
      return grid.point(lowestOutside(Fields.scaled(kernel.apply(opening), -1)));
    }
    return grid.point(
        Basins.of(new Landscape(grid, energy, Fields.where(energy.length, node -> true)), 2)
            .stream()
            .map(Basins.Basin::node)
            .filter(node -> inTarget[node] == 0)
            .findFirst()
            .orElseGet(() -> lowestOutside(Fields.scaled(energy, -1))));
  }
}
