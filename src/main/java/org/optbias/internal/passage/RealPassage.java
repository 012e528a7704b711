package org.optbias.internal.passage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Region;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;

/**
 * One real trajectory, up to its first row in the target. Finding that needs no fit.
 *
 * @param file where it was read
 * @param start its first frame
 * @param time the time from there to the arrival, or to its last row
 * @param censored whether it ended without arriving
 * @param rows its rows up to then
 * @param interval the time between its first two rows; NaN if it has only one
 * @param fingerprint what tells it from other passages
 */
public record RealPassage(
    Path file,
    double[] start,
    double time,
    boolean censored,
    int rows,
    double interval,
    Fingerprint fingerprint) {

  /** Rounding beyond these is too fine to move a point out of the target. */
  private static final int MOST_DECIMALS = 8;

  /** A time is between two rows if it is this share of their interval from both. */
  private static final double OFF_ROW = 0.01;

  /** The passage of a run to a target in the named CVs. */
  public static RealPassage of(RealRun run, List<String> cvs, Region target) {
    double[] times = run.column(Block.TIME);
    double[][] columns = cvs.stream().map(run::column).toArray(double[][]::new);
    OptionalInt arrival =
        IntStream.range(0, times.length)
            .filter(
                row ->
                    Double.isFinite(Fields.sum(row(columns, row)))
                        && target.contains(row(columns, row)))
            .findFirst();
    int last = arrival.orElse(times.length - 1);
    return new RealPassage(
        run.file(),
        row(columns, 0),
        times[last] - times[0],
        arrival.isEmpty() && !endsOnTheEdge(columns, target),
        last + 1,
        last > 0 ? times[1] - times[0] : Double.NaN,
        Fingerprint.of(times, columns, last + 1));
  }

  /**
   * Whether it arrived between two of its regular rows, and so was watched more often than printed.
   */
  public boolean arrivedBetweenRows() {
    return !censored && Math.abs(Math.IEEEremainder(time / interval, 1)) > OFF_ROW;
  }

  /**
   * The passages without those that repeat another, of which a warning tells. The longer one stays.
   */
  public static List<RealPassage> withoutRepeats(List<RealPassage> passages, Notes notes) {
    Map<Long, List<RealPassage>> kept = new HashMap<>();
    Set<RealPassage> repeats = Collections.newSetFromMap(new IdentityHashMap<>());
    for (RealPassage passage :
        passages.stream().sorted(Comparator.comparingInt(one -> -one.rows)).toList()) {
      List<RealPassage> alike =
          kept.computeIfAbsent(passage.fingerprint.opening(), key -> new ArrayList<>());
      if (alike.stream()
          .anyMatch(longer -> passage.fingerprint.repeats(longer.fingerprint, passage.censored))) {
        repeats.add(passage);
      } else {
        alike.add(passage);
      }
    }
    if (!repeats.isEmpty()) {
      notes.warn(
          "These runs repeat others row for row and count once; give each run its own seed: "
              + Words.list(
                  passages.stream().filter(repeats::contains).map(RealPassage::file).toList())
              + ".");
    }
    return passages.stream().filter(passage -> !repeats.contains(passage)).toList();
  }

  private static double[] row(double[][] columns, int row) {
    return Fields.of(columns.length, d -> columns[d][row]);
  }

  /**
   * Whether the last row is in the target but for rounding, as when COMMITTOR stopped just inside.
   */
  private static boolean endsOnTheEdge(double[][] columns, Region target) {
    double[] point = row(columns, columns[0].length - 1);
    double[] slack = Fields.of(point.length, d -> rounding(columns[d]));
    return Double.isFinite(Fields.sum(point))
        && IntStream.range(0, 1 << point.length)
            .anyMatch(
                corner ->
                    target.contains(
                        Fields.of(
                            point.length,
                            d -> point[d] + (((corner >> d) & 1) == 0 ? -slack[d] : slack[d]))));
  }

  /** Half of the last printed digit, of three decimals or more. */
  private static double rounding(double[] column) {
    for (int decimals = 3; decimals <= MOST_DECIMALS; decimals++) {
      double scale = Math.pow(10, decimals);
      if (Arrays.stream(column).noneMatch(x -> Math.abs(x * scale - Math.rint(x * scale)) > 1e-4)) {
        return 0.5 / scale;
      }
    }
    return 0;
  }
}
