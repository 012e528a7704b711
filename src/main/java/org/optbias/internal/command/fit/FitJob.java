package org.optbias.internal.command.fit;

import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.optbias.internal.control.BiasTable;
import org.optbias.internal.fes.Surface;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.FitResult;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.fit.Fitting;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.fit.Reliability;
import org.optbias.internal.fit.SavedFit;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.model.Model;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.report.Report;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Threads;
import org.optbias.internal.support.Words;

/** The summary and the files of a fit. */
public final class FitJob {
  /** The name of the JSON summary in a fit's folder. */
  public static final String SUMMARY_FILE = "summary.json";

  private static final double TOLERATED_FORCE_ERROR = 0.01;

  /**
   * A fit in the form that is written.
   *
   * @param saved its model and its tabulated bias
   * @param surface its free energy
   * @param outcome its summary and its files
   */
  public record Written(SavedFit saved, Surface surface, Outcome outcome) {}

  private FitJob() {}

  /** Solves a problem that is already set up. */
  public static Outcome run(EstimatedProblem estimate, FitSettings settings, Progress progress) {
    return written(Fitting.of(estimate, settings, progress), Map::of, Threads::ahead).outcome();
  }

  /**
   * Tabulates a fit's bias and sets up its files.
   *
   * @param checksums those of the inputs
   * @param schedule says when the report is drawn: ahead, or once it is wanted
   */
  public static Written written(
      FitResult fit,
      Supplier<Map<String, String>> checksums,
      UnaryOperator<Supplier<Chapter>> schedule) {
    Model model = fit.problem().model();
    Notes notes = new Notes(fit.caveats());
    EstimatedProblem estimate = fit.estimate().withNotes(notes);
    Supplier<double[]> energyErrors = Threads.ahead(new Reliability(estimate)::energyErrors);
    BiasTable table =
        BiasTable.of(
            model.grid(),
            fit.control().bias(),
            model.kt(),
            Walls.box(
                model.grid(),
                estimate.evidence() == null ? null : estimate.evidence().weights(),
                notes));
    if (table.forceError() > TOLERATED_FORCE_ERROR) {
      notes.warn(
          "Between the nodes of bias.grid, PLUMED's forces differ from the model's by up to "
              + Words.percent(table.forceError())
              + " of their range.");
    }
    ModelFile file = fit.file();
    RunDefinitions script = PlumedScript.of(estimate, file, table, fit.figures().biased().value());
    Summary summary =
        FitSummary.of(fit, table.lift()).put("plumed_input_complete", script.isComplete());
    Surface surface = Surface.of(model.landscape(), model.kt(), energyErrors.get(), model.grid());
    Supplier<Chapter> chapter =
        schedule.apply(
            () -> FitChapter.of(fit, estimate, energyErrors.get(), checksums.get()).drawn());
    Report report = Report.of(FitSummary.title(fit), summary, chapter);
    Outcome outcome =
        Outcome.of(
            summary,
            notes,
            (folder, force) -> {
              Outputs outputs =
                  new Outputs()
                      .add(
                          folder.resolve(ModelFile.BIAS_FILE),
                          out -> GridFile.write(out, false, table.table(), file.label() + ".bias"))
                      .add(folder.resolve(ModelFile.MODEL_FILE), file::write)
                      .add(folder.resolve(SUMMARY_FILE), out -> Json.write(out, summary.facts()));
              surface.addTo(outputs, folder.resolve("fes.dat"));
              script.addTo(outputs, folder);
              report.addTo(outputs, folder).writeFolder(folder, force);
            });
    return new Written(new SavedFit(file, table.table(), null), surface, outcome.with(report));
  }
}
