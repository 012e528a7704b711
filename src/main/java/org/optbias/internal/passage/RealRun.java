package org.optbias.internal.passage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.optbias.internal.files.Folders;
import org.optbias.internal.format.plumed.StopRule;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/**
 * The rows of one real trajectory. Reading them needs no fit.
 *
 * @param file where it was read
 * @param blocks its parts in order; a restart begins a new one, and may repeat some time
 */
public record RealRun(Path file, List<Block> blocks) {
  /** Times are the same if they agree to this share, which is above rounding and below a step. */
  private static final double SAME_TIME = 1e-12;

  /**
   * The trajectories in a table. A restart continues one, and a return to the first time starts
   * another. An arrival that an exported run recorded between two rows is put among them.
   */
  public static List<RealRun> in(Table table) {
    List<RealRun> runs = new ArrayList<>();
    List<Block> blocks = table.blocks();
    for (int first = 0, next = 1; first < blocks.size(); next++) {
      if (next == blocks.size() || blocks.get(next).time()[0] <= blocks.get(first).time()[0]) {
        runs.add(new RealRun(table.file(), blocks.subList(first, next)));
        first = next;
      }
    }
    return runs.size() > 1
        ? runs
        : List.of(recordedArrival(table.file()).map(runs.get(0)::with).orElse(runs.get(0)));
  }

  /** The time, the CVs and the bias at which an exported run's COMMITTOR saw it arrive. */
  public static Optional<Map<String, Double>> recordedArrival(Path table) {
    return String.valueOf(table.getFileName()).matches("COLVAR(\\.gz)?")
        ? StopRule.arrival(Folders.of(table))
        : Optional.empty();
  }

  private RealRun with(Map<String, Double> row) {
    double time = row.getOrDefault(Block.TIME, Double.NaN);
    if (!(time > blocks.get(0).time()[0])
        || blocks.stream()
            .flatMapToDouble(block -> Arrays.stream(block.time()))
            .anyMatch(own -> Math.abs(own - time) <= SAME_TIME * time)) {
      return this;
    }
    // After a restart, the last part that began before the arrival is the one that reached it.
    int at =
        IntStream.range(0, blocks.size())
            .filter(k -> blocks.get(k).time()[0] < time)
            .max()
            .orElseThrow();
    Block block = blocks.get(at);
    int before = (int) Arrays.stream(block.time()).filter(own -> own < time).count();
    Map<String, double[]> columns = new LinkedHashMap<>();
    block
        .columns()
        .forEach(
            (name, old) ->
                columns.put(
                    name,
                    Fields.of(
                        block.rows() + 1,
                        k ->
                            k == before
                                ? row.getOrDefault(name, Double.NaN)
                                : old[k < before ? k : k - 1])));
    List<Block> all = new ArrayList<>(blocks);
    all.set(
        at, new Block(block.line(), block.fields(), block.constants(), columns, block.rows() + 1));
    return new RealRun(file, all);
  }

  /** A column through all parts. */
  public double[] column(String name) {
    return blocks.stream()
        .flatMapToDouble(block -> Arrays.stream(block.column(name), 0, block.rows()))
        .toArray();
  }
}
