package org.optbias.internal.command.reweight;

import java.util.List;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.reweight.CvChoice;
import org.optbias.internal.reweight.ReweightedTable;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.RunData;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Walker;
import org.optbias.internal.sampling.Equilibrium;
import org.optbias.internal.support.Caveats;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Summary;
import org.optbias.internal.table.TableWriter;

/** Writes a run's samples with their log weights. */
public final class ReweightJob {
  /**
   * A reweighted run.
   *
   * @param samples its samples, with the bias of each
   * @param conditions its units and temperature
   * @param caveats what the user must be told
   */
  public record Weighted(Samples samples, Conditions conditions, Caveats caveats) {}

  private ReweightJob() {}

  /** Reweights a run, from its hills if asked even where the bias is printed. */
  public static Weighted run(RunSettings settings, boolean fromHills) {
    settings.progress().stage("reading the run", 0.5);
    RunData run = new RunData(settings, new Notes());
    List<Walker> walkers = run.walkers(name -> settings.cvs().isEmpty());
    List<Axis> axes = CvChoice.all(run, walkers);
    settings.progress().stage("removing the biases", 1);
    Samples samples =
        Equilibrium.byOffset(
            Reweighting.of(run, walkers, axes, new Reweighting.Purpose(false, true, fromHills)),
            run.conditions().kt(),
            run.notes());
    return new Weighted(samples, run.conditions(), run.notes().caveats());
  }

  /** The summary and the table. */
  public static Outcome outcome(Weighted weighted) {
    Summary summary = new Summary().line("Weights with every bias removed");
    Outcome.describeSamples(summary, weighted.samples(), weighted.conditions());
    double kt = weighted.conditions().kt();
    return Outcome.of(
        summary,
        new Notes(weighted.caveats()),
        (file, force) ->
            new Outputs()
                .add(
                    file,
                    out ->
                        ReweightedTable.write(out, TableWriter.isCsv(file), weighted.samples(), kt))
                .writeFiles(force));
  }
}
