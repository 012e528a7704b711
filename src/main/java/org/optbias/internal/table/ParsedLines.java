package org.optbias.internal.table;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.files.Lines;
import org.optbias.internal.support.Threads;

/**
 * The lines of a table, whose numbers an idle thread parses ahead of the reader. It expects that
 * the reader will go on with the parser that it used last. A line for which that fails, or that is
 * anything but a full row of numbers, is parsed again in its turn, so the reader sees no
 * difference.
 */
public final class ParsedLines {
  /** Batches grow from this many bytes, so that a short file costs nothing extra. */
  private static final int FIRST_BYTES = 1 << 12;

  /** A batch of this size takes far longer to parse than to hand over, and stays in the cache. */
  private static final int MOST_BYTES = 1 << 18;

  /** Parsing takes twice as long as reading and storing, so the reader does the rest of it. */
  private static final double SHARE_AHEAD = 0.72;

  private final Lines source;
  private final Path file;
  private Batch batch = new Batch();
  private Supplier<Batch> ahead = Batch::new;
  private @Nullable RowParser lastParser;
  private int batchBytes = FIRST_BYTES;
  private boolean exhausted;
  private int index;
  private long number;

  /** Some lines in a row, and the numbers of those that are plain rows. */
  private static final class Batch {
    private byte[] bytes = new byte[0];
    private int[] starts = new int[1];
    private int count;
    private boolean lastTerminated;
    private @Nullable RowParser parser;
    private double[] values = new double[0];

    /** For each line, where its numbers start among the values; -1 if it is left to the reader. */
    private int[] offsets = new int[0];

    private int[] lastLengths = new int[0];

    void add(Lines line) {
      int start = starts[count];
      int length = line.end() - line.start();
      if (start + length > bytes.length) {
        bytes = Arrays.copyOf(bytes, 2 * (start + length));
      }
      if (++count == starts.length) {
        starts = Arrays.copyOf(starts, 2 * count);
      }
      System.arraycopy(line.bytes(), line.start(), bytes, start, length);
      starts[count] = start + length;
      lastTerminated = line.terminated();
    }

    Batch parse(RowParser own) {
      if (offsets.length < count) {
        offsets = new int[starts.length];
        lastLengths = new int[starts.length];
      }
      int filled = 0;
      int shared = (int) (SHARE_AHEAD * count);
      for (int line = 0; line < shared; line++) {
        filled = parse(own, line, filled);
      }
      Arrays.fill(offsets, shared, count, -1);
      return this;
    }

    private int parse(RowParser own, int line, int filled) {
      int columns = own.values().length;
      if (own.parse(bytes, starts[line], starts[line + 1]) != columns
          || own.badToken() != null
          || own.commented()
          || own.fused()) {
        offsets[line] = -1;
        return filled;
      }
      if (filled + columns > values.length) {
        values = Arrays.copyOf(values, 2 * (filled + columns));
      }
      System.arraycopy(own.values(), 0, values, filled, columns);
      offsets[line] = filled;
      lastLengths[line] = own.lastLength();
      return filled + columns;
    }
  }

  /** The lines of a file that has just been opened. */
  public ParsedLines(Lines source, Path file) {
    this.source = source;
    this.file = file;
  }

  /** Moves to the next line; false at the end of the file. */
  public boolean next() throws IOException {
    number++;
    return ++index < batch.count || nextBatch();
  }

  /** One batch is parsed at a time, beside the reading of the next. */
  private boolean nextBatch() throws IOException {
    Batch filled = batch;
    filled.count = 0;
    while (!exhausted && filled.starts[filled.count] + filled.count < batchBytes) {
      exhausted = !source.next();
      if (!exhausted) {
        filled.add(source);
      }
    }
    batchBytes = Math.min(MOST_BYTES, 2 * batchBytes);
    batch = ahead.get();
    RowParser expected = filled.count > 0 ? lastParser : null;
    filled.parser = expected;
    ahead = expected == null ? () -> filled : Threads.ahead(() -> filled.parse(expected.another()));
    index = 0;
    return batch.count > 0 || (filled.count > 0 && nextBatch());
  }

  /** Has a parser take the line, as by {@link RowParser#parse}. */
  public int parseWith(RowParser parser) {
    lastParser = parser;
    if (batch.parser == null || !parser.isLike(batch.parser) || batch.offsets[index] < 0) {
      return parser.parse(batch.bytes, batch.starts[index], batch.starts[index + 1]);
    }
    return parser.adopt(batch.values, batch.offsets[index], batch.lastLengths[index]);
  }

  public String text() {
    int start = batch.starts[index];
    return new String(batch.bytes, start, batch.starts[index + 1] - start, StandardCharsets.UTF_8);
  }

  public long number() {
    return number;
  }

  /** Whether the line has a line end. Only a file's last line can lack one. */
  public boolean terminated() {
    return index < batch.count - 1 || batch.lastTerminated;
  }

  /** The file and the line, for messages. */
  public String place() {
    return file + ", line " + number;
  }
}
