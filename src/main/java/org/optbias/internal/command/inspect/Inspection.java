package org.optbias.internal.command.inspect;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.hills.Hills;
import org.optbias.internal.hills.OpesState;
import org.optbias.internal.hills.Tempering;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.read.FileKind;
import org.optbias.internal.reweight.CvChoice;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.RunData;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Walker;
import org.optbias.internal.sampling.Equilibrium;
import org.optbias.internal.support.Caveats;
import org.optbias.internal.support.Notes;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/**
 * What a run's files hold.
 *
 * @param files the files of each kind that was found
 * @param conditions the units and the temperature
 * @param biases the biases that hills make up
 * @param kernels the KERNELS and STATE files of OPES
 * @param trajectories the distinct trajectories
 * @param cvs the columns that can be CVs
 * @param weights what the reweighting leaves; null if it fails or there are no samples
 * @param caveats what is odd, which includes why the reweighting fails
 */
public record Inspection(
    Map<FileKind, List<Path>> files,
    Conditions conditions,
    List<HillsBias> biases,
    List<Kernels> kernels,
    List<Trajectory> trajectories,
    List<Cv> cvs,
    @Nullable Weights weights,
    Caveats caveats) {

  /**
   * The hills of one METAD or PBMETAD.
   *
   * @param pace the time between a walker's hills
   * @param low the lower end of INTERVAL; minus infinity without one
   * @param sharedByFile whether the walkers have a file each, rather than one through MPI
   * @param impliedKt the thermal energy that the heights imply; NaN if they imply none
   */
  public record HillsBias(
      List<Path> files,
      List<String> cvs,
      int count,
      double pace,
      double biasFactor,
      boolean parallel,
      boolean adaptive,
      double low,
      double high,
      int walkers,
      boolean sharedByFile,
      double impliedKt) {}

  /** The kernels in one file from OPES, which is a state if they are merged. */
  public record Kernels(boolean state, long count, List<String> cvs) {}

  /** One trajectory. Unless it is timed, its start and end count rows. */
  public record Trajectory(
      Path file,
      long rows,
      boolean timed,
      double start,
      double end,
      List<String> biasColumns,
      List<Restart> restarts) {}

  /**
   * A place where the header comes again or time goes back.
   *
   * @param before the time of the row before it
   * @param newColumns the columns from there on; empty if they stay the same
   */
  public record Restart(double time, double before, List<String> newColumns) {}

  /** A CV with the range of its samples. */
  public record Cv(Axis axis, double lowest, double highest, boolean biased) {}

  /** The number of samples that are used, and the number of equal weights that is as good. */
  public record Weights(long samples, double effectiveSamples) {}

  /** Reads a run, and tries the reweighting to find what is odd. */
  public static Inspection of(RunSettings settings) {
    RunData run = new RunData(settings, new Notes());
    Map<FileKind, List<Path>> files = new EnumMap<>(FileKind.class);
    for (FileKind kind : FileKind.values()) {
      files.put(kind, run.files().of(kind));
    }
    files.values().removeIf(List::isEmpty);
    List<Walker> walkers = run.hasSamples() ? run.walkers(name -> true) : List.of();
    return new Inspection(
        Collections.unmodifiableMap(files),
        run.conditions(),
        run.histories().stream().map(Inspection::bias).toList(),
        run.opesTables().stream().map(Inspection::kernelsIn).toList(),
        walkers.stream().map(walker -> trajectory(walker.table())).toList(),
        walkers.stream()
            .flatMap(walker -> walker.cvColumns().stream())
            .distinct()
            .map(name -> cv(name, run, walkers))
            .toList(),
        walkers.isEmpty() ? null : tryWeights(run, walkers),
        run.notes().caveats());
  }

  /** The rows of all trajectories. */
  public long rows() {
    return trajectories.stream().mapToLong(Trajectory::rows).sum();
  }

  private static HillsBias bias(BiasHistory history) {
    Hills hills = history.hills();
    return new HillsBias(
        history.files(),
        history.names(),
        hills.size(),
        history.members().get(0).hills().pace(),
        hills.biasFactor()[0],
        history.isParallel(),
        hills.adaptive(),
        hills.low(),
        hills.high(),
        Math.max(history.members().size(), history.isFileShared() ? 1 : hills.hillsPerStep()),
        history.isFileShared(),
        history.isParallel() ? Double.NaN : Tempering.of(history).kt());
  }

  private static Kernels kernelsIn(Table table) {
    return new Kernels(
        OpesState.isState(table), table.rows(), HillsColumns.cvs(table.first().fields()));
  }

  private static Trajectory trajectory(Table table) {
    List<Restart> restarts = new ArrayList<>();
    for (int b = 1; b < table.blocks().size(); b++) {
      Block before = table.blocks().get(b - 1);
      Block block = table.blocks().get(b);
      restarts.add(
          new Restart(
              block.time()[0],
              before.time()[before.rows() - 1],
              block.fields().equals(before.fields()) ? List.of() : block.fields()));
    }
    return new Trajectory(
        table.file(),
        table.rows(),
        table.timed(),
        table.startTime(),
        table.endTime(),
        table.fields().stream().filter(name -> name.matches(".*\\.(r?bias|rct)")).toList(),
        List.copyOf(restarts));
  }

  private static Cv cv(String name, RunData run, List<Walker> walkers) {
    List<double[]> columns =
        walkers.stream()
            .flatMap(walker -> walker.table().blocks().stream())
            .filter(block -> block.has(name))
            .map(block -> block.column(name))
            .toList();
    return new Cv(
        run.axis(name),
        Fields.min(columns.stream().mapToDouble(Fields::min).toArray()),
        Fields.max(columns.stream().mapToDouble(Fields::max).toArray()),
        run.biasedCvs().contains(name));
  }

  private static @Nullable Weights tryWeights(RunData run, List<Walker> walkers) {
    try {
      Samples samples =
          Reweighting.of(run, walkers, CvChoice.all(run, walkers), Reweighting.Purpose.SURFACE)
              .samples();
      Equilibrium.doubtIfFew(samples, run.notes());
      return new Weights(samples.count(), samples.effectiveCount());
    } catch (InputException e) {
      run.notes().warn("The run cannot be reweighted as it is: " + e.getMessage() + ".");
      return null;
    }
  }
}
