package org.optbias.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/**
 * Decodes every member of a gzip file and keeps what precedes a premature end. A crashed run leaves
 * a member without its trailer, and a restart appends the next member right after it; the JDK's
 * reader fails on both.
 */
final class GzipMembers extends InputStream {
  private static final int BUFFER = 1 << 16;

  /** The inflater may have read this far into the next member's header before it fails. */
  private static final int LOOK_BACK = 8;

  private final InputStream in;
  private final Runnable onCut;
  private final Inflater inflater = new Inflater(true);
  private final CRC32 checksum = new CRC32();
  private final byte[] buffer = new byte[BUFFER];
  private int position;
  private int limit;
  private boolean inMember;

  /** A decoder that calls back whenever a member turns out to be cut off. */
  GzipMembers(InputStream in, Runnable onCut) {
    this.in = in;
    this.onCut = onCut;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    while (length > 0 && (inMember || openMember())) {
      long before = inflater.getBytesWritten();
      boolean damaged = false;
      inflater.setInput(buffer, position, limit - position);
      try {
        inflater.inflate(target, offset, length);
      } catch (DataFormatException e) {
        damaged = true;
      }
      int count = (int) (inflater.getBytesWritten() - before);
      position = limit - inflater.getRemaining();
      checksum.update(target, offset, count);
      if (damaged) {
        resumeAtNextMember();
      } else if (inflater.finished()) {
        closeMember();
      } else if (count == 0 && !fill(1)) {
        cut();
      }
      if (count > 0) {
        return count;
      }
    }
    return length == 0 ? 0 : -1;
  }

  private boolean openMember() throws IOException {
    while (fill(1) && buffer[position] == 0) {
      position++;
    }
    if (!fill(10)) {
      if (position < limit) {
        position = limit;
        cut();
      }
      return false;
    }
    if (!startsMember(position)) {
      throw new ZipException("bytes that are not gzip data follow a complete member");
    }
    int flags = buffer[position + 3];
    position += 10;
    if ((flags & 4) != 0) {
      skipBytes(next() + 256 * next());
    }
    for (int textField : new int[] {8, 16}) {
      int last = flags & textField;
      while (last > 0) {
        last = next();
      }
    }
    skipBytes(flags & 2);
    inflater.reset();
    checksum.reset();
    inMember = true;
    return true;
  }

  private void closeMember() throws IOException {
    inMember = false;
    if (!fill(8)) {
      position = limit;
      cut();
      return;
    }
    int stored = next() | (next() << 8) | (next() << 16) | (next() << 24);
    if (stored != (int) checksum.getValue()) {
      throw new ZipException("its checksum does not match its contents");
    }
    position += 4;
  }

  private void resumeAtNextMember() throws IOException {
    fill(3);
    for (int at = position; at >= Math.max(0, position - LOOK_BACK); at--) {
      if (startsMember(at)) {
        position = at;
        cut();
        return;
      }
    }
    throw new ZipException("its compressed data is damaged");
  }

  private void cut() {
    inMember = false;
    onCut.run();
  }

  private boolean startsMember(int at) {
    return at + 2 < limit
        && buffer[at] == 0x1f
        && buffer[at + 1] == (byte) 0x8b
        && buffer[at + 2] == 8;
  }

  private void skipBytes(int count) throws IOException {
    for (int i = 0; i < count; i++) {
      next();
    }
  }

  private int next() throws IOException {
    return fill(1) ? buffer[position++] & 0xff : -1;
  }

  /** Makes that many bytes available if the file has them. */
  private boolean fill(int count) throws IOException {
    if (limit - position < count) {
      int from = Math.max(0, position - LOOK_BACK);
      System.arraycopy(buffer, from, buffer, 0, limit - from);
      position -= from;
      limit -= from;
      limit += in.readNBytes(buffer, limit, buffer.length - limit);
    }
    return limit - position >= count;
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    in.close();
  }
}
