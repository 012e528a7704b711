package org.optbias.internal.reweight;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.support.Threads;

/** Points in CV space with log weights, in the order of their trajectories. */
public final class Samples {
  private final List<Axis> axes;
  private final List<Stretch> stretches;
  private final Clock clock;
  private final @Nullable Wham windows;
  private final long[] walkerSizes;
  private final long count;
  private final double largestLogWeight;
  private final double effectiveCount;
  private final double[][] ranges;

  /** What the order of the rows says about the dynamics. */
  public enum Clock {
    /** The rows have real times. */
    REAL,
    /** The table has no time. */
    MISSING,
    /** Replicas swap configurations, so consecutive rows need not be one trajectory. */
    EXCHANGED
  }

  /**
   * Samples from stretches that are sorted by walker. The windows tie the walkers' weights
   * together.
   */
  public Samples(List<Axis> axes, List<Stretch> stretches, Clock clock, @Nullable Wham windows) {
    this.axes = axes;
    this.stretches = stretches;
    this.clock = clock;
    this.windows = windows;
    walkerSizes = new long[stretches.stream().mapToInt(Stretch::walker).max().orElse(0) + 1];
    ranges = new double[axes.size()][];
    Arrays.setAll(ranges, d -> new double[] {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY});
    double[] logRange = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (Stretch stretch : stretches) {
      walkerSizes[stretch.walker()] += stretch.size();
      widen(logRange, stretch.logWeight(), stretch);
      for (int d = 0; d < ranges.length; d++) {
        widen(ranges[d], stretch.block().column(axes.get(d).name()), stretch);
      }
    }
    count = Arrays.stream(walkerSizes).sum();
    largestLogWeight = logRange[1];
    double sum = 0;
    double squares = 0;
    for (Stretch stretch : stretches) {
      for (int row = stretch.from(); row < stretch.to(); row++) {
        double weight = Math.exp(stretch.logWeight()[row] - largestLogWeight);
        sum += weight;
        squares += weight * weight;
      }
    }
    effectiveCount = sum * sum / squares;
  }

  private static void widen(double[] range, double[] column, Stretch stretch) {
    double low = range[0];
    double high = range[1];
    for (int row = stretch.from(); row < stretch.to(); row++) {
      low = column[row] < low ? column[row] : low;
      high = column[row] > high ? column[row] : high;
    }
    range[0] = low;
    range[1] = high;
  }

  public List<Axis> axes() {
    return axes;
  }

  public List<Stretch> stretches() {
    return stretches;
  }

  public Clock clock() {
    return clock;
  }

  /** The WHAM solution that weighs the walkers, if their static biases differ. */
  public Optional<Wham> windows() {
    return Optional.ofNullable(windows);
  }

  public long count() {
    return count;
  }

  /** Kish's effective number of samples, which ignores correlation in time. */
  public double effectiveCount() {
    return effectiveCount;
  }

  /** The lowest and the highest value of a CV. */
  public double[] range(int d) {
    return ranges[d].clone();
  }

  /** The opening share of every walker's samples. */
  public Samples opening(double share) {
    List<Stretch> kept = new ArrayList<>();
    long[] left = Arrays.stream(walkerSizes).map(size -> (long) Math.ceil(share * size)).toArray();
    for (Stretch stretch : stretches) {
      int size = (int) Math.min(stretch.size(), left[stretch.walker()]);
      left[stretch.walker()] -= size;
      if (size > 0) {
        kept.add(
            new Stretch(
                stretch.walker(),
                stretch.block(),
                stretch.logWeight(),
                stretch.bias(),
                stretch.from(),
                stretch.from() + size));
      }
    }
    return new Samples(axes, kept, clock, windows);
  }

  /** A cursor before the first sample. */
  public Cursor cursor() {
    return new Cursor(1);
  }

  /** A cursor that visits evenly spaced samples, at most about that many. */
  public Cursor cursor(int most) {
    return new Cursor((int) (1 + (count - 1) / most));
  }

  /** Walks through the samples. */
  public final class Cursor {
    private final int stride;
    private final double[] point = new double[axes.size()];
    private double[][] columns = new double[0][];
    private double[] logWeights = new double[0];
    private int index = -1;
    private int row = -1;
    private int end;
    private long before;
    private double perRow;

    private Cursor(int stride) {
      this.stride = stride;
      row = -stride;
    }

    /** Moves to the next sample; false if there is none. */
    public boolean next() {
      row += stride;
      while (row >= end) {
        if (index + 1 == stretches.size()) {
          return false;
        }
        Threads.stopIfCancelled();
        Stretch next = stretches.get(++index);
        boolean sameWalker = index > 0 && stretches.get(index - 1).walker() == next.walker();
        before = (sameWalker ? before + end : 0) - next.from();
        row += next.from() - end;
        end = next.to();
        perRow = 1.0 / walkerSizes[next.walker()];
        columns = next.block().columns(Axis.names(axes));
        logWeights = next.logWeight();
      }
      for (int d = 0; d < point.length; d++) {
        point[d] = columns[d][row];
      }
      return true;
    }

    /** The sample's CVs, in an array that the next move overwrites. */
    public double[] point() {
      return point;
    }

    /** The log weight, relative to the largest. */
    public double logWeight() {
      return logWeights[row] - largestLogWeight;
    }

    /** Which of that many equal slices of its walker's time the sample is in. */
    public int slice(int slices) {
      return (int) ((before + row + 0.5) * perRow * slices);
    }

    public Stretch stretch() {
      return stretches.get(index);
    }

    public int row() {
      return row;
    }
  }
}
