package org.optbias.internal.hills;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/** Finds the few hills that are nothing like the others, as after a blow-up or a damaged write. */
final class WildHills {
  /** More hills than this of one sort are a stage of the run, and no accident. */
  private static final int MOST = 3;

  /** Fewer hills than this do not show what is usual. */
  private static final int FEWEST_HILLS = 30;

  /** Neighbours in the order of size differ by a few per cent, or twofold in adaptive widths. */
  private static final double GAP = 10;

  private record Rule(String column, DoublePredicate wild, String usual) {}

  private final List<Rule> rules = new ArrayList<>();
  private final Table table;

  WildHills(Table table, List<Axis> axes) {
    this.table = table;
    if (table.rows() < FEWEST_HILLS) {
      return;
    }
    // Tempering leaves the first hill the highest, at times by far.
    addSizeRule("height", GAP * GAP, Math.abs(table.first().column("height")[0]));
    List<String> widths = HillsColumns.widths(Axis.names(axes));
    for (int d = 0; d < axes.size(); d++) {
      double[] sizes = sorted(widths.get(d), true);
      addSizeRule(widths.get(d), 1, 0);
      // PLUMED spreads a hill of no width over the whole axis.
      if (sizes.length > MOST && sizes[MOST] > 0) {
        rules.add(new Rule(widths.get(d), value -> value == 0, "have a width"));
      }
      addCentreRule(axes.get(d), sizes.length == 0 ? 0 : sizes[sizes.length / 2]);
    }
  }

  /** What is wrong with a hill; empty if nothing is. */
  String fault(Block block, int row) {
    for (Rule rule : rules) {
      if (block.has(rule.column) && rule.wild.test(block.column(rule.column)[row])) {
        return rule.column
            + " = "
            + Words.number(block.column(rule.column)[row])
            + ", where the others "
            + rule.usual;
      }
    }
    return "";
  }

  private double[] sorted(String column, boolean absolute) {
    double[] values = new double[(int) table.rows()];
    int count = 0;
    for (Block block : table.blocks()) {
      for (double value : block.has(column) ? block.column(column) : new double[0]) {
        if (Double.isFinite(value)) {
          values[count++] = absolute ? Math.abs(value) : value;
        }
      }
    }
    Arrays.sort(values, 0, count);
    return Arrays.copyOf(values, count);
  }

  /** A value is wild above a gap among the largest, unless it is a harmless one, within reason. */
  private void addSizeRule(String column, double reason, double harmless) {
    double[] sizes = sorted(column, true);
    for (int top = sizes.length - 1 - MOST; top >= MOST && top < sizes.length - 1; top++) {
      if (sizes[top] > 0 && sizes[top + 1] > GAP * sizes[top]) {
        double limit = Math.max(GAP * sizes[top], Math.min(harmless, reason * sizes[top]));
        rules.add(
            new Rule(
                column, value -> Math.abs(value) > limit, "reach " + Words.number(sizes[top])));
        return;
      }
    }
  }

  private void addCentreRule(Axis axis, double width) {
    double[] centres = sorted(axis.name(), false);
    if (centres.length < FEWEST_HILLS) {
      return;
    }
    double low = axis.periodic() ? Math.min(axis.min(), centres[MOST]) : centres[MOST];
    double inner = centres[centres.length - 1 - MOST];
    double high = axis.periodic() ? Math.max(axis.max(), inner) : inner;
    // A run that is held in one well may still start some tens of widths away from it.
    double margin = axis.periodic() ? high - low : GAP * (high - low + GAP * width);
    if (margin > 0 && (centres[0] < low - margin || centres[centres.length - 1] > high + margin)) {
      rules.add(
          new Rule(
              axis.name(),
              value -> value < low - margin || value > high + margin,
              "lie from " + Words.number(low) + " to " + Words.number(high)));
    }
  }
}
