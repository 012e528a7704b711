package org.optbias.internal.reweight;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.support.Threads;
import org.optbias.internal.table.Block;

/** Points in CV space with log weights, in the order of their trajectories. */
public final class Samples {
  private final List<Axis> axes;
  private final List<Stretch> stretches;
  private final Clock clock;
  private final @Nullable Wham windows;
  private final @Nullable Response response;
  private final long[] walkerSizes;
  private final long count;
  private final double largestLogWeight;
  private final double effectiveCount;
  private final double[][] ranges;

  /** How weights that were fitted to the samples depend on them. */
  @FunctionalInterface
  public interface Response {
    /** For each block of time, the change of a row's log weight if it were drawn once more. */
    double[] at(Stretch stretch, int row);
  }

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
    this(axes, stretches, clock, windows, null);
  }

  private Samples(
      List<Axis> axes,
      List<Stretch> stretches,
      Clock clock,
      @Nullable Wham windows,
      @Nullable Response response) {
    this.response = response;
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

  /** How the weights depend on the samples, if they were fitted to them. */
  public Optional<Response> response() {
    return Optional.ofNullable(response);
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

  /** Whether every sample has a number for every CV, as those of its own axes always do. */
  public boolean isFinite() {
    return stretches.stream()
        .allMatch(
            stretch ->
                Arrays.stream(stretch.block().columns(Axis.names(axes)))
                    .allMatch(
                        column ->
                            Arrays.stream(column, stretch.from(), stretch.to())
                                .allMatch(Double::isFinite)));
  }

  /** The same rows as points in other CVs, which all their blocks must have. */
  public Samples on(List<Axis> others) {
    return others.equals(axes) ? this : new Samples(others, stretches, clock, windows, response);
  }

  /** The same rows with other log weights for each block, and the response of those. */
  public Samples weighted(Map<Block, double[]> logWeights, @Nullable Response fitted) {
    List<Stretch> others =
        stretches.stream()
            .map(
                own ->
                    new Stretch(
                        own.walker(),
                        own.block(),
                        requireNonNull(logWeights.get(own.block())),
                        own.bias(),
                        own.from(),
                        own.to()))
            .toList();
    return new Samples(axes, others, clock, windows, fitted);
  }

  /** Every walker's samples from one share of them to another. */
  public Samples between(double start, double end) {
    List<Stretch> kept = new ArrayList<>();
    long[] before = new long[walkerSizes.length];
    for (Stretch own : stretches) {
      long size = walkerSizes[own.walker()];
      long from = Math.max(0, (long) (start * size) - before[own.walker()]);
      long to = Math.min(own.size(), (long) Math.ceil(end * size) - before[own.walker()]);
      before[own.walker()] += own.size();
      if (from < to) {
        kept.add(
            new Stretch(
                own.walker(),
                own.block(),
                own.logWeight(),
                own.bias(),
                own.from() + (int) from,
                own.from() + (int) to));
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
