package org.optbias.internal.read;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.format.plumed.RunLog;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/**
 * Whether a table's time column only counts frames, as it does from {@code plumed driver} unless
 * that is told the time step.
 */
enum FrameTimes {
  /** The times are real. */
  NO,
  /** They are 0, 1, 2, and nothing says whether that is in frames or in the unit of time. */
  UNKNOWN,
  /** The input's stride makes a step as long as the unit of time, which no MD engine can take. */
  LIKELY,
  /** So does it, and the log or the input is that of a rerun. */
  YES;

  /** A METAD that waits this many steps for a hill is meant to lay none. */
  private static final double ENDLESS_PACE = 1e7;

  static FrameTimes of(Table table, Descriptions descriptions, Units units) {
    double spacing = spacing(table);
    if (!table.timed() || !(spacing >= 1) || spacing != Math.rint(spacing)) {
      return NO;
    }
    for (RunLog log : descriptions.logs(table.file())) {
      if (Descriptions.wrote(log, table.file()) && log.timestep() > 0) {
        return log.byDriver() && log.timestep() == 1 ? YES : NO;
      }
    }
    Optional<PlumedInput> input = descriptions.input(table.file());
    Optional<Action> print =
        input.stream()
            .flatMap(own -> own.named("PRINT").stream())
            .filter(action -> RunFiles.isCalled(table.file(), String.valueOf(action.value("FILE"))))
            .findFirst();
    if (print.isEmpty()) {
      return spacing == 1 ? UNKNOWN : NO;
    }
    if (spacing != (print.get().value("STRIDE") == null ? 1 : print.get().number("STRIDE"))) {
      return NO;
    }
    if (isRerun(input.orElseThrow())) {
      return YES;
    }
    return units.natural() || units.inPicoseconds() < 1 ? UNKNOWN : LIKELY;
  }

  /** Whether an input reads its CVs from a file, or evaluates a METAD without adding to it. */
  static boolean isRerun(PlumedInput input) {
    return !input.named("READ").isEmpty()
        || input.biases().stream()
            .anyMatch(bias -> bias.number("HEIGHT") == 0 || bias.number("PACE") >= ENDLESS_PACE);
  }

  /** The time between the rows; NaN if they are not evenly spaced. */
  static double spacing(Table table) {
    double[] first = table.first().time();
    double step =
        first.length < 2 ? Double.NaN : (first[first.length - 1] - first[0]) / (first.length - 1);
    for (Block block : table.blocks()) {
      double[] time = block.time();
      for (int row = 1; row < time.length; row++) {
        // The slack covers times in single precision or with few decimals.
        if (!(Math.abs(time[row] - time[row - 1] - step) <= 0.1 * step)) {
          return Double.NaN;
        }
      }
    }
    return step;
  }

  /** The table with its rows that far apart. */
  static Table respaced(Table table, double step) {
    double factor = step / spacing(table);
    List<Block> blocks = new ArrayList<>();
    for (Block block : table.blocks()) {
      Map<String, double[]> columns = new LinkedHashMap<>(block.columns());
      columns.put(Block.TIME, Fields.scaled(block.time(), factor));
      blocks.add(new Block(block.line(), block.fields(), block.constants(), columns, block.rows()));
    }
    return new Table(table.file(), blocks, true);
  }
}
