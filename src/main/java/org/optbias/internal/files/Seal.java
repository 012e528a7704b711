package org.optbias.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.LongFunction;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;

/** A last comment line with the checksum of all that precedes it. */
public final class Seal {

  private Seal() {}

  public static byte[] of(long checksum) {
    return line("# ", checksum, "");
  }

  private static byte[] ofPage(long checksum) {
    return line("<!-- ", checksum, " -->");
  }

  private static byte[] line(String opening, long checksum, String closing) {
    String digits = Long.toHexString((1L << 32) | checksum).substring(1);
    return (opening + "optbias checksum " + digits + closing + "\n")
        .getBytes(StandardCharsets.US_ASCII);
  }

  /** HTML with its seal. */
  public static Outputs.Content page(String html) {
    return out -> {
      CheckedOutputStream checked = new CheckedOutputStream(out, new CRC32());
      Outputs.Content.of(html).writeTo(checked);
      out.write(ofPage(checked.getChecksum().getValue()));
    };
  }

  /** Whether the file is one of ours, exactly as it was written. */
  static boolean intact(Path file) throws IOException {
    return endsWith(file, Seal::of) || endsWith(file, Seal::ofPage);
  }

  private static boolean endsWith(Path file, LongFunction<byte[]> seal) throws IOException {
    long body = Files.size(file) - seal.apply(0).length;
    try (InputStream in = Files.newInputStream(file)) {
      return body >= 0 && Arrays.equals(seal.apply(checksum(in, body)), in.readAllBytes());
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
