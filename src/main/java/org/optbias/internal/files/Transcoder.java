package org.optbias.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Text in another encoding, as a stream of UTF-8. */
final class Transcoder extends InputStream {
  private final Reader reader;
  private final char[] characters = new char[1 << 14];
  private ByteBuffer pending = ByteBuffer.allocate(0);

  Transcoder(InputStream in, Charset charset) {
    reader = new InputStreamReader(in, charset);
  }

  @Override
  public int read() throws IOException {
    return refill() ? pending.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (!refill()) {
      return -1;
    }
    int count = Math.min(length, pending.remaining());
    pending.get(target, offset, count);
    return count;
  }

  private boolean refill() throws IOException {
    if (!pending.hasRemaining()) {
      int count = reader.read(characters);
      pending = StandardCharsets.UTF_8.encode(new String(characters, 0, Math.max(0, count)));
    }
    return pending.hasRemaining();
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
