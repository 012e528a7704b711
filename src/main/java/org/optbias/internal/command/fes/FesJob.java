package org.optbias.internal.command.fes;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.optbias.InputException;
import org.optbias.internal.fes.Surface;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.reweight.RunData;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.TableWriter;

/** Free-energy surfaces, their convergence, and the difference between two regions. */
public final class FesJob {
  private static final int MOST_SURFACES = 200;

  /**
   * Summed hills have no samples to resample; their error is the scatter of this many late values.
   */
  private static final int LATE_VALUES = 10;

  /** Convergence is judged where the final surface is within this many kT of its minimum. */
  private static final double RELEVANT = 10;

  private FesJob() {}

  /** Computes the surface. */
  public static Outcome run(RunSettings runSettings, FesSettings settings) {
    if (settings.series() < 0 || settings.series() > MOST_SURFACES) {
      throw new InputException(Setting.SERIES + " takes 0 to " + MOST_SURFACES + " surfaces");
    }
    RunData run = new RunData(runSettings, new Notes());
    SurfaceSource source = source(run, settings);
    List<SurfaceSource.Snapshot> series = new ArrayList<>();
    for (int k = 1; k < settings.series(); k++) {
      series.add(source.after((double) k / settings.series()));
    }
    SurfaceSource.Snapshot last = source.after(1);
    series.add(last);
    Summary summary = new Summary();
    source.describe(summary);
    Grid grid = last.surface().table().grid();
    summary.row(
        "Grid",
        IntStream.range(0, grid.dimension())
                .mapToObj(d -> "" + grid.nodes(d))
                .collect(Collectors.joining(" x "))
            + " nodes");
    if (!settings.regions().isEmpty()) {
      double error =
          source instanceof SummedSurfaces summed && summed.hasHistory()
              ? lateScatter(summed)
              : last.error();
      String value =
          Double.isNaN(error)
              ? Words.number(last.difference())
              : Words.plusMinus(last.difference(), error);
      summary
          .row("F(second) - F(first)", value + " " + run.conditions().units().energyName())
          .put("regions", settings.regions())
          .put("difference", last.difference())
          .put("difference_error", error);
    }
    Map<String, double[]> table =
        settings.series() > 1 ? convergence(series, run.conditions().kt()) : Map.of();
    describeSeries(summary, table);
    BasinList.describe(summary, last.surface(), run.conditions());
    return Outcome.of(
        summary,
        run.notes(),
        (file, force) -> {
          Outputs outputs = new Outputs();
          last.surface().addTo(outputs, file);
          for (int k = 1; k < series.size(); k++) {
            series.get(k - 1).surface().addTo(outputs, Surface.sibling(file, "" + k));
          }
          if (!table.isEmpty()) {
            outputs.add(
                Surface.sibling(file, "series"),
                out -> TableWriter.write(out, TableWriter.isCsv(file), table));
          }
          outputs.writeFiles(force);
        });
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

  private static double lateScatter(SummedSurfaces source) {
    double[] values =
        Fields.centred(
            Fields.of(
                LATE_VALUES, k -> source.after(0.5 + 0.5 * (k + 1) / LATE_VALUES).difference()));
    return Math.sqrt(Fields.dot(values, values) / (LATE_VALUES - 1));
  }

  /** The columns of the series. A column that some moment lacks starts the table later. */
  private static Map<String, double[]> convergence(List<SurfaceSource.Snapshot> all, double kt) {
    SurfaceSource.Snapshot last = all.get(all.size() - 1);
    List<SurfaceSource.Snapshot> series =
        all.stream()
            .filter(moment -> Double.isNaN(moment.difference()) == Double.isNaN(last.difference()))
            .toList();
    double[] end = last.surface().lowered().table().values();
    int[] low = Fields.members(Fields.where(end.length, node -> !(end[node] > RELEVANT * kt)));
    Map<String, double[]> table = new LinkedHashMap<>();
    table.put("time", series.stream().mapToDouble(SurfaceSource.Snapshot::time).toArray());
    table.put(
        "rms_from_final",
        series.stream()
            .map(
                moment ->
                    Fields.centred(
                        Fields.of(
                            low.length,
                            k -> moment.surface().table().values()[low[k]] - end[low[k]])))
            .mapToDouble(gaps -> Math.sqrt(Fields.dot(gaps, gaps) / gaps.length))
            .toArray());
    table.put(
        "difference", series.stream().mapToDouble(SurfaceSource.Snapshot::difference).toArray());
    table.put(
        "difference_error", series.stream().mapToDouble(SurfaceSource.Snapshot::error).toArray());
    table.values().removeIf(column -> Double.isNaN(column[0]));
    return table;
  }

  private static void describeSeries(Summary summary, Map<String, double[]> table) {
    if (!table.isEmpty()) {
      summary.line("").table(table).put("series", table);
    }
  }
}
