package org.optbias.internal.command.kinetics;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.optbias.internal.command.fit.RunDefinitions;
import org.optbias.internal.command.fit.Walls;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.kinetics.KineticsResult;
import org.optbias.internal.model.Model;
import org.optbias.internal.support.Notes;

/**
 * The committor's grid, and the PLUMED input that makes it a CV. EXTERNAL reads the grid in every
 * version of PLUMED, and a second action takes its energy and force away again.
 */
final class CommittorFiles {
  static final String GRID = "committor.grid";

  private static final String LABEL = "committor";

  private final Tabulated table;
  private final RunDefinitions input;
  private final String label;

  CommittorFiles(KineticsResult result, KineticsResult.Route route, Notes notes) {
    Model model = result.model();
    table = CommittorTable.of(model.grid(), result.committor());
    input = new RunDefinitions(result.estimate().evidence(), Set.of(GRID));
    label = input.unusedLabel(LABEL);
    String cvs = String.join(",", Axis.names(model.grid().axes()));
    input.comment(
        "Written by optbias: the committor as the CV '"
            + label
            + "', from 0 in basin "
            + route.from()
            + " to 1 in basin "
            + route.to()
            + ".");
    for (int basin : new int[] {route.from(), route.to()}) {
      input.comment(
          "Basin "
              + basin
              + " is at "
              + model.grid().describe(result.basins().get(basin).well().position())
              + ".");
    }
    input.comment(
        "It holds at "
            + model.units().describeKt(model.kt())
            + ". Run in the folder that holds "
            + GRID
            + ".");
    input.carryOver(model);
    input.line("");
    input.comment(
        "EXTERNAL reads the grid, and RESTRAINT cancels its energy and force: together they bias"
            + " nothing.");
    input.line(label + "_grid: EXTERNAL ARG=" + cvs + " FILE=" + GRID);
    input.line(label + ": COMBINE ARG=" + label + "_grid.bias PERIODIC=NO");
    input.line(label + "_cancel: RESTRAINT ARG=" + label + " AT=0 KAPPA=0 SLOPE=-1");
    List<String> walls =
        Walls.actions(label, model, halfway(model.grid(), table.grid()), table.grid());
    if (!walls.isEmpty()) {
      input.comment(
          "PLUMED stops if a CV leaves the grid. These walls prevent that, and start beyond the"
              + " model's range.");
      walls.forEach(input::line);
    }
    input.comment("Bias it as any other CV, or just print it.");
    input.line(
        "PRINT ARG=" + cvs + "," + label + " STRIDE=" + input.stride(Double.NaN) + " FILE=COLVAR");
    // No figure rests on this input, and most who ask for the mechanism never run it.
    input.gaps().ifPresent(notes::remark);
  }

  private static List<Axis> halfway(Grid inner, Grid outer) {
    return IntStream.range(0, inner.dimension())
        .mapToObj(
            d ->
                inner.axis(d).periodic()
                    ? inner.axis(d)
                    : Axis.bounded(
                        inner.axis(d).name(),
                        (inner.axis(d).min() + outer.axis(d).min()) / 2,
                        (inner.axis(d).max() + outer.axis(d).max()) / 2))
        .toList();
  }

  Tabulated table() {
    return table;
  }

  boolean isComplete() {
    return input.isComplete();
  }

  void addTo(Outputs outputs, Path folder) {
    outputs.add(
        folder.resolve(GRID), out -> GridFile.write(out, false, table, label + "_grid.bias"));
    input.addTo(outputs, folder);
  }
}
