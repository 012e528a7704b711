package org.optbias.internal.reweight;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.files.Folders;
import org.optbias.internal.hills.Replay;
import org.optbias.internal.hills.Timeline;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/** Gives several trajectories their relative weights. */
final class Pooling {
  /** Printed offsets that agree within this many kT come from one shared bias. */
  private static final double SHARED_OFFSET = 0.5;

  private Pooling() {}

  /** Whether the trajectories lay hills on different CVs, as the replicas of bias exchange do. */
  static boolean isBiasExchange(List<BiasColumns> walkers) {
    List<Set<List<String>>> cvs =
        walkers.stream()
            .map(
                own ->
                    own.walker().timelines().stream()
                        .map(line -> line.history().names())
                        .collect(Collectors.toSet()))
            .toList();
    return cvs.stream().filter(own -> !own.isEmpty()).distinct().count() > 1
        && walkers.stream().allMatch(own -> own.walker().logWeight() == null);
  }

  /** Replicas that differ in their force fields sample different free energies. */
  static void doubtHamiltonians(RunData run, List<Walker> walkers) {
    if (walkers.size() > 1) {
      run.descriptions()
          .ranWith(walkers.get(0).file(), "-hrex")
          .ifPresent(
              log ->
                  run.notes()
                      .doubt(
                          log
                              + " shows Hamiltonian replica exchange, yet the replicas are pooled"
                              + " as one system. Give only the replica with the unscaled force"
                              + " field."));
    }
  }

  /** Makes each replica a window whose bias is the mean over its kept rows. */
  static void averageBiases(
      List<BiasColumns> walkers, Skip skip, List<List<StaticBias>> windows, Notes notes) {
    for (int w = 0; w < walkers.size(); w++) {
      BiasColumns own = walkers.get(w);
      int[] firstRows = skip.firstRows(own.walker().table());
      for (GrowingBias bias : own.growing()) {
        Timeline timeline = bias.timeline();
        if (timeline == null || timeline.history().isParallel() || !own.quasiStatic().isEmpty()) {
          throw new InputException(
              own.walker().file()
                  + ": the trajectories are biased on different CVs, and WHAM needs the"
                  + " METAD hills of each; add its HILLS file, or give one run at a time");
        }
        int[] counts =
            IntStream.range(0, firstRows.length)
                .flatMap(b -> Arrays.stream(bias.counts().get(b)).skip(firstRows[b]))
                .toArray();
        windows
            .get(w)
            .add(
                new StaticBias(
                    timeline.history().names(), Replay.averaged(timeline.history(), counts)));
      }
    }
    notes.warn(
        "The trajectories are biased on different CVs, as in bias exchange. Each enters WHAM with"
            + " its bias averaged over the kept time, which holds only once the hills have filled"
            + " the basins.");
  }

  /** Rescales the weights in place, and returns the WHAM solution if static biases differ. */
  static @Nullable Wham pool(
      List<BiasColumns> walkers,
      List<Stretch> stretches,
      List<List<StaticBias>> windows,
      double kt,
      Notes notes) {
    if (walkers.size() == 1) {
      return null;
    }
    if (windows.stream().allMatch(List::isEmpty)) {
      int[] groups = groups(walkers, kt);
      long runs = Arrays.stream(groups).distinct().count();
      if (runs > 1) {
        normalise(stretches, groups);
      }
      notes.remark(
          walkers.size()
              + " trajectories are pooled"
              + (runs > 1
                  ? " as " + runs + " separate runs, each in proportion to its length."
                  : " with their weights as they are."));
      return null;
    }
    for (BiasColumns own : walkers) {
      for (StaticBias bias : windows.stream().flatMap(List::stream).toList()) {
        if (!own.walker().table().hasAll(bias.arguments())) {
          throw new InputException(
              own.walker().file()
                  + ": the trajectories have different biases, and WHAM must evaluate each on"
                  + " every file, but this one lacks "
                  + Words.list(bias.arguments())
                  + "; print every biased CV in every COLVAR, or give one run at a time");
        }
      }
    }
    normalise(stretches, IntStream.range(0, walkers.size()).toArray());
    Wham wham =
        new Wham(windows, stretches, walkers.stream().map(own -> own.walker().file()).toList(), kt);
    wham.apply(stretches);
    notes.remark(
        walkers.size() + " trajectories with different biases are combined by binless WHAM.");
    return wham;
  }

