package org.optbias.internal.command.fit;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.optbias.InputException;
import org.optbias.internal.control.BiasTable;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.model.Model;
import org.optbias.internal.support.Setting;

/** The {@code plumed.dat} that runs a fitted bias. */
final class PlumedScript {
  private static final int ROWS_PER_PASSAGE = 100;

  private PlumedScript() {}

  static RunDefinitions of(
      EstimatedProblem estimate, ModelFile fit, BiasTable table, double passageTime) {
    RunDefinitions input =
        new RunDefinitions(estimate.evidence(), Set.of(ModelFile.BIAS_FILE, ModelFile.MODEL_FILE));
    Model model = fit.model();
    List<String> cvs = Axis.names(model.grid().axes());
    input.comment("Written by optbias: the optimal bias toward " + fit.target().text());
    input.comment(
        "Run it at "
            + model.units().describeKt(model.kt())
            + ", in the folder that holds "
            + ModelFile.BIAS_FILE
            + ".");
    for (String label : input.labels()) {
      if (label.matches(Pattern.quote(fit.label()) + "(_(lower|upper|target))?")) {
        throw new InputException(
            "the input already has the label " + label + "; choose another with " + Setting.LABEL);
      }
    }
    input.carryOver(model);
    input.line("");
    input.line(
        fit.label() + ": EXTERNAL ARG=" + String.join(",", cvs) + " FILE=" + ModelFile.BIAS_FILE);
    List<String> walls = Walls.actions(fit.label(), model, table.box(), table.table().grid());
    if (!walls.isEmpty()) {
      input.comment(
          "These walls keep the CVs on the grid. They start at the ends of the sampled range.");
      walls.forEach(input::line);
    }
    input.line(
        "PRINT ARG="
            + String.join(",", cvs)
            + ","
            + fit.label()
            + ".bias STRIDE="
            + input.stride(passageTime / estimate.conditions().timestep() / ROWS_PER_PASSAGE)
            + " FILE=COLVAR");
    input.gaps().ifPresent(estimate.notes()::warn);
    return input;
  }
}
