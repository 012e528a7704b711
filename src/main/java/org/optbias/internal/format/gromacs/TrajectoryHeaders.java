package org.optbias.internal.format.gromacs;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.files.Lines;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Threads;

/**
 * The step and the time of each frame with coordinates in an .xtc or .trr file. Only the headers
 * are read, and a last frame that is still being written is left out.
 *
 * @param file where they were read
 * @param steps each frame's MD step
 * @param times each frame's time, in ps
 */
public record TrajectoryHeaders(Path file, double[] steps, double[] times) {
  private static final int XTC = 1995;

  /** Since GROMACS 2023, the frames of very large systems give their size in eight bytes. */
  private static final int LARGE_XTC = 2023;

  private static final int TRR = 1993;

  /** The longest header, that of a .trr frame in double precision or of a large .xtc frame. */
  private static final int HEADER_BYTES = 96;

  /** Up to this many atoms, .xtc frames are not compressed. */
  private static final int PLAIN_ATOMS = 9;

  /** One frame's header; its size in bytes includes the header. */
  private record Header(long size, int step, double time, boolean coordinates) {}

  /** Whether a file's name is that of a format which can be read. */
  public static boolean isNamedSo(Path file) {
    return file.toString().matches(".*\\.(xtc|trr)");
  }

  /** Reads a trajectory. */
  public static TrajectoryHeaders read(Path file) {
    DoubleStream.Builder steps = DoubleStream.builder();
    DoubleStream.Builder times = DoubleStream.builder();
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      long end = in.length();
      byte[] bytes = new byte[HEADER_BYTES];
      for (long at = 0; at < end; ) {
        Threads.stopIfCancelled();
        Arrays.fill(bytes, (byte) 0);
        in.seek(at);
        in.readFully(bytes, 0, (int) Math.min(HEADER_BYTES, end - at));
        Header header = header(ByteBuffer.wrap(bytes));
        if (header == null && (at == 0 || end - at >= HEADER_BYTES)) {
          throw new InputException(
              file
                  + (at == 0 ? ": is not an .xtc or .trr trajectory" : ": is damaged at byte " + at)
                  + "; give another, or "
                  + Setting.FRAME_INTERVAL);
        }
        at = header == null ? Long.MAX_VALUE : at + header.size();
        if (header != null && at <= end && header.coordinates()) {
          // Steps are stored in four bytes, which a long run overflows.
          steps.add((double) Integer.toUnsignedLong(header.step()));
          times.add(header.time());
        }
      }
    } catch (IOException e) {
      throw Lines.unreadable(file, e);
    }
    return new TrajectoryHeaders(file, steps.build().toArray(), times.build().toArray());
  }

  private static @Nullable Header header(ByteBuffer bytes) {
    int magic = bytes.getInt(0);
    Header header =
        magic == TRR ? trr(bytes) : magic == XTC || magic == LARGE_XTC ? xtc(bytes, magic) : null;
    return header != null && header.size() > 0 && Double.isFinite(header.time()) ? header : null;
  }

  /** The atoms, step, time and box come first, and the size of the packed coordinates last. */
  private static Header xtc(ByteBuffer bytes, int magic) {
    int atoms = bytes.getInt(4);
    long packed = magic == XTC ? 92L + bytes.getInt(88) : 96 + bytes.getLong(88);
    return new Header(
        atoms <= PLAIN_ATOMS ? 56 + 12L * atoms : (packed + 3) / 4 * 4,
        bytes.getInt(8),
        bytes.getFloat(12),
        true);
  }

  /** A version string and the sizes of ten parts come first; reals are as long as the parts say. */
  private static Header trr(ByteBuffer bytes) {
    long[] sizes = IntStream.range(0, 10).mapToLong(part -> bytes.getInt(24 + 4 * part)).toArray();
    long vectors = Math.max(sizes[7], Math.max(sizes[8], sizes[9]));
    boolean precise =
        sizes[2] > 0
            ? sizes[2] == 9 * Double.BYTES
            : vectors == 3L * Double.BYTES * bytes.getInt(64);
    return new Header(
        76 + 2 * (precise ? Double.BYTES : Float.BYTES) + Arrays.stream(sizes).sum(),
        bytes.getInt(68),
        precise ? bytes.getDouble(76) : bytes.getFloat(76),
        sizes[7] > 0);
  }
}
