package org.optbias.internal.fes;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.Measurement;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.reweight.RunData;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Caveats;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;

/**
 * A free-energy surface with its basins.
 *
 * @param origin what it was made from
 * @param conditions the units and the temperature
 * @param series the surface after each equal share of the run; the last is that of the whole run
 * @param difference the free energy of the second region less that of the first; null without
 *     regions
 * @param basins the wells, the lowest first
 * @param course works out how the surface came about, which takes several times as long as it did
 * @param caveats what the user must be told
 */
public record FesResult(
    SurfaceSource.Origin origin,
    Conditions conditions,
    List<SurfaceSource.Snapshot> series,
    @Nullable Measurement difference,
    List<BasinList.Well> basins,
    BiFunction<FesResult, Progress, Course> course,
    Caveats caveats) {

  /** Each is a file, and more than these show nothing new. */
  private static final int MOST_SURFACES = 200;

  /** Convergence is judged where the final surface is within this many kT of its minimum. */
  private static final double RELEVANT = 10;

  /** Reads a run and estimates its surface. */
  public static FesResult of(RunSettings files, FesSettings settings) {
    if (settings.series() < 0 || settings.series() > MOST_SURFACES) {
      throw new InputException(Setting.SERIES + " takes 0 to " + MOST_SURFACES + " surfaces");
    }
    files.progress().stage("reading the run", 0.5);
    RunData run = new RunData(files, new Notes());
    SurfaceSource source = source(run, settings);
    files.progress().stage("estimating the free energy", 1);
    List<SurfaceSource.Snapshot> series = new ArrayList<>();
    for (int k = 1; k < settings.series(); k++) {
      files.progress().report("estimating the series", (double) k / settings.series());
      series.add(source.after((double) k / settings.series()));
    }
    SurfaceSource.Snapshot last = source.after(1);
    series.add(last);
    SurfaceSource.Origin origin = source.origin();
    return new FesResult(
        origin,
        run.conditions(),
        List.copyOf(series),
        settings.regions().isEmpty()
            ? null
            : new Measurement(last.difference(), source.differenceError(last)),
        BasinList.of(last.surface(), source.counts(), run.conditions().kt()),
        (result, progress) -> Course.of(result, source, run, progress),
        run.notes().caveats());
  }

  private static SurfaceSource source(RunData run, FesSettings settings) {
    boolean fromHills = "hills".equals(settings.from());
    if (settings.from() == null
        && Double.isNaN(run.conditions().kt())
        && !run.histories().isEmpty()) {
      fromHills = true;
      run.notes().remark("Without a temperature there are no weights, so the hills are summed.");
    }
    if (!fromHills) {
      return new WeightedSurfaces(run, settings);
    }
    SummedSurfaces summed = new SummedSurfaces(run, settings);
    if (settings.series() > 1 && !summed.hasHistory()) {
      throw new InputException(
          "an OPES state is one moment of the run, so it gives no series; use " + Setting.WEIGHTS);
    }
    return summed;
  }

  /** The surface of the whole run. */
  public Surface surface() {
    return series.get(series.size() - 1).surface();
  }

  /**
   * The series as columns; empty if there is none. A column that some moment lacks starts the table
   * later.
   */
  public Map<String, double[]> convergence() {
    if (series.size() < 2) {
      return Map.of();
    }
    List<SurfaceSource.Snapshot> moments =
        series.stream()
            .filter(moment -> Double.isNaN(moment.difference()) == (difference == null))
            .toList();
    double[] end = surface().lowered().table().values();
    int[] low =
        Fields.members(Fields.where(end.length, node -> !(end[node] > RELEVANT * conditions.kt())));
    Map<String, double[]> table = new LinkedHashMap<>();
    table.put("time", moments.stream().mapToDouble(SurfaceSource.Snapshot::time).toArray());
    table.put(
        "rms_from_final",
        moments.stream()
            .map(
                moment ->
                    Fields.centred(
                        Fields.of(
                            low.length,
                            k -> moment.surface().table().values()[low[k]] - end[low[k]])))
            .mapToDouble(gaps -> Math.sqrt(Fields.dot(gaps, gaps) / gaps.length))
            .toArray());
    table.put(
        "difference", moments.stream().mapToDouble(SurfaceSource.Snapshot::difference).toArray());
    table.put(
        "difference_error", moments.stream().mapToDouble(SurfaceSource.Snapshot::error).toArray());
    table.values().removeIf(column -> Double.isNaN(column[0]));
    return table;
  }
}