  /** For each trajectory, the first one whose weights are on the same scale. */
  private static int[] groups(List<BiasColumns> walkers, double kt) {
    int[] groups = new int[walkers.size()];
    for (int w = 0; w < groups.length; w++) {
      int leader = 0;
      while (leader < w && !sameScale(walkers.get(leader), walkers.get(w), kt)) {
        leader++;
      }
      groups[w] = leader == w ? w : groups[leader];
    }
    return groups;
  }

  private static boolean sameScale(BiasColumns first, BiasColumns second, double kt) {
    if (!first.changes() || !second.changes()) {
      return !first.changes()
          && !second.changes()
          && Objects.equals(first.walker().logWeight(), second.walker().logWeight());
    }
    Set<Path> hills = hillFiles(first);
    if (!hills.isEmpty() && !hillFiles(second).isEmpty()) {
      // Walkers share hills as they grow, but separate runs can share frozen ones.
      return hills.equals(hillFiles(second))
          && (laysHills(first) || (hasOnlyHills(first) && hasOnlyHills(second)));
    }
    if (first.growing().size() != second.growing().size()
        || !first.quasiStatic().equals(second.quasiStatic())) {
      return false;
    }
    Table a = first.walker().table();
    Table b = second.walker().table();
    double time = Math.min(a.endTime(), b.endTime());
    return Math.abs(offset(a, time) - offset(b, time)) < SHARED_OFFSET * kt
        || (first.growing().isEmpty()
            && Double.isNaN(offset(a, time))
            && Folders.of(a.file()).equals(Folders.of(b.file())));
  }

  private static boolean laysHills(BiasColumns own) {
    return own.walker().timelines().stream().anyMatch(line -> !line.isFrozen(own.walker().table()));
  }

  /** Whether all that changes in a trajectory's bias is in its hills. */
  private static boolean hasOnlyHills(BiasColumns own) {
    return own.quasiStatic().isEmpty()
        && own.growing().stream().allMatch(bias -> bias.timeline() != null);
  }

  private static Set<Path> hillFiles(BiasColumns own) {
    return own.walker().timelines().stream()
        .map(line -> line.history().hills().file())
        .collect(Collectors.toSet());
  }

  /** The printed offset near a time; NaN if there is none. */
  private static double offset(Table table, double time) {
    Block block =
        table.blocks().stream()
            .filter(part -> part.time()[0] <= time)
            .reduce((a, b) -> b)
            .orElse(table.first());
    int row = Math.min(block.rows() - 1, Math.abs(Arrays.binarySearch(block.time(), time) + 1));
    for (String label : BiasColumns.labels(block.fields())) {
      if (block.has(label + ".rct")) {
        return block.column(label + ".rct")[row];
      }
      if (block.has(label + ".rbias")) {
        return block.has(label + ".bias")
            ? block.column(label + ".bias")[row] - block.column(label + ".rbias")[row]
            : 0;
      }
    }
    return Double.NaN;
  }

  /** Shifts the log weights so that each group's mean weight is 1. */
  private static void normalise(List<Stretch> stretches, int[] groups) {
    for (int group : Arrays.stream(groups).distinct().toArray()) {
      List<Stretch> own =
          stretches.stream().filter(stretch -> groups[stretch.walker()] == group).toList();
      double[] totals =
          own.stream()
              .mapToDouble(
                  stretch ->
                      Fields.logSumExp(
                          Arrays.copyOfRange(stretch.logWeight(), stretch.from(), stretch.to())))
              .toArray();
      double mean =
          Fields.logSumExp(totals) - Math.log(own.stream().mapToDouble(Stretch::size).sum());
      for (Stretch stretch : own) {
        for (int row = stretch.from(); row < stretch.to(); row++) {
          stretch.logWeight()[row] -= mean;
        }
      }
    }
  }
}
