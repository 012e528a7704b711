package org.optbias.internal.command.reweight;

import java.util.List;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.reweight.CvChoice;
import org.optbias.internal.reweight.ReweightedTable;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.RunData;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Walker;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Summary;
import org.optbias.internal.table.TableWriter;

/** Writes a run's samples with their log weights. */
public final class ReweightJob {
  private ReweightJob() {}

  /** Reweights a run, from its hills if asked even where the bias is printed. */
  public static Outcome run(RunSettings settings, boolean fromHills) {
    RunData run = new RunData(settings, new Notes());
    List<Walker> walkers = run.walkers(name -> settings.cvs().isEmpty());
    List<Axis> axes = CvChoice.all(run, walkers);
    Samples samples =
        Reweighting.of(run, walkers, axes, new Reweighting.Purpose(false, true, fromHills))
            .samples();
    Summary summary = new Summary().line("Weights with every bias removed");
    Outcome.describeSamples(summary, samples, run.conditions());
    return Outcome.of(
        summary,
        run.notes(),
        (file, force) ->
            new Outputs()
                .add(
                    file,
                    out ->
                        ReweightedTable.write(
                            out, TableWriter.isCsv(file), samples, run.conditions().kt()))
                .writeFiles(force));
  }
}
