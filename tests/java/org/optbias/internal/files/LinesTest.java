package org.optbias.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.InputException;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

class LinesTest {
  private static final List<String> ROWS =
      IntStream.range(0, 4000).mapToObj(i -> i + " " + Math.sin(i)).toList();

  @TempDir Path folder;

  /** Each text in a stream of its own, as parallel packers and {@code cat} leave them. */
  private static byte[] packed(String kind, String... texts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (String text : texts) {
      try (OutputStream out =
          new CompressorStreamFactory().createCompressorOutputStream(kind, bytes)) {
        out.write(text.getBytes(StandardCharsets.UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  private static String text(int from, int to) {
    return String.join("\n", ROWS.subList(from, to)) + "\n";
  }

  @ParameterizedTest
  @ValueSource(strings = {"bzip2", "xz", "zstd"})
  void aPackedTableIsReadWhateverItsName(String kind) throws IOException {
    Text.write(
        folder.resolve("data"), packed(kind, "#! FIELDS time x\n" + text(0, 10), text(10, 4000)));
    assertThat(Cli.json("inspect", folder).get("rows").number()).isEqualTo(4000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bzip2", "xz", "zstd"})
  void whatPrecedesACutIsKept(String kind) throws IOException {
    byte[] whole = packed(kind, text(0, 2000), text(2000, 4000));
    Path file = Text.write(folder.resolve("data"), Arrays.copyOf(whole, whole.length - 500));
    Notes notes = new Notes();
    List<String> read = new ArrayList<>();
    try (Lines lines = new Lines(file, notes, Progress.NONE)) {
      while (lines.next() && lines.terminated()) {
        read.add(lines.text());
      }
    }
    assertThat(read).hasSizeBetween(2000, 3999).isEqualTo(ROWS.subList(0, read.size()));
    assertThat(notes.warnings()).singleElement().asString().contains(kind + " data is cut off");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bzip2", "xz"})
  void damageIsRefused(String kind) throws IOException {
    byte[] bytes = packed(kind, text(0, 4000));
    bytes[bytes.length / 2] ^= 0x10;
    Path file = Text.write(folder.resolve("data"), bytes);
    assertThatThrownBy(() -> Lines.head(file, Integer.MAX_VALUE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(kind + " data cannot be decoded");
  }

  @Test
  void aFileThatGrowsEndsWhereItWasFirstSeenToEnd() throws IOException {
    Path file = Text.write(folder.resolve("COLVAR"), "0 1.5\n1 2.");
    try (Lines lines = new Lines(file, new Notes(), Progress.NONE)) {
      assertThat(lines.next() && lines.next()).isTrue();
      assertThat(lines.terminated()).isFalse();
      Files.writeString(file, "5\n2 3.5\n", StandardOpenOption.APPEND);
      assertThat(lines.next()).isFalse();
    }
  }
}
