package org.optbias.internal.command.simulate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.passage.BiasGrid;
import org.optbias.internal.passage.GivenFit;
import org.optbias.internal.passage.ModelPassages;
import org.optbias.internal.passage.SimulateSettings;
import org.optbias.internal.passage.SimulationPlan;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.report.SimulationView;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Summary;

/**
 * A finished simulation.
 *
 * @param result what it found
 * @param outcome its summary, its files and its part of the report
 */
public record SimulateJob(ModelPassages result, Outcome outcome) {

  /**
   * The bias to run under.
   *
   * @param grid a grid in place of the fit's own
   * @param none whether to run without any
   */
  public record Bias(@Nullable Path grid, boolean none) {}

  /** Simulates. */
  public static SimulateJob run(
      GivenFit fit, Bias bias, SimulateSettings settings, Frames frames, Progress progress) {
    Notes notes = fit.file().notes();
    boolean own = !bias.none() && bias.grid() == null;
    BiasGrid grid =
        bias.grid() != null
            ? BiasGrid.read(bias.grid(), notes)
            : own ? fit.bias().apply(notes) : null;
    SimulationPlan plan = SimulationPlan.of(fit.file(), grid, settings, notes);
    TrajectoryFiles trajectories = new TrajectoryFiles(plan, frames);
    ModelPassages result = ModelPassages.of(plan, own, notes, progress);
    Summary summary = SimulationView.summary(result);
    List<Path> read = new ArrayList<>();
    Optional.ofNullable(fit.folder())
        .ifPresent(folder -> read.add(folder.resolve(ModelFile.MODEL_FILE)));
    Optional.ofNullable(grid).map(BiasGrid::file).ifPresent(read::add);
    Outcome outcome =
        Outcome.of(
            summary,
            notes,
            (folder, force) -> {
              ModelFile.checkApart(folder);
              Outputs outputs =
                  new Outputs()
                      .add(folder.resolve("summary.json"), out -> Json.write(out, summary.facts()));
              if (result.simulated()) {
                trajectories.addTo(outputs, folder, result.ensemble());
              }
              outputs.writeFolder(folder, force);
            });
    return new SimulateJob(
        result, outcome.with(() -> SimulationView.chapter(result, own, notes.warnings(), read)));
  }
}
