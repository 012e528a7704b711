package org.optbias.internal.fes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.BiasKind;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.hills.HillSum;
import org.optbias.internal.hills.Hills;
import org.optbias.internal.hills.Kernels;
import org.optbias.internal.hills.OpesState;
import org.optbias.internal.model.Box;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.RunData;
import org.optbias.internal.sampling.Convergence;
import org.optbias.internal.sampling.Exchanges;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Table;

/** Free-energy surfaces from the bias itself: summed hills, or the state of an OPES run. */
final class SummedSurfaces implements SurfaceSource {
  /**
   * Summed hills have no samples to resample; their error is the scatter of this many late values.
   */
  private static final int LATE_VALUES = 10;

  /** A report follows the sum at this many moments, or at a quarter of them on a large grid. */
  private static final int MOMENTS = 128;

  /** Fewer hills cannot fill even one well smoothly, and give no other check anything to go on. */
  private static final int FEWEST_HILLS = 100;

  /** On more nodes, the copies at each moment would take more time and memory than the sum. */
  private static final int LARGE_GRID = 200_000;

  private final RunData run;
  private final FesSettings settings;
  private final @Nullable Hills hills;
  private final Table state;
  private final Grid grid;
  private final int[] keptAxes;
  private final List<Region> regions;
  private @Nullable Tabulated sum;
  private int summed;
  private @Nullable Exchanges crossings;
  private double leastError;

  SummedSurfaces(RunData run, FesSettings settings) {
    this.run = run;
    this.settings = settings;
    hills = run.histories().isEmpty() ? null : chooseHills();
    state = hills == null ? opesState() : new Table(hills.file(), List.of(), true);
    List<Axis> axes =
        hills != null
            ? hills.axes()
            : HillsColumns.cvs(state.first().fields()).stream().map(run::axis).toList();
    List<String> names = Axis.names(axes);
    List<String> wanted = run.settings().cvs().isEmpty() ? names : run.settings().cvs();
    if (axes.size() > Limits.MODEL_CVS || !names.containsAll(wanted)) {
      throw new InputException(
          Setting.SUMMED_HILLS
              + " gives surfaces on the biased CVs, up to "
              + Limits.MODEL_CVS
              + " of them, and here they are "
              + Words.list(names)
              + "; use "
              + Setting.WEIGHTS
              + " with "
              + Setting.CV);
    }
    keptAxes =
        IntStream.range(0, names.size()).filter(d -> wanted.contains(names.get(d))).toArray();
    grid = grid(axes, wanted);
    regions = settings.regions().stream().map(text -> new Region(text, grid.axes())).toList();
    noteLimits();
  }

  private Hills chooseHills() {
    List<Hills> all =
        run.histories().stream()
            .flatMap(history -> history.parts().stream())
            .map(Kernels::hills)
            .toList();
    List<Hills> fitting =
        all.stream().filter(part -> part.names().containsAll(run.settings().cvs())).toList();
    if (fitting.size() > 1) {
      throw new InputException(
          Words.list(fitting.stream().map(Hills::file).toList())
              + " are separate biases, and their sum is no free energy; pick one with "
              + Setting.CV
              + " or by its file, or combine them with "
              + Setting.WEIGHTS);
    }
    return fitting.isEmpty() ? all.get(0) : fitting.get(0);
  }

