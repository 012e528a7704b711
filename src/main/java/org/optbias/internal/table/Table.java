package org.optbias.internal.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.optbias.internal.files.Lines;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;

/**
 * A file of samples or hills.
 *
 * @param file where it was read
 * @param blocks its parts, split at each header and wherever time goes back; never empty
 * @param timed whether the time column is real; if not, it counts the rows
 */
public record Table(Path file, List<Block> blocks, boolean timed) {
  public Block first() {
    return blocks.get(0);
  }

  public long rows() {
    return blocks.stream().mapToLong(Block::rows).sum();
  }

  /** The column names of all blocks, in order of first appearance. */
  public List<String> fields() {
    return blocks.stream().flatMap(block -> block.fields().stream()).distinct().toList();
  }

  /** Whether every block has all of these columns loaded. */
  public boolean hasAll(Collection<String> names) {
    return blocks.stream().allMatch(block -> block.columns().keySet().containsAll(names));
  }

  /** The file and one of its blocks, for messages. */
  public String place(Block block) {
    return file + ": the part from line " + block.line();
  }

  /** The column's axis, periodic if any block says so. */
  public Axis axis(String name) {
    return blocks.stream()
        .map(block -> block.axis(name))
        .filter(Axis::periodic)
        .findFirst()
        .orElse(Axis.open(name));
  }

  public double startTime() {
    return first().time()[0];
  }

  public double endTime() {
    Block last = blocks.get(blocks.size() - 1);
    return last.time()[last.rows() - 1];
  }

  /** The file and the line of a row, for messages. It reads the file again to find the line. */
  public String place(Block block, int row) {
    try (Lines lines = new Lines(file, new Notes(), Progress.NONE)) {
      int left = row;
      while (lines.next()) {
        if (lines.number() >= block.line()
            && !lines.text().matches("[\\s,;\"]*([#@&].*)?")
            && left-- == 0) {
          return lines.place();
        }
      }
    } catch (IOException e) {
      // The rows are not from a file, or it has gone: the count below is the best there is.
    }
    return file + ", line " + (block.line() + row);
  }
}
