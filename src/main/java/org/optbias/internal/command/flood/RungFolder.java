package org.optbias.internal.command.flood;

import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.optbias.Measurement;
import org.optbias.internal.command.fit.FitJob;
import org.optbias.internal.control.BiasTable;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.flood.FloodingLadder;
import org.optbias.internal.flood.Rung;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.report.Report;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** One rung in the form of a fit's folder, so that whatever takes a fit takes a rung. */
public final class RungFolder {
  /** A flooding bias minimises nothing, which a sigma of 0 says. */
  private static final ModelFile.Solution NO_OBJECTIVE = new ModelFile.Solution(null, 1, 0, 0);

  private final String name;
  private final FloodingLadder ladder;
  private final Rung rung;
  private final ModelFile file;
  private final Model model;
  private final BiasTable table;

  RungFolder(FloodingLadder ladder, int index, ModelFile fit) {
    this.ladder = ladder;
    name = "rung-" + (index + 1);
    rung = ladder.rungs().get(index);
    model = fit.model();
    file =
        new ModelFile(
            model,
            fit.target(),
            fit.start(),
            fit.label(),
            NO_OBJECTIVE,
            fit.relativeError(),
            fit.doubts());
    table = BiasTable.of(model.grid(), rung.bias(), model.kt());
  }

  public Rung rung() {
    return rung;
  }

  /** The bias as PLUMED reads it. */
  public BiasTable table() {
    return table;
  }

  String name() {
    return name;
  }

  /** The rung in one line of text. */
  String describe() {
    return model.units().describeTime(rung.passageTime())
        + " for a passage, "
        + Words.number(rung.acceleration())
        + " times faster, "
        + Words.number(rung.gap(), 2)
        + " kT below the saddle";
  }

  Map<String, @Nullable Object> facts() {
    return Json.object(
        "name", name,
        "mfpt_biased", rung.passageTime(),
        "mfpt_rescaled", rung.rescaledTime(),
        "acceleration", rung.acceleration(),
        "gap", model.kt() * rung.gap(),
        "largest_bias", model.kt() * Fields.max(rung.bias()),
        "bias_offset", table.lift());
  }

  /** Adds the rung's files, in a folder of its own within the ladder's. */
  void addTo(Outputs outputs, Path parent, FitInput input, Notes notes, String command) {
    Path folder = parent.resolve(name);
    String title = "Flooding bias toward " + file.target().text();
    Summary summary = new Summary().line(title).row(name, describe());
    summary.command(command);
    file.describe(summary);
    facts().forEach(summary::put);
    summary
        .put("target_probability", ladder.problem().targetProbability())
        .putWithError(
            "mfpt_unbiased",
            new Measurement(ladder.unbiasedTime(), ladder.unbiasedTime() * file.relativeError()))
        .put("plumed_input_complete", input.complete())
        .close(notes);
    input.addTo(
        outputs,
        folder,
        "Written by optbias: a flooding bias toward " + file.target().text(),
        "Run it at "
            + model.units().describeKt(model.kt())
            + ", in the folder that holds "
            + ModelFile.BIAS_FILE
            + ".");
    outputs
        .add(
            folder.resolve(ModelFile.BIAS_FILE),
            out -> GridFile.write(out, false, table.table(), file.label() + ".bias"))
        .add(folder.resolve(ModelFile.MODEL_FILE), file::write)
        .add(folder.resolve(FitJob.SUMMARY_FILE), out -> Json.write(out, summary.facts()));
    Report.of(title, summary, () -> new LadderChapter(ladder, file).of(this, notes))
        .addTo(outputs, folder);
  }
}