  private Table opesState() {
    return run.opesTables().stream()
        .filter(OpesState::isState)
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    Setting.SUMMED_HILLS
                        + " needs a HILLS file or the STATE file of OPES; add it, or use "
                        + Setting.WEIGHTS));
  }

  /** The lists in the box follow the chosen CVs, or else all biased ones as in sum_hills. */
  private Grid grid(List<Axis> axes, List<String> wanted) {
    Box box = settings.box();
    int given = Math.max(box.bins().length, Math.max(box.min().length, box.max().length));
    List<String> order = given == wanted.size() ? wanted : Axis.names(axes);
    box.check(order);
    List<Axis> ranged = new ArrayList<>();
    int[] bins = new int[axes.size()];
    int[] finest = new int[axes.size()];
    for (int d = 0; d < bins.length; d++) {
      int place = order.indexOf(axes.get(d).name());
      Axis usual =
          hills != null ? HillSum.defaultAxis(hills, d) : OpesState.defaultAxis(state, axes.get(d));
      ranged.add(place < 0 ? usual : box.ends(usual, place));
      if (place >= 0 && box.bins().length > 0) {
        bins[d] = box.bins(place);
        finest[d] = bins[d];
      } else if (hills != null) {
        bins[d] = HillSum.sensibleBins(hills, d, ranged.get(d));
        finest[d] = HillSum.defaultBins(hills, d, ranged.get(d));
      } else {
        bins[d] = OpesState.DEFAULT_BINS;
        finest[d] = bins[d];
      }
    }
    if (!Arrays.equals(bins, finest)) {
      run.notes()
          .remark(
              "A few hills are far narrower than the rest, and sum_hills would take "
                  + times(finest)
                  + " bins for their sake. This grid has "
                  + times(bins)
                  + ", which suits the others. Every hill is summed at its nodes; to show the"
                  + " narrow ones in full, give "
                  + Setting.BINS
                  + ".");
    }
    return Grid.withBins(ranged, bins);
  }

  private static String times(int[] counts) {
    return Arrays.stream(counts).mapToObj(Integer::toString).collect(Collectors.joining(" x "));
  }

  /** Whether earlier moments of the run can be had. */
  boolean hasHistory() {
    return hills != null;
  }

  @Override
  public Snapshot after(double share) {
    Tabulated table =
        hills == null
            ? Tabulated.withDifferences(grid, OpesState.freeEnergy(state, grid, run.kt()))
            : sumUpTo(hills, Math.max(1, (int) Math.round(share * hills.size())));
    if (share == 1 && hills != null && crossings == null) {
      checkCrossings(hills, table);
    }
    boolean projected = keptAxes.length < grid.dimension();
    Surface surface =
        new Surface(projected ? project(table) : table, projected, new double[0], new double[0]);
    double time = hills == null ? state.endTime() : hills.time()[summed - 1];
    return new Snapshot(
        time, settings.minToZero() ? surface.lowered() : surface, difference(table), Double.NaN);
  }

  /** Doubts a sum whose hills seldom went between its regions, or between its wells. */
  private void checkCrossings(Hills own, Tabulated table) {
    BiasHistory history =
        run.histories().stream()
            .filter(one -> one.files().contains(own.file()))
            .findFirst()
            .orElseThrow();
    Exchanges exchanges =
        Exchanges.of(
            history,
            BasinList.landscape(
                new Surface(table, false, new double[0], new double[0]), run.conditions().kt()));
    crossings = exchanges;
    if (own.size() < FEWEST_HILLS) {
      run.notes()
          .doubt(
              "The sum has only "
                  + Words.count(own.size(), "hill")
                  + ", so it is not yet a free energy. Run longer.");
    }
    if (regions.isEmpty()) {
      for (Exchanges.Pair pair : exchanges.wells()) {
        exchanges.check(pair, run.notes());
        checkScatter(own, table, pair);
      }
    } else {
      leastError = exchanges.check(SurfaceSource.pair(regions, grid), run.notes());
    }
  }

  /** Adds only the hills since the last call, so that a series costs one pass. */
  private Tabulated sumUpTo(Hills all, int count) {
    Tabulated earlier = count >= summed ? sum : null;
    Tabulated table =
        HillSum.of(
            all,
            grid,
            earlier == null ? 0 : summed,
            count,
            crossings == null ? run.settings().progress() : Progress.NONE);

    if (earlier != null) {
      Fields.add(table.values(), earlier.values());
      IntStream.range(0, grid.dimension())
          .forEach(d -> Fields.add(table.gradients()[d], earlier.gradients()[d]));
    }
    sum = table;
    summed = count;
    return table;
  }

  /**
   * -kT ln of the sum of exp(-F / kT) over the other axes' nodes, with no factor for their spacing.
   */
  private Tabulated project(Tabulated table) {
    double kt = run.kt();
    Grid kept =
        new Grid(
            Arrays.stream(keptAxes).mapToObj(grid::axis).toList(),
            Arrays.stream(keptAxes).map(grid::nodes).toArray());
    double[][] columns = new double[kept.size()][grid.size() / kept.size()];
    int[] filled = new int[kept.size()];
    for (int node = 0; node < grid.size(); node++) {
      int image = image(node);
      columns[image][filled[image]++] = -table.values()[node] / kt;
    }
    return Tabulated.withDifferences(
        kept, Fields.of(kept.size(), node -> -kt * Fields.logSumExp(columns[node])));
  }

  /** A node's place on the grid of the CVs that are kept. */
  private int image(int node) {
    int image = 0;
    for (int k = keptAxes.length - 1; k >= 0; k--) {
      image = image * grid.nodes(keptAxes[k]) + grid.index(node, keptAxes[k]);
    }
    return image;
  }

  private double difference(Tabulated table) {
    if (regions.isEmpty()) {
      return Double.NaN;
    }
    double kt = run.kt();
    double[] volumes = grid.volumes();
    double[] free = new double[2];
    for (int r = 0; r < 2; r++) {
      double[] shares = regions.get(r).shares(grid);
      SurfaceSource.probability(volumes, shares, regions.get(r));
      free[r] =
          -kt
              * Fields.logSumExp(
                  Fields.of(
                      volumes.length,
                      i -> Math.log(volumes[i] * shares[i]) - table.values()[i] / kt));
    }
    return free[1] - free[0];
  }

  @Override
  public double differenceError(Snapshot last) {
    if (hills == null) {
      return Double.NaN;
    }
    double error =
        Math.max(
            leastError * run.kt(),
            scatter(Fields.of(LATE_VALUES, k -> after(lateShare(k)).difference())));
    if (error > Convergence.ROUGH * run.kt()) {
      run.notes()
          .doubt(
              "The summed hills give a difference that is uncertain by "
                  + Words.number(error / run.kt(), 2)
                  + " kT. Use "
                  + Setting.WEIGHTS
                  + ", or run longer.");
    }
    return error;
  }

  private static double lateShare(int k) {
    return 0.5 + 0.5 * (k + 1) / LATE_VALUES;
  }

  private static double scatter(double[] values) {
    double[] centred = Fields.centred(values);
    return Math.sqrt(Fields.dot(centred, centred) / (values.length - 1));
  }

  /** Doubts a sum in which two wells still rise and fall against each other. */
  private void checkScatter(Hills own, Tabulated table, Exchanges.Pair wells) {
    int[] counts =
        IntStream.range(0, LATE_VALUES)
            .map(k -> (int) Math.round(lateShare(k) * own.size()))
            .toArray();
    Function<double[], double[]> course =
        core ->
            HillSum.at(
                own,
                grid.point(
                    Fields.sortedBy(
                        Fields.members(Fields.where(core.length, node -> core[node] > 0)),
                        table.values())[0]),
                counts);
    double scatter =
        scatter(Fields.difference(course.apply(wells.first()), course.apply(wells.second())));
    if (scatter > Convergence.ROUGH * run.conditions().kt()) {
      run.notes()
          .doubt(
              "Over the second half of the hills, the difference between "
                  + wells.name()
                  + " scatters by "
                  + Words.number(scatter / run.kt(), 2)
                  + " kT, and the last surface is no better than that. Use "
                  + Setting.WEIGHTS
                  + ", or run longer.");
    }
  }

  @Override
  public Traces traces() {
    double[] clock = hills == null ? new double[] {state.endTime()} : Trace.clock(hills);
    Hills own = hills;
    return new Traces(
        own == null
            ? List.of()
            : IntStream.range(0, grid.dimension())
                .mapToObj(
                    d ->
                        Trace.of(
                            own.axes().get(d), own, hill -> own.centres()[d][hill], Trace.DOTS))
                .toList(),
        true,
        Fields.min(clock),
        Fields.max(clock),
        false,
        run.descriptions().input(state.file()).orElse(null),
        List.copyOf(run.files().all()));
  }

  @Override
  public int moments() {
    return hills == null ? 1 : grid.size() > LARGE_GRID ? MOMENTS / 4 : MOMENTS;
  }

  @Override
  public double error(Exchanges.Pair two, double[] values) {
    UnaryOperator<double[]> lifted = shares -> Fields.of(grid.size(), node -> shares[image(node)]);
    return crossings == null
        ? Double.NaN
        : Math.max(
            run.conditions().kt()
                * crossings.check(
                    new Exchanges.Pair(
                        two.name(), lifted.apply(two.first()), lifted.apply(two.second())),
                    new Notes()),
            scatter(Arrays.copyOfRange(values, values.length / 2, values.length)));
  }

  @Override
  public BlockErrors blocks(Exchanges.Pair two, double[] values) {
    return blocks(values);
  }

  @Override
  public BlockErrors blocks(double[] values) {
    if (hills == null) {
      return BlockErrors.NONE;
    }
    double[] clock = Trace.clock(hills);
    int half = values.length / 2;
    return BlockErrors.of(
        Fields.of(half, k -> values[half + k] / half), (Fields.max(clock) - Fields.min(clock)) / 2);
  }

  @Override
  public Origin origin() {
    long count =
        hills == null ? state.blocks().get(state.blocks().size() - 1).rows() : hills.size();
    return new Origin(
        hills == null ? Kind.OPES_STATE : Kind.HILLS,
        Arrays.stream(keptAxes).mapToObj(grid::axis).toList(),
        count,
        (double) count);
  }

  private void noteLimits() {
    if (hills != null && hills.adaptive()) {
      run.notes()
          .remark(
              "Adaptive hills are summed exactly; sum_hills clips them, so its result differs.");
    }
    boolean walls =
        run.descriptions().inputs().stream()
            .flatMap(input -> input.biases().stream())
            .anyMatch(action -> BiasKind.of(action) == BiasKind.RESTRAINT);
    if (walls) {
      run.notes()
          .warn(
              "The bias compensates the run's walls and restraints too, so this surface includes"
                  + " them; "
                  + Setting.WEIGHTS
                  + " removes them.");
    }
  }
}
