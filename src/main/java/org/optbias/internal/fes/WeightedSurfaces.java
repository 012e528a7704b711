package org.optbias.internal.fes;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.Measurement;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.model.Box;
import org.optbias.internal.model.Coverage;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.LandscapeFit;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.CvChoice;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.RunData;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Stretch;
import org.optbias.internal.reweight.Walker;
import org.optbias.internal.sampling.Convergence;
import org.optbias.internal.sampling.Equilibrium;
import org.optbias.internal.sampling.Exchanges;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.table.Table;

/** Free-energy surfaces from reweighted samples, with every bias removed. */
final class WeightedSurfaces implements SurfaceSource {
  /** Each moment is a whole estimate, so a report takes as few as show a trend. */
  private static final int MOMENTS = 12;

  /** The shortest blocks are this share of the run, well below any time between crossings. */
  private static final int MOST_BLOCKS = 1024;

  private final RunData run;
  private final double kt;

  private final Equilibrium whole;
  private final Samples samples;
  private final Grid fine;
  private final Grid grid;
  private final List<Region> regions;
  private final Exchanges.@Nullable Pair pair;
  private @Nullable Convergence atEnd;

  WeightedSurfaces(RunData run, FesSettings settings) {
    this.run = run;
    kt = run.kt();
    List<Walker> walkers = run.walkers(String.join(" ", settings.regions())::contains);
    List<Axis> axes = CvChoice.of(run, walkers, settings.regions(), Limits.MODEL_CVS, null);
    regions = settings.regions().stream().map(text -> new Region(text, axes)).toList();
    whole =
        Equilibrium.of(
            Reweighting.of(run, walkers, axes, Reweighting.Purpose.SURFACE), kt, run.notes());
    samples = whole.weights().samples();
    grid = settings.box().grid(samples);
    // The estimate has a grid of its own, so that coarse output bins do not blur it.
    fine = Box.OPEN.grid(samples);
    pair = regions.isEmpty() ? null : SurfaceSource.pair(regions, fine);
    regions.forEach(region -> region.warnIfCut(fine, run.notes()));
  }

  @Override
  public Snapshot after(double share) {
    Equilibrium opening =
        share < 1
            ? Equilibrium.integrated(whole.weights().with(samples.between(0, share)), kt)
            : whole;
    Samples part = opening.weights().samples();
    Landscape landscape = LandscapeFit.of(part, fine).landscape();
    Convergence convergence = new Convergence(opening, landscape);
    atEnd = share < 1 ? atEnd : convergence;
    Surface surface =
        Surface.of(landscape, kt, Fields.scaled(convergence.bootstrap().energyErrors(), kt), grid);
    double time =
        part.stretches().stream()
            .mapToDouble(stretch -> stretch.block().time()[stretch.to() - 1])
            .max()
            .orElseThrow();
    Notes notes = share < 1 ? new Notes() : run.notes();
    double[] mass = landscape.probabilities();
    if (pair == null && share == 1) {
      convergence.checkWells(notes);
    }
    if (pair == null
        || (share < 1
            && Math.min(Fields.dot(mass, pair.first()), Fields.dot(mass, pair.second())) == 0)) {
      return new Snapshot(time, surface, Double.NaN, Double.NaN);
    }
    SurfaceSource.probability(mass, pair.first(), regions.get(0));
    SurfaceSource.probability(mass, pair.second(), regions.get(1));
    Measurement difference = convergence.difference(pair, notes);
    return new Snapshot(time, surface, kt * difference.value(), kt * difference.error());
  }

  @Override
  public double[] counts() {
    return Coverage.counts(samples.cursor(), grid);
  }

  @Override
  public Origin origin() {
    return new Origin(Kind.SAMPLES, samples.axes(), samples.count(), samples.effectiveCount());
  }

  @Override
  public Traces traces() {
    List<Walker> walkers = whole.weights().walkers();
    List<Trace> traces = new ArrayList<>();
    Stream.concat(Axis.names(samples.axes()).stream(), run.biasedCvs().stream())
        .distinct()
        .filter(name -> walkers.stream().allMatch(walker -> walker.table().first().has(name)))
        .limit(2 * Limits.MODEL_CVS)
        .forEach(
            name ->
                walkers.forEach(
                    walker ->
                        traces.add(
                            Trace.of(
                                run.axis(name), walker.table(), 1 + Trace.DOTS / walkers.size()))));
    double[] span = span();
    return new Traces(
        traces,
        samples.clock() != Samples.Clock.MISSING,
        span[0],
        span[1],
        !whole.checks().isEmpty(),
        walkers.get(0).input(),
        List.copyOf(run.files().all()));
  }

  /** The first and the last running time among the samples. */
  private double[] span() {
    double[] span = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (Stretch stretch : samples.stretches()) {
      Table table = whole.weights().walkers().get(stretch.walker()).table();
      double shift = Trace.shifts(table)[Math.max(0, table.blocks().indexOf(stretch.block()))];
      span[0] = Math.min(span[0], stretch.block().time()[stretch.from()] + shift);
      span[1] = Math.max(span[1], stretch.block().time()[stretch.to() - 1] + shift);
    }
    return span;
  }

  @Override
  public int moments() {
    return MOMENTS;
  }

  @Override
  public double error(Exchanges.Pair two, double[] values) {
    return kt * Objects.requireNonNull(atEnd).difference(onFineGrid(two), new Notes()).error();
  }

  private Exchanges.Pair onFineGrid(Exchanges.Pair two) {
    int[] nodes =
        IntStream.range(0, fine.size())
            .map(node -> grid.contains(fine.point(node)) ? grid.nearest(fine.point(node)) : -1)
            .toArray();
    UnaryOperator<double[]> moved =
        shares -> Fields.of(nodes.length, node -> nodes[node] < 0 ? 0 : shares[nodes[node]]);
    return new Exchanges.Pair(two.name(), moved.apply(two.first()), moved.apply(two.second()));
  }

  @Override
  public BlockErrors blocks(Exchanges.Pair two, double[] values) {
    return blocksOf(onFineGrid(two));
  }

  @Override
  public BlockErrors blocks(double[] values) {
    return blocksOf(Objects.requireNonNull(pair));
  }

  /**
   * Weights that were fitted to the samples would hide their own noise, so the plain ones serve.
   */
  private BlockErrors blocksOf(Exchanges.Pair two) {
    Samples plain = whole.checks().isEmpty() ? samples : whole.checks().get(0).samples();
    int count =
        (int)
            Math.min(
                MOST_BLOCKS,
                Long.highestOneBit(Math.max(1, plain.count() / whole.weights().walkers().size())));
    double[] first = new double[count];
    double[] second = new double[count];
    for (Samples.Cursor sample = plain.cursor(); sample.next(); ) {
      int node = fine.nearest(sample.point());
      double weight = Math.exp(sample.logWeight());
      first[sample.slice(count)] += weight * two.first()[node];
      second[sample.slice(count)] += weight * two.second()[node];
    }
    double[] span = span();
    return BlockErrors.of(
        Fields.difference(
            Fields.scaled(first, kt / Fields.sum(first)),
            Fields.scaled(second, kt / Fields.sum(second))),
        span[1] - span[0]);
  }
}
