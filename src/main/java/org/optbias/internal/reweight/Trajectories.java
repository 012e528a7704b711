package org.optbias.internal.reweight;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.files.Folders;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.Copies;
import org.optbias.internal.read.RunFiles;
import org.optbias.internal.support.Notes;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/** Finds the distinct trajectories among tables of samples. */
final class Trajectories {

  /** Two different runs cannot agree at this many times. */
  private static final int PROBES = 50;

  private Trajectories() {}

  /** Drops copies, and joins the tables that several PRINT actions wrote of one trajectory. */
  static List<Table> distinct(List<Table> tables, Notes notes) {
    List<Table> result = new ArrayList<>();
    for (Table table : Copies.distinct(tables, Trajectories::isPrefix, Table::file, notes)) {
      int twin = 0;
      while (twin < result.size() && !sameTrajectory(result.get(twin), table)) {
        twin++;
      }
      if (twin == result.size()) {
        result.add(table);
      } else {
        result.set(twin, join(result.get(twin), table, notes));
      }
    }
    return result;
  }

  private static boolean isPrefix(Table part, Table whole) {
    if (part.blocks().size() > whole.blocks().size()) {
      return false;
    }
    for (int b = 0; b < part.blocks().size(); b++) {
      Block first = part.blocks().get(b);
      Block second = whole.blocks().get(b);
      int n = first.rows();
      if (n > second.rows()
          || !first.columns().keySet().equals(second.columns().keySet())
          || !first.columns().keySet().stream()
              .allMatch(
                  name -> Arrays.equals(first.column(name), 0, n, second.column(name), 0, n))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Tables are of one trajectory if their CVs agree at equal times, or if they share a folder and
   * no column. Tables that agree on the CVs but not on time or bias are refused: one is then a
   * rerun, as with {@code plumed driver}, and only the user knows which.
   */
  private static boolean sameTrajectory(Table first, Table second) {
    Block a = first.first();
    Block b = second.first();
    List<String> labels = BiasColumns.labels(a.fields());
    List<String> shared =
        a.columns().keySet().stream()
            .filter(name -> b.has(name) && !name.equals(Block.TIME))
            .toList();
    List<String> cvs =
        shared.stream()
            .filter(name -> labels.stream().noneMatch(label -> name.startsWith(label + ".")))
            .toList();
    if (cvs.isEmpty()) {
      return Folders.of(first.file()).equals(Folders.of(second.file()))
          && RunFiles.replica(first.file()) == RunFiles.replica(second.file())
          && Collections.disjoint(a.fields().subList(1, a.fields().size()), b.fields());
    }
    IntUnaryOperator atSameTime = row -> b.rowAt(a.time()[row]);
    if (agree(a, b, shared, atSameTime)) {
      return true;
    }
    if (agree(a, b, cvs, atSameTime) || agree(a, b, cvs, row -> row < b.rows() ? row : -1)) {
      throw new InputException(
          first.file()
              + " and "
              + second.file()
              + " hold the same trajectory with different times or biases, as after a rerun; list"
              + " the files of the original run in place of the folder");
    }
    return false;
  }

  /**
   * Whether the columns agree on enough rows that have a partner, which is negative if there is
   * none.
   */
  private static boolean agree(Block a, Block b, List<String> names, IntUnaryOperator partner) {
    int compared = 0;
    boolean varies = false;
    List<DoubleUnaryOperator> rounding =
        names.stream().map(name -> coarser(a.column(name), b.column(name))).toList();
    int stride = 1 + a.rows() / (20 * PROBES) * 2;
    for (int row = 0; row < a.rows() && compared < PROBES; row += stride) {
      int other = partner.applyAsInt(row);
      for (int c = 0; other >= 0 && c < names.size(); c++) {
        double[] column = a.column(names.get(c));
        if (Math.abs(column[row] - b.column(names.get(c))[other])
            > 1e-4 * (Math.abs(column[row]) + 1e-2) + rounding.get(c).applyAsDouble(column[row])) {
          return false;
        }
        varies |= Math.abs(column[row] - column[0]) > rounding.get(c).applyAsDouble(column[row]);
      }
      compared += other >= 0 ? 1 : 0;
    }
    return varies && compared >= PROBES / 2;
  }

  private static DoubleUnaryOperator coarser(double[] first, double[] second) {
    DoubleUnaryOperator one = rounding(first);
    DoubleUnaryOperator other = rounding(second);
    return value -> Math.max(one.applyAsDouble(value), other.applyAsDouble(value));
  }

  /** How far a column's FMT may have moved a value, by the decimals and digits that it shows. */
  private static DoubleUnaryOperator rounding(double[] column) {
    List<BigDecimal> shown =
        Arrays.stream(column)
            .limit(PROBES)
            .filter(Double::isFinite)
            .mapToObj(value -> BigDecimal.valueOf(value).stripTrailingZeros())
            .toList();
    int decimals = shown.stream().mapToInt(BigDecimal::scale).reduce(0, Math::max);
    int digits = shown.stream().mapToInt(BigDecimal::precision).reduce(1, Math::max);
    return value ->
        0.5
            * Math.pow(
                10, Math.max(-decimals, Math.floor(Math.log10(Math.abs(value))) + 1 - digits));
  }

  /** The table with the columns of both, on the rows of the coarser. */
  private static Table join(Table first, Table second, Notes notes) {
    Table fine = second.rows() > first.rows() ? second : first;
    Table coarse = second.rows() > first.rows() ? first : second;
    String leftOut =
        coarse.file() + " is the same trajectory as " + fine.file() + " and is left out.";
    if (fine.hasAll(coarse.first().columns().keySet())) {
      notes.remark(leftOut);
      return fine;
    }
    if (fine.blocks().size() != coarse.blocks().size()) {
      notes.warn(leftOut);
      return fine;
    }
    List<Block> blocks = new ArrayList<>();
    for (int b = 0; b < fine.blocks().size(); b++) {
      Block dense = fine.blocks().get(b);
      Block sparse = coarse.blocks().get(b);
      int[] match = Arrays.stream(sparse.time()).mapToInt(dense::rowAt).toArray();
      int[] shared = Fields.members(Fields.where(match.length, row -> match[row] >= 0));
      if (shared.length == 0) {
        continue;
      }
      Map<String, double[]> columns = new LinkedHashMap<>();
      sparse
          .columns()
          .forEach(
              (name, values) ->
                  columns.put(name, Fields.of(shared.length, i -> values[shared[i]])));
      dense
          .columns()
          .forEach(
              (name, values) ->
                  columns.putIfAbsent(
                      name, Fields.of(shared.length, i -> values[match[shared[i]]])));
      Map<String, String> constants = new HashMap<>(dense.constants());
      constants.putAll(sparse.constants());
      List<String> fields =
          Stream.concat(sparse.fields().stream(), dense.fields().stream()).distinct().toList();
      blocks.add(new Block(sparse.line(), fields, constants, columns, shared.length));
    }
    if (blocks.isEmpty()) {
      throw new InputException(
          first.file()
              + " and "
              + second.file()
              + " seem to be one trajectory, but have no time in common; give one of them");
    }
    notes.remark(
        first.file()
            + " and "
            + second.file()
            + " are one trajectory, joined at the times that both have.");
    return new Table(first.file(), blocks, first.timed() || second.timed());
  }
}
