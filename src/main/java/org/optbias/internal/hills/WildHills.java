package org.optbias.internal.hills;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;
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
      double[] sizes = finite(widths.get(d), true);
      addSizeRule(widths.get(d), 1, 0);
      // PLUMED spreads a hill of no width over the whole axis.
      if (sizes.length > MOST && least(sizes, 1)[MOST] > 0) {
        rules.add(new Rule(widths.get(d), value -> value == 0, "have a width"));
      }
      addCentreRule(axes.get(d), sizes);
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

  private double[] finite(String column, boolean absolute) {
    double[] values = new double[(int) table.rows()];
    int count = 0;
    for (Block block : table.blocks()) {
      for (double value : block.has(column) ? block.column(column) : new double[0]) {
        if (Double.isFinite(value)) {
          values[count++] = absolute ? Math.abs(value) : value;
        }
      }
    }
    return Arrays.copyOf(values, count);
  }

  /** The few values that come first when all are multiplied by a sign and sorted. */
  private static double[] least(double[] values, int sign) {
    double[] least = new double[MOST + 1];
    Arrays.fill(least, sign * Double.POSITIVE_INFINITY);
    for (double value : values) {
      for (int k = MOST; k >= 0 && sign * value < sign * least[k]; k--) {
        least[Math.min(MOST, k + 1)] = least[k];
        least[k] = value;
      }
    }
    return least;
  }

  /** A value is wild above a gap among the largest, unless it is a harmless one, within reason. */
  private void addSizeRule(String column, double reason, double harmless) {
    double[] sizes = finite(column, true);
    double[] largest = least(sizes, -1);
    for (int k = MOST; sizes.length > 2 * MOST && k > 0; k--) {
      double usual = largest[k];
      if (usual > 0 && largest[k - 1] > GAP * usual) {
        double limit = Math.max(GAP * usual, Math.min(harmless, reason * usual));
        rules.add(
            new Rule(column, value -> Math.abs(value) > limit, "reach " + Words.number(usual)));
        return;
      }
    }
  }

  private void addCentreRule(Axis axis, double[] widths) {
    double[] centres = finite(axis.name(), false);
    if (centres.length < FEWEST_HILLS) {
      return;
    }
    double[] lowest = least(centres, 1);
    double[] highest = least(centres, -1);
    double low = axis.periodic() ? Math.min(axis.min(), lowest[MOST]) : lowest[MOST];
    double high = axis.periodic() ? Math.max(axis.max(), highest[MOST]) : highest[MOST];
    double width = axis.periodic() || widths.length == 0 ? 0 : Fields.quantile(widths, 0.5);
    // A run that is held in one well may still start some tens of widths away from it.
    double margin = axis.periodic() ? high - low : GAP * (high - low + GAP * width);
    if (margin > 0 && (lowest[0] < low - margin || highest[0] > high + margin)) {
      rules.add(
          new Rule(
              axis.name(),
              value -> value < low - margin || value > high + margin,
              "lie from " + Words.number(low) + " to " + Words.number(high)));
    }
  }
}
