package org.optbias.internal.sampling;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.optbias.internal.files.Folders;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.hills.Timeline;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.Stretch;
import org.optbias.internal.reweight.Walker;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/** The order in which a run's trajectories visit the nodes of a grid, in the part left out too. */
final class Visits {
  /** A visit to a basin lasts for many rows of a run that has more than this. */
  private static final int MOST_ROWS = 2_000_000;

  private final Grid grid;
  private final int stride;
  private final List<Trajectory> trajectories = new ArrayList<>();

  /**
   * One trajectory.
   *
   * @param bias equal for trajectories that share their bias
   * @param nodes the node nearest to each row; -1 where there is none
   * @param used the first of those rows that is among the samples
   */
  private record Trajectory(Path bias, int[] nodes, int used) {}

  /**
   * When the states were found, as shares of the run. With separate runs it is the last one's time,
   * leaving aside those in which it never happened.
   *
   * @param entered when the state was first entered; NaN if never
   * @param left when another state was first reached from it; NaN if never
   */
  record Discovery(double entered, double left) {}

  private Visits(Grid grid, long rows) {
    this.grid = grid;
    stride = (int) (1 + rows / MOST_ROWS);
  }

  /** Those of the trajectories that weighted samples come from. */
  static Visits of(Reweighting weights, Grid grid) {
    Visits visits = new Visits(grid, weights.samples().count());
    int walker = -1;
    for (Stretch stretch : weights.samples().stretches()) {
      if (stretch.walker() != walker) {
        walker = stretch.walker();
        Walker own = weights.walkers().get(walker);
        visits.add(bias(own), own.table(), stretch.block(), stretch.from());
      }
    }
    return visits;
  }

  /** Those of the centres of a bias's hills. */
  static Visits of(BiasHistory history, Grid grid) {
    Visits visits = new Visits(grid, history.size());
    for (BiasHistory.Member member : history.members()) {
      new Timeline(history, member)
          .centres()
          .forEach(table -> visits.add(history.hills().file(), table, table.first(), 0));
    }
    return visits;
  }

  private void add(Path bias, Table table, Block firstUsed, int firstRow) {
    List<String> names = Axis.names(grid.axes());
    double[] point = new double[names.size()];
    int[] nodes = new int[(int) (table.rows() / stride) + table.blocks().size()];
    int count = 0;
    int used = 0;
    for (Block block : table.blocks()) {
      used = block.equals(firstUsed) ? count + firstRow / stride : used;
      double[][] columns =
          block.columns().keySet().containsAll(names) ? block.columns(names) : null;
      for (int row = 0; row < block.rows(); row += stride) {
        for (int d = 0; d < point.length; d++) {
          point[d] = columns == null ? Double.NaN : columns[d][row];
        }
        nodes[count++] =
            Double.isFinite(Fields.sum(point)) && grid.contains(point) ? grid.nearest(point) : -1;
      }
    }
    trajectories.add(new Trajectory(bias, Arrays.copyOf(nodes, count), used));
  }

  /** The number of used rows at a set of nodes. */
  long rows(boolean[] set) {
    return stride
        * trajectories.stream()
            .flatMapToInt(own -> Arrays.stream(own.nodes, own.used, own.nodes.length))
            .filter(node -> node >= 0 && set[node])
            .count();
  }

  /** Walkers share a bias if they have the same hills or, without hills, the same folder. */
  private static Path bias(Walker walker) {
    return walker.timelines().isEmpty()
        ? Folders.of(walker.file())
        : walker.timelines().get(0).history().hills().file();
  }

  /** The share of the run that is left out. */
  double skipped() {
    return trajectories.stream()
        .mapToDouble(own -> (double) own.used / own.nodes.length)
        .max()
        .orElse(0);
  }

  /** How often the used part goes from one state to another, given each node's state or -1. */
  long crossings(int[] states) {
    long crossings = 0;
    for (Trajectory trajectory : trajectories) {
      int last = -1;
      for (int row = trajectory.used; row < trajectory.nodes.length; row++) {
        int state = trajectory.nodes[row] < 0 ? -1 : states[trajectory.nodes[row]];
        crossings += state >= 0 && last >= 0 && state != last ? 1 : 0;
        last = state >= 0 ? state : last;
      }
    }
    return crossings;
  }

  /** When one state was found, given each node's state or -1. */
  Discovery discovery(int[] states, int wanted) {
    Map<Path, Double> entered = new HashMap<>();
    Map<Path, Double> left = new HashMap<>();
    for (Trajectory trajectory : trajectories) {
      boolean inside = false;
      for (int row = 0; row < trajectory.nodes.length; row++) {
        int state = trajectory.nodes[row] < 0 ? -1 : states[trajectory.nodes[row]];
        if (state >= 0 && (state == wanted) != inside) {
          (inside ? left : entered)
              .merge(trajectory.bias, (double) row / trajectory.nodes.length, Math::min);
          if (inside) {
            break;
          }
          inside = true;
        }
      }
    }
    return new Discovery(latest(entered), latest(left));
  }

  /** The share of the run after which a state is not seen again. */
  double lastSeen(int[] states, int wanted) {
    double last = 0;
    for (Trajectory trajectory : trajectories) {
      int row = trajectory.nodes.length - 1;
      while (row > 0 && (trajectory.nodes[row] < 0 || states[trajectory.nodes[row]] != wanted)) {
        row--;
      }
      last = Math.max(last, (double) row / trajectory.nodes.length);
    }
    return last;
  }

  private static double latest(Map<Path, Double> shares) {
    return shares.values().stream().max(Double::compare).orElse(Double.NaN);
  }
}
