package org.optbias.internal.reweight;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.BiasKind;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.read.ServedHeader;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/**
 * The COLVAR that {@code serve} writes. Rows that are not in equilibrium stand in blocks of their
 * own, with a weight of zero.
 */
public final class ServedTable {
  /** The log weight of a row that does not count. */
  public static final double NO_WEIGHT = -1000;

  private ServedTable() {}

  /** Whether a CV of that name would clash with a column. */
  public static boolean isReserved(String name) {
    return name.equals(Block.TIME)
        || ReweightedTable.WEIGHT_COLUMNS.contains(name)
        || name.matches("live\\.(walker|phase|plan|duration|censored|predicted)");
  }

  /** Time, the CVs, bias, rct, logweight, the walker and the phase. */
  public static List<String> fields(List<Axis> axes) {
    return Stream.of(
            List.of(Block.TIME),
            Axis.names(axes),
            ReweightedTable.WEIGHT_COLUMNS,
            List.of(ServedHeader.PREFIX + "walker", ServedHeader.PREFIX + "phase"))
        .flatMap(List::stream)
        .toList();
  }

  /** A server's table without its blocks of no weight, and any other table as it is. */
  static Table weighted(Table table, Notes notes) {
    if (!ServedHeader.matches(table.fields())) {
      return table;
    }
    List<Block> kept =
        table.blocks().stream().filter(block -> block.column("logweight")[0] > NO_WEIGHT).toList();
    if (kept.isEmpty()) {
      throw new InputException(
          table.file()
              + ": all its samples were driven, so they say nothing of F; use the run that the"
              + " server was given");
    }
    Table result = new Table(table.file(), kept, table.timed());
    if (result.rows() < table.rows()) {
      notes.remark(
          table.file()
              + ": "
              + Words.count(table.rows() - result.rows(), "row")
              + " from the opening part or from driving left out, as the server did.");
    }
    return result;
  }

  /**
   * The static biases that the walkers felt, from the input that the server wrote beside the table.
   */
  static List<Action> staticBiases(Walker walker) {
    if (!ServedHeader.matches(walker.table().fields())) {
      return List.of();
    }
    List<String> ours =
        walker.declaredBiases().stream()
            .filter(
                action ->
                    action.name().equals("EXTERNAL") && "bias.grid".equals(action.value("FILE")))
            .flatMap(
                action -> Stream.of("", "_lower", "_upper").map(ending -> action.label() + ending))
            .toList();
    return walker.declaredBiases().stream()
        .filter(
            action ->
                !ours.contains(action.label())
                    && Set.of(BiasKind.RESTRAINT, BiasKind.TABLE).contains(BiasKind.of(action)))
        .toList();
  }
}
