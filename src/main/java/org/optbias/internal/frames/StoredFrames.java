package org.optbias.internal.frames;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.optbias.internal.format.gromacs.TrajectoryHeaders;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Words;

/** The frames of a trajectory on disk, in one file or several parts, on the clock of its rows. */
final class StoredFrames implements FrameClock {
  /** No MD step is longer, in ps; a file with longer ones counts its frames as steps. */
  private static final double LONGEST_STEP = 0.05;

  /** A time step is typed with few digits, which single precision then blurs. */
  private static final int STEP_DIGITS = 5;

  private final List<Path> files;

  /** The frames that no later one replaces, with rising times. */
  private final double[] times;

  private final int[] parts;
  private final int[] numbers;

  /** Reads the parts, in order, given the rows' unit of time in ps. */
  StoredFrames(List<Path> files, Rows rows, double unit) {
    this.files = files;
    List<TrajectoryHeaders> headers = files.stream().map(TrajectoryHeaders::read).toList();
    double[] stated =
        headers.stream().flatMapToDouble(part -> Arrays.stream(part.times())).toArray();
    double[] steps =
        headers.stream().flatMapToDouble(part -> Arrays.stream(part.steps())).toArray();
    double[] all = clock(stated, steps, rows, unit);
    boolean[] lasting = new boolean[all.length];
    double end = Double.POSITIVE_INFINITY;
    for (int k = all.length - 1; k >= 0; k--) {
      lasting[k] = all[k] < end;
      end = Math.min(end, all[k]);
    }
    int[] kept = Fields.members(lasting);
    int[] part =
        IntStream.range(0, files.size())
            .flatMap(p -> Arrays.stream(headers.get(p).times()).mapToInt(time -> p))
            .toArray();
    int[] number =
        headers.stream().flatMapToInt(one -> IntStream.range(0, one.times().length)).toArray();
    times = Fields.of(kept.length, k -> all[kept[k]]);
    parts = Arrays.stream(kept).map(k -> part[k]).toArray();
    numbers = Arrays.stream(kept).map(k -> number[k]).toArray();
  }

  /**
   * Each frame's time as the rows count it. PLUMED's time is the step times the time step, without
   * tinit, while a tool that read the trajectory took the stated time. The one that spans the rows
   * better is theirs. Rows without times can only be one for each frame.
   */
  private static double[] clock(double[] stated, double[] steps, Rows rows, double unit) {
    int n = stated.length;
    if (!rows.timed()) {
      return n == rows.count()
          ? Fields.of(n, k -> rows.start() + k * rows.spacing())
          : new double[0];
    }
    double[] plain = Fields.scaled(stated, 1 / unit);
    double step = n < 2 ? Double.NaN : (stated[n - 1] - stated[0]) / (steps[n - 1] - steps[0]);
    if (!(step > 0 && step <= LONGEST_STEP)
        || IntStream.range(0, n)
            .anyMatch(
                k ->
                    Math.abs(stated[0] + step * (steps[k] - steps[0]) - stated[k])
                        > step / 2 + 4 * Math.ulp((float) stated[n - 1]))) {
      return plain;
    }
    double typed = Double.parseDouble(Words.number(step, STEP_DIGITS));
    boolean blurred =
        Math.abs(typed - step) * (steps[n - 1] - steps[0]) <= 2 * Math.ulp((float) stated[n - 1]);
    double[] counted = Fields.scaled(steps, (blurred ? typed : step) / unit);
    return mismatch(counted, rows)
            <= mismatch(plain, rows) + rows.spacing() + (counted[1] - counted[0])
        ? counted
        : plain;
  }

  private static double mismatch(double[] times, Rows rows) {
    return times.length == 0
        ? Double.POSITIVE_INFINITY
        : Math.abs(times[0] - rows.start()) + Math.abs(times[times.length - 1] - rows.end());
  }

  /** How far its end is from that of the rows, as a share of their span. */
  double gap(Rows rows) {
    return times.length == 0
        ? Double.POSITIVE_INFINITY
        : Math.abs(times[times.length - 1] - rows.end()) / (rows.end() - rows.start());
  }

  /** The first part. */
  Path file() {
    return files.get(0);
  }

  @Override
  public Optional<Place> at(double time, double rounding) {
    int found = Arrays.binarySearch(times, time - rounding);
    int k = found >= 0 ? found : -found - 1;
    while (k + 1 < times.length && Math.abs(times[k + 1] - time) < Math.abs(times[k] - time)) {
      k++;
    }
    return k < times.length && times[k] <= time + rounding
        ? Optional.of(new Place(files.get(parts[k]), numbers[k]))
        : Optional.empty();
  }
}
