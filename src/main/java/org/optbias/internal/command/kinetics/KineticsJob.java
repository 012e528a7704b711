package org.optbias.internal.command.kinetics;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.command.fit.FitJob;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.EstimatedModel;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.frames.FrameSettings;
import org.optbias.internal.frames.TypicalFrames;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.kinetics.KineticsAnalysis;
import org.optbias.internal.kinetics.KineticsResult;
import org.optbias.internal.kinetics.PairChoice;
import org.optbias.internal.report.Checksums;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.report.Report;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** Finds a run's mechanism, and holds its summary and its files. */
public final class KineticsJob {
  static final String TRANSITIONS = "transitions.csv";

  private final KineticsResult result;
  private final FrameFiles frames;
  private final @Nullable CommittorFiles committor;

  /** The tables, under their file names. */
  private final Map<String, String> tables = new LinkedHashMap<>();

  private final Outcome outcome;

  private KineticsJob(
      KineticsResult result,
      RunSettings run,
      FrameSettings settings,
      Supplier<Map<String, String>> checksums) {
    this.result = result;
    Notes notes = new Notes(result.caveats());
    EstimatedProblem.Evidence evidence = result.estimate().evidence();
    frames =
        new FrameFiles(
            TypicalFrames.of(result, run, settings, notes),
            Axis.names(result.model().grid().axes()),
            evidence == null ? 0 : evidence.weights().walkers().size());
    committor = result.chosen().map(route -> new CommittorFiles(result, route, notes)).orElse(null);
    KineticsTables csv = new KineticsTables(result);
    tables.put("basins.csv", csv.basins());
    tables.put(TRANSITIONS, csv.transitions());
    result.chosen().ifPresent(route -> tables.put("path.csv", csv.path(route.path())));
    result.chosen().ifPresent(route -> tables.put("paths.csv", csv.paths()));
    Summary summary =
        new KineticsSummary(result)
            .summary()
            .put("frames", frames.facts())
            .put("plumed_input_complete", committor != null && committor.isComplete());
    Report report =
        Report.of(
            KineticsSummary.TITLE,
            summary,
            () -> new KineticsChapter(result).chapter(notes, checksums.get()));
    outcome =
        Outcome.of(
                summary,
                notes,
                (folder, force) -> {
                  ModelFile.checkApart(folder);
                  report.addTo(outputs(folder, summary), folder).writeFolder(folder, force);
                })
            .with(report);
  }

  /** Estimates a model and finds its mechanism. */
  public static KineticsJob run(
      RunSettings run, FitSettings model, PairChoice choice, FrameSettings frames) {
    Supplier<Map<String, String>> checksums = Checksums.ahead(run);
    KineticsResult result =
        KineticsAnalysis.of(EstimatedModel.of(run, model), choice, run.progress());
    run.progress().stage("picking the frames", 1);
    return new KineticsJob(result, run, frames, checksums);
  }

  private Outputs outputs(Path folder, Summary summary) {
    Outputs outputs =
        new Outputs()
            .add(folder.resolve(FitJob.SUMMARY_FILE), out -> Json.write(out, summary.facts()));
    tables.forEach((name, text) -> outputs.add(folder.resolve(name), Outputs.Content.of(text)));
    if (committor != null) {
      committor.addTo(outputs, folder);
    }
    frames.addTo(outputs, folder);
    return outputs;
  }

  public KineticsResult result() {
    return result;
  }

  public Outcome outcome() {
    return outcome;
  }

  /** The chosen pair's committor as it is written. */
  public Optional<Tabulated> committor() {
    return Optional.ofNullable(committor).map(CommittorFiles::table);
  }

  /** What is written to a folder, and how to get at the frames from there. */
  public String describeFiles(Path folder) {
    List<String> names = new ArrayList<>(List.of(Report.FILE, FitJob.SUMMARY_FILE));
    names.addAll(tables.keySet());
    names.addAll(committor == null ? List.of() : List.of(CommittorFiles.GRID, "plumed.dat"));
    names.addAll(frames.names());
    return "Wrote to " + folder + ": " + Words.list(names) + "." + frames.advice(folder);
  }
}
