package org.optbias.internal.reweight;

import java.util.Arrays;
import java.util.List;
import org.optbias.internal.grid.Axis;

/** Where a run's trajectories began, which is where the user will start the next ones. */
public final class FirstFrames {
  private FirstFrames() {}

  /** The CVs in the first row of each trajectory, whether or not that row was skipped. */
  public static List<double[]> of(Reweighting run) {
    List<String> cvs = Axis.names(run.samples().axes());
    return run.walkers().stream()
        .map(walker -> walker.table().first())
        .filter(block -> cvs.stream().allMatch(block::has))
        .map(block -> cvs.stream().mapToDouble(cv -> block.column(cv)[0]).toArray())
        .filter(point -> Arrays.stream(point).allMatch(Double::isFinite))
        .toList();
  }
}
