package org.optbias.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.StringTokenizer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** Writes and reads the text files of tests, without the product's own readers and writers. */
public final class Text {
  /** The SET lines of a torsion called phi. */
  public static final String PHI = "#! SET min_phi -pi\n#! SET max_phi pi\n";

  private Text() {}

  /** Writes a file and its folders. */
  public static Path write(Path file, CharSequence text) {
    return write(file, text.toString().getBytes(StandardCharsets.UTF_8));
  }

  /** Writes a file and its folders. */
  public static Path write(Path file, byte[] bytes) {
    try {
      Files.createDirectories(file.getParent());
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A plain or gzipped file's text. */
  public static String read(Path file) {
    try (InputStream raw = Files.newInputStream(file);
        InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A PLUMED table. The header holds the names, and may go on with SET lines. */
  public static String table(String header, List<double[]> rows) {
    StringBuilder text =
        new StringBuilder("#! FIELDS ").append(header.stripTrailing()).append('\n');
    for (double[] row : rows) {
      for (double value : row) {
        text.append(' ').append(NumberOutput.toString(value, true));
      }
      text.append('\n');
    }
    return text.toString();
  }

  /** One column of a PLUMED table, through all its headers. */
  public static double[] column(Path file, String name) {
    DoubleStream.Builder values = DoubleStream.builder();
    int index = -1;
    for (String line : read(file).split("\n")) {
      StringTokenizer words = new StringTokenizer(line);
      if (line.startsWith("#! FIELDS")) {
        index = Collections.list(words).indexOf(name) - 2;
        assertThat(index).as(name + " in " + line).isNotNegative();
      } else if (!line.isBlank() && !line.startsWith("#")) {
        values.add(Double.parseDouble((String) Collections.list(words).get(index)));
      }
    }
    return values.build().toArray();
  }

  /** The largest difference between two columns of equal length. */
  public static double gap(double[] first, double[] second) {
    assertThat(first.length).isEqualTo(second.length).isPositive();
    return IntStream.range(0, first.length)
        .mapToDouble(i -> Math.abs(first[i] - second[i]))
        .max()
        .orElseThrow();
  }
}
