package org.optbias.internal.hills;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableWriter;

/** Lines up the rows of a COLVAR with the hills that one walker wrote, across restarts. */
public final class Timeline {
  /** Hills were laid along a trajectory if more than this share of them lie on it. */
  public static final double LAID_HERE = 0.7;

  /** A restart skips one hill, so only a wait of more paces than this means lost ones. */
  private static final double GAP = 3.5;

  /** These give the share of matches to a few percent. */
  private static final int PROBES = 200;

  /** One or two could match by chance, as at a shared first frame. */
  private static final int FEWEST_PROBES = 3;

  /** A frozen bias is looked for at the ends of this many of the last parts. */
  private static final int MOST_PARTS = 8;

  /** A hill lies on the trajectory if a row of its time is within this share of its width. */
  private static final double ON_TRAJECTORY = 0.1;

  private final BiasHistory history;
  private final BiasHistory.Member member;
  private final Hills hills;
  private final double[] time;
  private final double pace;

  /** The first hill of each span in which time never goes back, and the number of hills. */
  private final int[] epochs;

  /** For each block in which the bias stood still, the number of terms that acted. */
  private final Map<Integer, Integer> frozen;

  /** The timeline of one member of a history. */
  public Timeline(BiasHistory history, BiasHistory.Member member) {
    this(history, member, Map.of());
  }

  private Timeline(BiasHistory history, BiasHistory.Member member, Map<Integer, Integer> frozen) {
    this.frozen = frozen;
    this.history = history;
    this.member = member;
    hills = member.hills();
    time = hills.time();
    pace = hills.pace();
    IntStream starts = Arrays.stream(hills.starts()).filter(i -> i == 0 || time[i] <= time[i - 1]);
    epochs = IntStream.concat(starts, IntStream.of(time.length)).toArray();
  }

  public BiasHistory history() {
    return history;
  }

  /** The timeline, frozen nowhere, of another reading of the same hills. */
  public Timeline in(BiasHistory other) {
    return new Timeline(other, member);
  }

  /** The same timeline with a fixed number of terms in some blocks, given by their indices. */
  public Timeline frozenAt(Map<Integer, Integer> counts) {
    return new Timeline(history, member, Map.copyOf(counts));
  }

  /** The number of terms at the end of each of the last parts, which a restart can freeze. */
  public int[] partEnds() {
    int[] starts = hills.starts();
    return IntStream.concat(
            IntStream.of(history.size()),
            IntStream.range(Math.max(1, starts.length - MOST_PARTS), starts.length)
                .map(part -> history.after(member, starts[part] - 1)))
        .toArray();
  }

  /** Whether the bias stood still throughout a block of the table. */
  public boolean isFrozen(int block) {
    return frozen.containsKey(block);
  }

  /** Whether the bias stood still throughout the table. */
  public boolean isFrozen(Table table) {
    return frozen.size() == table.blocks().size();
  }

  /** The walker's own file. */
  public Path file() {
    return hills.file();
  }

  /** The first span after a time in which several hills are missing; empty if there is none. */
  public double[] firstGap(double from) {
    for (int hill = 0; hill < time.length && pace > 0; hill++) {
      double before = hill == 0 ? from : Math.max(from, time[hill - 1]);
      if (time[hill] - before > GAP * pace) {
        return new double[] {before, time[hill]};
      }
    }
    return new double[0];
  }

  /** The time of the walker's last hill. */
  public double lastTime() {
    return time[time.length - 1];
  }

  /** The time at which its next hill was due. */
  public double end() {
    return lastTime() + pace;
  }

  /** COLVAR rounds time to six decimals, or to single precision in the engine; HILLS does not. */
  private double slack(double t) {
    return Math.min(1e-6 + 2e-7 * Math.abs(t), pace > 0 ? 0.02 * pace : 1e-6);
  }

  /** The share of depositions that lie on the table's trajectory; NaN if it cannot be told. */
  public double agreement(Table table) {
    double best = Double.NaN;
    for (Block block : table.blocks().subList(0, Math.min(table.blocks().size(), 20))) {
      for (int epoch = 0; epoch + 1 < epochs.length && !(best == 1); epoch++) {
        double share = agreement(block, epoch);
        best = Double.isNaN(best) || share > best ? share : best;
      }
    }
    return best;
  }

  private double agreement(Block block, int epoch) {
    if (!block.columns().keySet().containsAll(hills.names())) {
      return Double.NaN;
    }
    double[][] cvs = block.columns(hills.names());
    double[] rowTime = block.time();
    int probes = 0;
    int matches = 0;
    int row = 0;
    while (row < block.rows() && probes < PROBES) {
      double t = rowTime[row];
      int hill = firstFrom(epoch, t - slack(t));
      boolean laid = false;
      boolean match = false;
      for (; hill < epochs[epoch + 1] && time[hill] <= t + slack(t); hill++) {
        laid = true;
        match |= isAt(hill, cvs, row);
      }
      probes += laid ? 1 : 0;
      matches += match ? 1 : 0;
      row =
          hill == epochs[epoch + 1]
              ? block.rows()
              : row + 1 + (laid ? block.rows() / (2 * PROBES) : 0);
    }
    return probes < FEWEST_PROBES ? Double.NaN : (double) matches / probes;
  }

