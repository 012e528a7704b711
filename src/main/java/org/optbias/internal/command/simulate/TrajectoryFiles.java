package org.optbias.internal.command.simulate;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.dynamics.Langevin;
import org.optbias.internal.dynamics.PassageEnsemble;
import org.optbias.internal.dynamics.Trajectory;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.passage.BiasGrid;
import org.optbias.internal.passage.SimulateSettings;
import org.optbias.internal.passage.SimulationPlan;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.TableWriter;

/** The tables of a simulation. A trajectory is run again from its seed while it is written. */
final class TrajectoryFiles {
  private static final int ROWS_PER_PASSAGE = 100;
  private static final int LONG_ROWS = 100_000;
  private static final double MOST_ROWS = 1e8;

  private final ModelFile fit;
  private final @Nullable BiasGrid grid;
  private final Map<String, Supplier<Trajectory>> trajectories = new LinkedHashMap<>();

  TrajectoryFiles(SimulationPlan plan, Frames frames) {
    fit = plan.fit();
    grid = plan.grid();
    Langevin dynamics = plan.dynamics();
    SimulateSettings settings = plan.settings();
    double horizon = plan.horizon();
    Units units = fit.model().units();

    double duration = units.span(Setting.WRITE_LONG.toString(), frames.duration(), 0);
    double usual = Math.min(plan.exactTime(), horizon);
    double interval =
        units.span(Setting.STRIDE.toString(), frames.interval(), usual / ROWS_PER_PASSAGE);
    double longInterval =
        units.span(Setting.STRIDE.toString(), frames.interval(), duration / LONG_ROWS);
    int passages = Math.min(frames.passages(), settings.trajectories());
    double rows =
        passages * usual / Math.max(interval, dynamics.step())
            + duration / Math.max(longInterval, dynamics.step());
    if (rows > MOST_ROWS || duration / dynamics.step() > settings.mostSteps()) {
      throw new InputException(
          "the trajectories to write are beyond the limit of "
              + Words.number(MOST_ROWS)
              + " rows, or of "
              + Setting.MAX_STEPS
              + "; write fewer or shorter ones, or raise "
              + Setting.STRIDE);
    }
    IntStream.range(0, passages)
        .forEach(
            k ->
                trajectories.put(
                    Words.numbered("run-", k + 1, passages) + "/COLVAR",
                    () -> Trajectory.passage(dynamics, settings.seed(), k, interval, horizon)));
    if (duration > 0) {
      trajectories.put(
          "COLVAR", () -> Trajectory.unstopped(dynamics, settings.seed(), longInterval, duration));
    }
  }

  void addTo(Outputs outputs, Path folder, PassageEnsemble ensemble) {
    Map<String, double[]> times = new LinkedHashMap<>();
    times.put("time", ensemble.times());
    times.put("censored", Fields.of(ensemble.times().length, k -> ensemble.censored()[k] ? 1 : 0));
    trajectories.forEach(
        (name, trajectory) ->
            outputs.add(folder.resolve(name), out -> write(out, trajectory.get())));
    outputs.add(folder.resolve("passage-times.csv"), out -> TableWriter.write(out, true, times));
  }

  private void write(OutputStream out, Trajectory trajectory) throws IOException {
    List<Axis> axes = fit.model().grid().axes();
    List<String> fields = new ArrayList<>(List.of(Block.TIME));
    fields.addAll(Axis.names(axes));
    if (grid != null) {
      fields.add(grid.column());
    }
    TableWriter writer = new TableWriter(out, false, fields, TableWriter.periods(axes));
    ToDoubleFunction<double[]> bias = grid == null ? point -> 0 : grid.on(fit.model().grid());
    double[] row = new double[fields.size()];
    do {
      row[0] = trajectory.time();
      System.arraycopy(trajectory.point(), 0, row, 1, axes.size());
      if (grid != null) {
        row[row.length - 1] = bias.applyAsDouble(trajectory.point());
      }
      writer.row(row);
    } while (trajectory.next());
    writer.finish();
  }
}
