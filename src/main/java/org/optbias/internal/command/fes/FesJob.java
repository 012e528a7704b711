package org.optbias.internal.command.fes;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.optbias.Measurement;
import org.optbias.internal.fes.BasinList;
import org.optbias.internal.fes.Course;
import org.optbias.internal.fes.FesResult;
import org.optbias.internal.fes.Surface;
import org.optbias.internal.fes.SurfaceSource;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.report.Report;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.TableWriter;

/** The summary and the files of a free-energy surface. */
public final class FesJob {
  private FesJob() {}

  /**
   * The views of a result, given the regions whose difference it holds and its course on demand.
   */
  public static Outcome outcome(FesResult result, List<String> regions, Supplier<Course> course) {
    Map<String, double[]> table = result.convergence();
    Summary summary = new Summary();
    addOrigin(summary, result);
    Measurement difference = result.difference();
    if (difference != null) {
      summary
          .row(
              "F(second) - F(first)",
              withError(difference) + " " + result.conditions().units().energyName())
          .put("regions", regions)
          .putWithError("difference", difference);
    }
    if (!table.isEmpty()) {
      summary.line("").table(table).put("series", table);
    }
    addBasins(summary, result);
    return Outcome.of(
            summary,
            new Notes(result.caveats()),
            (file, force) -> {
              Outputs outputs = new Outputs();
              result.surface().addTo(outputs, file);
              for (int k = 1; k < result.series().size(); k++) {
                result.series().get(k - 1).surface().addTo(outputs, Surface.sibling(file, "" + k));
              }
              if (!table.isEmpty()) {
                outputs.add(
                    Surface.sibling(file, "series"),
                    out -> TableWriter.write(out, TableWriter.isCsv(file), table));
              }
              outputs.writeFiles(force);
            })
        .with(
            Report.of(
                "Free energy on " + Words.list(Axis.names(result.origin().axes())),
                summary,
                () -> FesChapter.of(result, course.get(), regions)));
  }

  private static String withError(Measurement value) {
    return Words.plusMinus(value.value(), value.error());
  }

  private static void addOrigin(Summary summary, FesResult result) {
    SurfaceSource.Origin origin = result.origin();
    Grid grid = result.surface().table().grid();
    boolean weighted = origin.kind() == SurfaceSource.Kind.SAMPLES;
    boolean hills = origin.kind() == SurfaceSource.Kind.HILLS;
    summary
        .line(
            "Free energy from the "
                + (weighted ? "reweighted samples" : hills ? "summed hills" : "OPES state"))
        .put("from", weighted ? "weights" : "hills");
    Outcome.describeConditions(summary, result.conditions());
    summary
        .row("CVs", Words.list(origin.axes().stream().map(Axis::describe).toList()))
        .row(
            weighted ? "Samples" : hills ? "Hills" : "Kernels",
            origin.count()
                + (weighted ? " (" + Math.round(origin.effective()) + " effective)" : ""))
        .row(
            "Grid",
            IntStream.range(0, grid.dimension())
                    .mapToObj(d -> "" + grid.nodes(d))
                    .collect(Collectors.joining(" x "))
                + " nodes")
        .put("cvs", Axis.names(origin.axes()))
        .put("samples", origin.count())
        .put("effective_samples", weighted ? (Number) origin.effective() : (Number) origin.count());
  }

  private static void addBasins(Summary summary, FesResult result) {
    Grid grid = result.surface().table().grid();
    List<Object> facts = new ArrayList<>();
    summary
        .line("")
        .line("Basins, the lowest first (" + result.conditions().units().energyName() + ")");
    for (BasinList.Well well : result.basins()) {
      summary
          .line(
              "  F = "
                  + withError(well.energy())
                  + " at "
                  + grid.describe(well.position())
                  + (Double.isFinite(well.depth())
                      ? "; " + Words.number(well.depth()) + " deep"
                      : ""))
          .line("      " + Setting.TARGET.with(Words.forShell(well.target())));
      facts.add(
          Json.object(
              "position", well.position(),
              "free_energy", well.energy().value(),
              "free_energy_error", well.energy().error(),
              "depth", well.depth(),
              "target", well.target()));
    }
    summary.put("basins", facts);
  }
}
