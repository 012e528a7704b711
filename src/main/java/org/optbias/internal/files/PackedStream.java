package org.optbias.internal.files;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Decodes every stream of a bzip2, xz or zstd file and keeps what precedes a premature end. The
 * decoders are named only here, so that a run without such a file never loads them.
 */
final class PackedStream extends InputStream {
  private final Compression kind;
  private final Source source;
  private final Runnable onCut;
  private @Nullable InputStream decoder;
  private boolean ended;

  /** Knows whether it was read past its end, which tells a cut file from a damaged one. */
  private static final class Source extends FilterInputStream {
    private boolean exhausted;

    Source(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int count = in.read(target, offset, length);
      exhausted |= count < 0;
      return count;
    }
  }

  /** The zstd decoder notices that a later frame is cut only if it had to read more of it. */
  private static final class LastByteApart extends PushbackInputStream {
    LastByteApart(InputStream in) {
      super(in, 1);
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int count = super.read(target, offset, length);
      if (count > 1 && in.available() == 0) {
        unread(target[offset + --count]);
      }
      return count;
    }
  }

  private PackedStream(Compression kind, InputStream in, Runnable onCut) {
    this.kind = kind;
    source = new Source(in);
    this.onCut = onCut;
  }

  static InputStream of(Compression kind, InputStream in, Runnable onCut) {
    return new PackedStream(kind, in, onCut);
  }

  private InputStream decoder() throws IOException {
    if (decoder == null) {
      InputStream in = new BufferedInputStream(source, 1 << 16);
      decoder =
          switch (kind) {
            case BZIP2 -> new BZip2CompressorInputStream(in, true);
            case XZ ->
                XZCompressorInputStream.builder()
                    .setInputStream(in)
                    .setDecompressConcatenated(true)
                    .get();
            default -> new ZstdCompressorInputStream(new LastByteApart(in));
          };
    }
    return decoder;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (ended) {
      return -1;
    }
    int count = 0;
    try {
      InputStream in = decoder();
      if (kind != Compression.BZIP2) {
        return in.read(target, offset, length);
      }
      // Byte by byte, since a failure in a longer read would lose the end of the last whole block.
      while (count < length && !ended) {
        int next = in.read();
        ended = next < 0;
        if (!ended) {
          target[offset + count++] = (byte) next;
        }
      }
    } catch (IOException e) {
      if (!source.exhausted) {
        throw failure("its " + kind + " data cannot be decoded (" + e.getMessage() + ")", e);
      }
      ended = true;
      onCut.run();
    } catch (LinkageError e) {
      throw failure("the " + kind + " decoder does not load on this machine", e);
    }
    return count == 0 && ended ? -1 : count;
  }

  private static IOException failure(String message, Throwable cause) {
    ZipException failure = new ZipException(message);
    failure.initCause(cause);
    return failure;
  }

  @Override
  public void close() throws IOException {
    (decoder == null ? source : decoder).close();
  }
}
