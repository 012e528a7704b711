package org.optbias.internal.files;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipException;
import org.optbias.InputException;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;

/**
 * The lines of a text file as bytes of UTF-8. This is the one place that undoes compression,
 * UTF-16, a byte-order mark and the three kinds of line end.
 */
public final class Lines implements Closeable {
  /** The lines that are enough to tell what a file holds. */
  public static final int HEAD = 400;

  private final Path file;
  private final Progress progress;
  private final long fileSize;
  private final InputStream raw;
  private final InputStream in;
  private byte[] buffer = new byte[1 << 16];
  private int start;
  private int end;
  private int next;
  private int limit;
  private long number;
  private boolean afterReturn;
  private boolean terminated;
  private boolean exhausted;

  /** Opens a file that is an input of the work. */
  public Lines(Path file, Notes notes, Progress progress) throws IOException {
    this(file, notes, progress, true);
  }

  private Lines(Path file, Notes notes, Progress progress, boolean whole) throws IOException {
    if (whole) {
      FileLog.read(file);
    }
    this.file = file;
    this.progress = progress;
    fileSize = Files.size(file);
    raw = new FileInputStream(file.toFile());
    try {
      in =
          decode(
              Compression.unpack(
                  raw,
                  kind ->
                      notes.warn(
                          file
                              + ": the "
                              + kind
                              + " data is cut off; every row before the cut is used.")));
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  /** Up to that many lines from the top of a file. */
  public static List<String> head(Path file, int count) {
    try (Lines lines = new Lines(file, new Notes(), Progress.NONE, count == Integer.MAX_VALUE)) {
      List<String> head = new ArrayList<>();
      while (head.size() < count && lines.next()) {
        head.add(lines.text());
      }
      return head;
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** Up to that many bytes from the top of a file, unpacked but not decoded. */
  public static byte[] firstBytes(Path file, int count) {
    try (InputStream raw = Files.newInputStream(file);
        InputStream in = Compression.unpack(raw, kind -> {})) {
      return in.readNBytes(count);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** The error for a file that the system or the decompressor gave up on. */
  public static InputException unreadable(Path file, IOException cause) {
    String reason =
        cause instanceof ZipException
            ? cause.getMessage() + "; copy it again from its source, or unpack it"
            : (cause instanceof NoSuchFileException ? "no such file" : cause.getMessage())
                + "; check its path and permissions";
    return new InputException(file + ": cannot be read: " + reason, cause);
  }

  private static InputStream decode(InputStream source) throws IOException {
    PushbackInputStream stream = new PushbackInputStream(source, 4);
    byte[] head = stream.readNBytes(4);
    int mark = head.length < 2 ? 0 : ((head[0] & 0xff) << 8) | (head[1] & 0xff);
    boolean utf8Mark = mark == 0xefbb && head.length > 2;
    stream.unread(head, utf8Mark ? 3 : 0, head.length - (utf8Mark ? 3 : 0));
    if (mark == 0xfffe || mark == 0xfeff) {
      return new Transcoder(stream, StandardCharsets.UTF_16);
    }
    if (head.length == 4 && head[0] > 0 && head[1] == 0 && head[2] > 0 && head[3] == 0) {
      return new Transcoder(stream, StandardCharsets.UTF_16LE);
    }
    if (head.length == 4 && head[0] == 0 && head[1] > 0 && head[2] == 0 && head[3] > 0) {
      return new Transcoder(stream, StandardCharsets.UTF_16BE);
    }
    return stream;
  }

  /** Moves to the next line; false at the end of the file. */
  public boolean next() throws IOException {
    if (afterReturn && (next < limit || refill()) && buffer[next] == '\n') {
      next++;
    }
    int length = 0;
    do {
      byte[] bytes = buffer;
      int at = next + length;
      while (at < limit && (bytes[at] > '\r' || (bytes[at] != '\n' && bytes[at] != '\r'))) {
        at++;
      }
      length = at - next;
    } while (next + length == limit && refill());
    start = next;
    end = next + length;
    terminated = end < limit;
    afterReturn = terminated && buffer[end] == '\r';
    next = terminated ? end + 1 : end;
    number++;
    return terminated || length > 0;
  }

  private boolean refill() throws IOException {
    limit -= next;
    System.arraycopy(buffer, next, buffer, 0, limit);
    next = 0;
    if (limit >= Limits.LINE_BYTES) {
      throw new InputException(
          file
              + ", line "
              + (number + 1)
              + ": longer than the limit of "
              + Limits.LINE_BYTES
              + " bytes; check that this is a text table");
    }
    if (limit == buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * limit);
    }
    // What a running job adds after the end was met would start in the middle of a row.
    int count = exhausted ? 0 : in.readNBytes(buffer, limit, buffer.length - limit);
    exhausted = count < buffer.length - limit;
    limit += count;
    if (progress != Progress.NONE && fileSize > 0) {
      progress.report("reading " + file.getFileName(), 1 - (double) raw.available() / fileSize);
    }
    return count > 0;
  }

  /** The buffer that holds the current line, from {@link #start} to {@link #end}. */
  public byte[] bytes() {
    return buffer;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  public String text() {
    return new String(buffer, start, end - start, StandardCharsets.UTF_8);
  }

  public long number() {
    return number;
  }

  /** Whether the line has a line end. Only a file's last line can lack one. */
  public boolean terminated() {
    return terminated;
  }

  /** The file and the line, for messages. */
  public String place() {
    return file + ", line " + number;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
