package org.optbias.internal.command.serve;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.files.Json;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.live.state.Setup;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.report.CvScales;
import org.optbias.internal.report.FieldFigures;

/**
 * The free energy as the server knows it now.
 *
 * @param landscape F / kT
 * @param setup the system
 * @param start where passages start; empty while that is not known
 * @param rough whether this is the estimate behind the exploring bias, since no fit is possible yet
 */
record CurrentSurface(Landscape landscape, Setup setup, double[] start, boolean rough) {
  /** F in energy units, first axis fastest, with null where nothing was sampled. */
  Map<String, @Nullable Object> numbers() {
    Grid grid = landscape.grid();
    return Json.object(
        "rough",
        rough,
        "axes",
        IntStream.range(0, grid.dimension())
            .mapToObj(
                d ->
                    Json.object(
                        "name",
                        grid.axis(d).name(),
                        "min",
                        grid.axis(d).min(),
                        "max",
                        grid.axis(d).max(),
                        "periodic",
                        grid.axis(d).periodic(),
                        "nodes",
                        grid.nodes(d)))
            .toList(),
        "free_energy",
        Fields.of(
            grid.size(),
            node ->
                landscape.sampled()[node]
                    ? setup.system().kt() * landscape.energy()[node]
                    : Double.NaN));
  }

  /** What the page draws. */
  List<Map<String, @Nullable Object>> figures() {
    Grid grid = landscape.grid();
    FieldFigures fields =
        new FieldFigures(
            landscape, setup.system().kt(), setup.system().units(), CvScales.of(grid.axes()));
    double[] shares = setup.target().shares(grid);
    return (start.length == 0 ? fields.target(shares) : fields.passage(start, shares))
            .energy(
                "Free energy",
                rough
                    ? "A rough estimate, while the samples allow no fit."
                    : "From the latest fit.",
                "F",
                landscape.energy())
            .stream()
            .map(FigureData::of)
            .toList();
  }
}
