package org.optbias.internal.live.state;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.zip.CRC32;
import org.optbias.InputException;
import org.optbias.internal.files.Folders;
import org.optbias.internal.support.Setting;

/**
 * The server's whole state, as a file that only grows. After a line with the format's version, each
 * entry has its length, the complement of its length, its CRC-32 and its bytes.
 */
public final class Journal implements Closeable {
  private static final byte[] SIGNATURE = "optbias journal 1\n".getBytes(StandardCharsets.US_ASCII);
  private static final int HEADER = 12;

  private final Path path;
  private final RandomAccessFile file;
  private long end = SIGNATURE.length;

  /** Opens a journal, or begins one. */
  public Journal(Path path) throws IOException {
    this.path = path;
    file = new RandomAccessFile(path.toFile(), "rw");
  }

  /**
   * Passes each entry and its position to a reader. An unfinished last entry was never acknowledged
   * and is cut off. Other damage is refused, unless the user forces the cut.
   */
  public void replay(ObjLongConsumer<ByteBuf> reader, boolean force, Consumer<String> warnings)
      throws IOException {
    long size = file.length();
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(path), 1 << 16))) {
      byte[] signature = in.readNBytes(SIGNATURE.length);
      if (!Arrays.equals(signature, Arrays.copyOf(SIGNATURE, signature.length))) {
        throw new InputException(
            path
                + ": is not a journal that this optbias can read; use a newer optbias, or another "
                + Setting.SERVER_OUTPUT);
      }
      while (size - end >= HEADER) {
        int length = in.readInt();
        boolean sound = in.readInt() == ~length && length > 0;
        int checksum = in.readInt();
        if (sound && length > size - end - HEADER) {
          break;
        }
        ByteBuf entry = Unpooled.wrappedBuffer(in.readNBytes(sound ? length : 0));
        if (!sound || checksum(entry) != checksum) {
          setAside(in, length == 0 && checksum == 0, force, warnings);
          break;
        }
        reader.accept(entry, end);
        end += HEADER + length;
      }
    }
    if (size < SIGNATURE.length) {
      file.write(SIGNATURE);
    }
    file.setLength(end);
    file.seek(end);
  }

  /** A power cut can leave zeros where entries were not yet written; all else is damage. */
  private void setAside(InputStream rest, boolean zeros, boolean force, Consumer<String> warnings)
      throws IOException {
    int next = zeros ? 0 : 1;
    while (next == 0) {
      next = rest.read();
    }
    if (next < 0) {
      return;
    }
    if (!force) {
      throw new InputException(
          path
              + ": is damaged at byte "
              + end
              + "; restore it from a copy, or add "
              + Setting.SERVER_FORCE
              + " to go on from what precedes that");
    }
    Path copy = Files.createTempFile(Folders.of(path), "journal.", ".damaged");
    Files.copy(path, copy, StandardCopyOption.REPLACE_EXISTING);
    warnings.accept(
        path
            + " was damaged at byte "
            + end
            + " and is cut there. All of it is kept as "
            + copy
            + ".");
  }

  private static int checksum(ByteBuf entry) {
    CRC32 checksum = new CRC32();
    checksum.update(entry.nioBuffer());
    return (int) checksum.getValue();
  }

  /**
   * Adds an entry and returns its position. It survives the process at once, and a power cut after
   * a sync.
   */
  long append(ByteBuf entry) throws IOException {
    int length = entry.readableBytes();
    ByteBuf whole = Unpooled.wrappedBuffer(new byte[HEADER + length]).clear();
    file.write(
        whole
            .writeInt(length)
            .writeInt(~length)
            .writeInt(checksum(entry))
            .writeBytes(entry.slice())
            .array());
    end += HEADER + length;
    return end - HEADER - length;
  }

  void sync() throws IOException {
    file.getFD().sync();
  }

  /** The first bytes of the entry at a position, at most that many. */
  public static ByteBuf read(RandomAccessFile source, long position, int most) throws IOException {
    byte[] header = new byte[HEADER];
    source.seek(position);
    source.readFully(header);
    byte[] bytes = new byte[Math.min(most, Unpooled.wrappedBuffer(header).readInt())];
    source.readFully(bytes);
    return Unpooled.wrappedBuffer(bytes);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
