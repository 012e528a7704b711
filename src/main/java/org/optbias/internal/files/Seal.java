package org.optbias.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;

/** A last comment line with the checksum of all that precedes it. */
public final class Seal {
  private static final int LENGTH = of(0).length;

  private Seal() {}

  public static byte[] of(long checksum) {
    String digits = Long.toHexString((1L << 32) | checksum).substring(1);
    return ("# optbias checksum " + digits + "\n").getBytes(StandardCharsets.US_ASCII);
  }

  /** Whether the file is one of ours, exactly as it was written. */
  static boolean intact(Path file) throws IOException {
    long body = Files.size(file) - LENGTH;
    try (InputStream in = Files.newInputStream(file)) {
      return body >= 0 && Arrays.equals(of(checksum(in, body)), in.readAllBytes());
    }
  }

  /** The CRC-32 of the stream's next bytes. */
  static long checksum(InputStream in, long count) throws IOException {
    CRC32 checksum = new CRC32();
    byte[] buffer = new byte[1 << 16];
    long left = count;
    int read = 1;
    while (left > 0 && read > 0) {
      read = in.readNBytes(buffer, 0, (int) Math.min(left, buffer.length));
      checksum.update(buffer, 0, read);
      left -= read;
    }
    return checksum.getValue();
  }
}
