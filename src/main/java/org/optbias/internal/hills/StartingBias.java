package org.optbias.internal.hills;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.format.plumed.HillsAction;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.RunFiles;
import org.optbias.internal.support.Notes;

/**
 * The bias that a run read with GRID_RFILE, less the hills in it that the HILLS file holds too. A
 * restart that appends to HILLS reads a grid of the earlier hills, and a run often writes its later
 * grids over the one that it read.
 */
public final class StartingBias {

  /** Spread over the file; a dozen points cannot all agree by chance. */
  private static final int PROBES = 12;

  /** Hills give their own grid back to within this share of its size, however coarse it is. */
  private static final double SAME_BIAS = 0.02;

  private StartingBias() {}

  /** The grid that an action reads for these CVs; empty if there is none, or it cannot be used. */
  public static Optional<Tabulated> read(
      HillsAction action, List<String> cvs, Path data, Notes notes) {
    try {
      return action
          .startFile(cvs, data, RunFiles.replica(data))
          .map(file -> GridFile.read(file, notes))
          .filter(table -> Axis.names(table.grid().axes()).equals(cvs));
    } catch (InputException e) {
      notes.warn(e.getMessage() + ". The starting bias of " + action.title() + " is left out.");
      return Optional.empty();
    }
  }

  /** The history with the bias that it started from, if that is more than its own hills. */
  static BiasHistory addTo(BiasHistory history, HillsAction action, Notes notes) {
    List<Tabulated> grids = new ArrayList<>();
    for (Kernels part : history.parts()) {
      read(action, part.hills().names(), part.hills().file(), notes).ifPresent(grids::add);
    }
    if (grids.size() < history.parts().size()
        || isSumOfHills(grids.get(0), history.parts().get(0))) {
      return history;
    }
    int[] starts = history.hills().starts();
    int all = history.hills().size();
    BiasHistory likely =
        startingAt(history, grids, action.overwritesStart() ? all : starts[starts.length - 1]);
    if (history.isParallel() || Tempering.of(likely).lawful()) {
      return likely;
    }
    return IntStream.of(0, all)
        .mapToObj(held -> startingAt(history, grids, held))
        .filter(other -> Tempering.of(other).lawful())
        .findFirst()
        .orElse(Tempering.of(history).lawful() ? history : likely);
  }

  /** Whether the grid is the sum of the first so many hills. */
  private static boolean isSumOfHills(Tabulated grid, Kernels kernels) {
    double[] errors = new double[kernels.size() + 1];
    for (int probe = 0; probe < PROBES; probe++) {
      double[] point = kernels.hills().centre(probe * kernels.hills().size() / PROBES);
      double gap = grid.evaluate(point, new double[point.length]);
      for (int term = 0; term <= kernels.size(); term++) {
        errors[term] += gap * gap;
        gap -= kernels.sum(point, term, Math.min(term + 1, kernels.size()));
      }
    }
    return Fields.min(errors) <= SAME_BIAS * SAME_BIAS * errors[0];
  }

  /** The history if the grids hold that many of its hills. */
  private static BiasHistory startingAt(BiasHistory history, List<Tabulated> grids, int held) {
    return history.withHills(
        p -> {
          Kernels part = history.parts().get(p);
          Tabulated grid = grids.get(p);
          KernelGrid sum =
              new KernelGrid(grid.grid(), part.weighted(term -> -1), true, hill -> false);
          IntStream.range(0, held < part.position().length ? part.position()[held] : part.size())
              .forEach(sum::add);
          Tabulated total = sum.table();
          Fields.add(total.values(), grid.values());
          for (int d = 0; d < grid.gradients().length; d++) {
            Fields.add(total.gradients()[d], grid.gradients()[d]);
          }
          return part.hills().startingFrom(total);
        });
  }
}
