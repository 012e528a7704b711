package org.optbias.internal.live.state;

import java.util.Arrays;

/**
 * One walker's exploring samples, as far as memory holds them. Rows are only appended, so a {@link
 * #view} stays valid while more arrive.
 */
public final class ExploringSamples {
  /**
   * The rows up to one moment. The arrays may be longer than the size.
   *
   * @param time each row's time
   * @param cvs one array for each CV
   * @param plans the number of the plan that acted
   * @param broken whether a row does not continue the one before
   * @param size the number of rows
   */
  public record View(double[] time, double[][] cvs, int[] plans, boolean[] broken, int size) {
    /** Copies a row's CVs into an array, and returns that. */
    public double[] point(int row, double[] point) {
      for (int d = 0; d < point.length; d++) {
        point[d] = cvs[d][row];
      }
      return point;
    }
  }

  private View rows;
  private int size;
  private long offered;
  private boolean gap;

  ExploringSamples(int cvs) {
    rows = new View(new double[0], new double[cvs][0], new int[0], new boolean[0], 0);
  }

  /** Keeps one sample in every stride, and says whether it was this one. */
  boolean offer(double time, double[] point, int plan, boolean broken, long stride) {
    gap |= broken;
    if (offered++ % stride != 0) {
      return false;
    }
    if (size == rows.time().length) {
      rows = copy(16 + size + size / 2);
    }
    rows.time()[size] = time;
    for (int d = 0; d < point.length; d++) {
      rows.cvs()[d][size] = point[d];
    }
    rows.plans()[size] = plan;
    rows.broken()[size++] = gap;
    gap = false;
    return true;
  }

  private View copy(int capacity) {
    return new View(
        Arrays.copyOf(rows.time(), capacity),
        Arrays.stream(rows.cvs())
            .map(column -> Arrays.copyOf(column, capacity))
            .toArray(double[][]::new),
        Arrays.copyOf(rows.plans(), capacity),
        Arrays.copyOf(rows.broken(), capacity),
        0);
  }

  /** Drops every second row, for a stride that has doubled, and returns how many are left. */
  int halve() {
    View all = rows;
    gap |= size > 0 && size % 2 == 0 && all.broken()[size - 1];
    size = (size + 1) / 2;
    rows = copy(size);
    for (int row = 1; row < size; row++) {
      rows.time()[row] = all.time()[2 * row];
      for (int d = 0; d < all.cvs().length; d++) {
        rows.cvs()[d][row] = all.cvs()[d][2 * row];
      }
      rows.plans()[row] = all.plans()[2 * row];
      rows.broken()[row] = all.broken()[2 * row] || all.broken()[2 * row - 1];
    }
    return size;
  }

  View view() {
    return new View(rows.time(), rows.cvs(), rows.plans(), rows.broken(), size);
  }
}
