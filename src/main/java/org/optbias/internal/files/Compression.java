package org.optbias.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The ways in which a file may be packed, told by its first bytes and not by its name. */
public enum Compression {
  GZIP("gzip", "\\x1f\\x8b"),
  BZIP2("bzip2", "BZh[1-9](1AY&SY|\\x17rE8P\\x90)"),
  XZ("xz", "\\xfd7zXZ\\x00"),
  /** A frame, or the skippable frame with which pzstd opens a file. */
  ZSTD("zstd", "\\x28\\xb5\\x2f\\xfd|[\\x50-\\x5f]\\x2a\\x4d\\x18");

  private static final int MAGIC_BYTES = 10;

  private final String title;
  private final Pattern magic;

  Compression(String title, String magic) {
    this.title = title;
    this.magic = Pattern.compile(magic);
  }

  /** A file's name as it was before it was packed. */
  public static String plainName(String name) {
    return name.replaceFirst("\\.(gz|bz2|xz|zstd?)$", "");
  }

  /** The stream's contents. If they end early, the listener gets the name of the compression. */
  static InputStream unpack(InputStream source, Consumer<String> onCut) throws IOException {
    PushbackInputStream stream = new PushbackInputStream(source, MAGIC_BYTES);
    byte[] head = stream.readNBytes(MAGIC_BYTES);
    stream.unread(head);
    String text = new String(head, StandardCharsets.ISO_8859_1);
    for (Compression kind : values()) {
      if (kind.magic.matcher(text).lookingAt()) {
        Runnable cut = () -> onCut.accept(kind.title);
        return kind == GZIP ? new GzipMembers(stream, cut) : PackedStream.of(kind, stream, cut);
      }
    }
    return stream;
  }

  @Override
  public String toString() {
    return title;
  }
}