  private boolean isAt(int hill, double[][] cvs, int row) {
    for (int d = 0; d < cvs.length; d++) {
      double distance = hills.axes().get(d).difference(hills.centres()[d][hill], cvs[d][row]);
      if (!(Math.abs(distance) <= ON_TRAJECTORY * hills.spread(hill, d))) {
        return false;
      }
    }
    return true;
  }

  /** For each block and row, the number of the history's terms that the row felt. */
  public List<int[]> counts(Table table) {
    List<int[]> counts = new ArrayList<>();
    int epoch = -1;
    for (Block block : table.blocks()) {
      Integer count = frozen.get(counts.size());
      if (count != null) {
        counts.add(IntStream.range(0, block.rows()).map(row -> count).toArray());
        continue;
      }
      epoch = epochOf(block, epoch);
      counts.add(counts(block, epoch, !counts.isEmpty()));
    }
    return counts;
  }

  /** The span whose hills lie on the block, or else the next that starts when the block does. */
  private int epochOf(Block block, int previous) {
    int best = Math.max(previous, 0);
    double bestScore = 0;
    double start = block.time()[0];
    for (int epoch = best;
        epochs.length > 2 && epoch + 1 < epochs.length && bestScore < 1.4;
        epoch++) {
      double first = time[epochs[epoch]];
      boolean startsHere =
          epoch > previous && first > start - slack(start) && first <= start + 1.01 * pace;
      double share = agreement(block, epoch);
      double score = (Double.isNaN(share) ? 0.5 : share) + (startsHere ? 0.45 : 0);
      if (score > bestScore) {
        best = epoch;
        bestScore = score;
      }
    }
    return best;
  }

  private int[] counts(Block block, int chosen, boolean restart) {
    double[] rowTime = block.time();
    int[] counts = new int[block.rows()];
    int epoch = chosen;
    // A COLVAR from which someone cut the overlap runs through several spans.
    while (epoch > 0 && rowTime[0] < time[epochs[epoch]] - 2 * pace) {
      epoch--;
    }
    for (int row = 0; row < counts.length; row++) {
      double t = rowTime[row];
      if (epoch < chosen ? t >= time[epochs[epoch + 1]] - pace : leaves(epoch, rowTime[0], t)) {
        epoch++;
      }
      // A restart loads the whole file, so its first row feels a hill stamped with its own time.
      boolean loaded = restart && row == 0 && time[epochs[epoch]] < t - slack(t);
      int next = firstFrom(epoch, loaded ? t + slack(t) : t - slack(t));
      boolean laidByLaterPart =
          next == epochs[epoch + 1]
              || (next > epochs[epoch]
                  && time[next - 1] > rowTime[0] + slack(t)
                  && Arrays.binarySearch(hills.starts(), next) >= 0);
      int count = laidByLaterPart ? history.after(member, next - 1) : history.before(member, next);
      counts[row] = row > 0 ? Math.max(count, counts[row - 1]) : count;
    }
    return counts;
  }

  private boolean leaves(int epoch, double blockStart, double t) {
    return epoch + 2 < epochs.length
        && t > time[epochs[epoch + 1] - 1] + 2 * pace
        && time[epochs[epoch + 1]] > blockStart + 2 * pace;
  }

  /** The first hill of a span that is not earlier than t, or the span's end. */
  private int firstFrom(int epoch, double t) {
    int low = epochs[epoch];
    int high = epochs[epoch + 1];
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (time[middle] < t) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The hill centres as trajectories, one for each walker that wrote to the file. */
  public List<Table> centres() {
    int walkers = hills.hillsPerStep();
    List<Table> tables = new ArrayList<>();
    for (int walker = 0; walker < walkers; walker++) {
      List<Block> blocks = new ArrayList<>();
      for (int part = 0; part < hills.starts().length; part++) {
        int end = part + 1 < hills.starts().length ? hills.starts()[part + 1] : hills.size();
        int[] own = ownHills(hills.starts()[part], end, walker, walkers);
        if (own.length > 0) {
          blocks.add(block(own));
        }
      }
      tables.add(new Table(hills.file(), blocks, true));
    }
    return tables;
  }

  private int[] ownHills(int from, int to, int walker, int walkers) {
    IntStream.Builder own = IntStream.builder();
    int rank = 0;
    for (int hill = from; hill < to; hill++) {
      rank = hill > from && time[hill] == time[hill - 1] ? rank + 1 : 0;
      if (rank % walkers == walker) {
        own.add(hill);
      }
    }
    return own.build().toArray();
  }

  private Block block(int[] own) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    columns.put(Block.TIME, Fields.of(own.length, i -> time[own[i]]));
    for (Kernels part : history.parts()) {
      for (int d = 0; d < part.hills().axes().size(); d++) {
        double[] centres = part.hills().centres()[d];
        columns.put(
            part.hills().names().get(d),
            Fields.of(own.length, i -> centres[member.place()[own[i]]]));
      }
    }
    return new Block(
        0, List.copyOf(columns.keySet()), TableWriter.periods(history.axes()), columns, own.length);
  }
}
