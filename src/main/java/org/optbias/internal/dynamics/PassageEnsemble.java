package org.optbias.internal.dynamics;

import java.util.Arrays;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Threads;

/**
 * Simulated first passages from a problem's start.
 *
 * @param times the length of each trajectory
 * @param censored whether it reached the horizon before the target
 * @param steps the steps of all trajectories together
 */
public record PassageEnsemble(double[] times, boolean[] censored, long steps) {

  /** Some milliseconds of work, so that an interruption is seen at once. */
  private static final int STEPS_BETWEEN_LOOKS = 1 << 16;

  /** Runs trajectories on all threads until each has arrived or has reached the horizon. */
  public static PassageEnsemble run(
      Langevin dynamics, int count, double horizon, long seed, Progress progress) {
    Backlog backlog =
        new Backlog(dynamics, count, (long) Math.ceil(horizon / dynamics.step()), seed, progress);
    int threads =
        ForkJoinTask.inForkJoinPool()
            ? ForkJoinTask.getPool().getParallelism()
            : Runtime.getRuntime().availableProcessors();
    int lanes = Math.max(1, Math.min(Swarm.LANES, count / threads));
    IntStream.range(0, threads).parallel().forEach(thread -> backlog.work(lanes));
    double[] times =
        Fields.of(
            count,
            k ->
                backlog.arrived[k]
                    ? dynamics.arrivalTime(backlog.lengths[k])
                    : Double.POSITIVE_INFINITY);
    return new PassageEnsemble(
        Fields.of(count, k -> Math.min(times[k], horizon)),
        Fields.where(count, k -> times[k] > horizon),
        Arrays.stream(backlog.lengths).sum());
  }

  public FirstPassages statistics() {
    return new FirstPassages(times, censored);
  }

  /** The trajectories that are still to be run, from which each thread refills its swarm. */
  private static final class Backlog {
    private final Langevin dynamics;
    private final long longest;
    private final long seed;
    private final Progress progress;
    private final boolean[] open;
    private final long[] lengths;
    private final boolean[] arrived;
    private final AtomicInteger next = new AtomicInteger();

    Backlog(Langevin dynamics, int count, long longest, long seed, Progress progress) {
      this.dynamics = dynamics;
      this.longest = longest;
      this.seed = seed;
      this.progress = progress;
      open = dynamics.openCells(true);
      lengths = new long[count];
      arrived = new boolean[count];
    }

    void work(int lanes) {
      Swarm swarm = new Swarm(dynamics, true, open);
      int[] indices = new int[lanes];
      long[] ages = new long[lanes];
      while (true) {
        Threads.stopIfCancelled();
        for (int index; swarm.lanes() < lanes && (index = take()) >= 0; ) {
          indices[swarm.lanes()] = index;
          ages[swarm.lanes()] = 0;
          swarm.add(dynamics.problem().start(), Noise.stream(seed, index));
        }
        if (swarm.lanes() == 0) {
          return;
        }
        long allowed = STEPS_BETWEEN_LOOKS;
        for (int lane = 0; lane < swarm.lanes(); lane++) {
          allowed = Math.min(allowed, longest - ages[lane]);
        }
        int taken = swarm.advance((int) allowed);
        for (int lane = swarm.lanes() - 1; lane >= 0; lane--) {
          ages[lane] += taken;
          if (swarm.hasArrived(lane) || ages[lane] == longest) {
            lengths[indices[lane]] = ages[lane];
            arrived[indices[lane]] = swarm.hasArrived(lane);
            swarm.remove(lane);
            indices[lane] = indices[swarm.lanes()];
            ages[lane] = ages[swarm.lanes()];
          }
        }
      }
    }

    /** The number of the next trajectory; -1 if none is left. */
    private int take() {
      int index = next.getAndUpdate(taken -> Math.min(taken + 1, lengths.length));
      progress.report("simulating passages", (double) index / lengths.length);
      return index < lengths.length ? index : -1;
    }
  }
}
