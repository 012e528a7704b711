package org.optbias.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collection;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.optbias.internal.plot.Figure;
import org.optbias.internal.plot.Sheet;

/**
 * What one command adds to a report.
 *
 * @param id its name, which begins those of its figures' files; a later chapter of the same name
 *     replaces it
 * @param title its heading
 * @param verdict what it found, in plain sentences
 * @param doubts what to distrust
 * @param figures its figures
 * @param checksums the SHA-256 of each input file, by name
 * @param numbers the main results by name, each with its error and its unit
 * @param tables the tables under the figures, by title
 */
public record Chapter(
    String id,
    String title,
    List<String> verdict,
    List<String> doubts,
    List<Figure> figures,
    Map<String, String> checksums,
    Map<String, String> numbers,
    Map<String, Sheet> tables) {

  /** A chapter with no main results and no tables yet. */
  public Chapter(
      String id,
      String title,
      List<String> verdict,
      List<String> doubts,
      List<Figure> figures,
      Map<String, String> checksums) {
    this(id, title, verdict, doubts, figures, checksums, Map.of(), Map.of());
  }

  /** The same with one more main result, which stands out in the verdict. */
  public Chapter number(String name, String value) {
    return new Chapter(
        id, title, verdict, doubts, figures, checksums, plus(numbers, name, value), tables);
  }

  /** The same with one more table. */
  public Chapter table(String name, Sheet table) {
    return new Chapter(
        id, title, verdict, doubts, figures, checksums, numbers, plus(tables, name, table));
  }

  /** Draws the figures now, so that a thread that is idle spares the page's writer that work. */
  public Chapter drawn() {
    figures.forEach(Figure::svg);
    return this;
  }

  Chapter withFreeEnergies(double low, double high) {
    return new Chapter(
        id,
        title,
        verdict,
        doubts,
        figures.stream().map(figure -> figure.withFreeEnergies(low, high)).toList(),
        checksums,
        numbers,
        tables);
  }

  private static <T> Map<String, T> plus(Map<String, T> entries, String key, T value) {
    Map<String, T> more = new LinkedHashMap<>(entries);
    more.put(key, value);
    return Collections.unmodifiableMap(more);
  }

  /** The SHA-256 of files, as {@code sha256sum} prints it. */
  public static Map<String, String> checksums(Collection<Path> files) {
    Map<String, String> sums = new LinkedHashMap<>();
    byte[] buffer = new byte[1 << 16];
    for (Path file : files) {
      try (InputStream in = Files.newInputStream(file)) {
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
          digest.update(buffer, 0, read);
        }
        sums.put(file.toString(), HexFormat.of().formatHex(digest.digest()));
      } catch (IOException | NoSuchAlgorithmException e) {
        sums.put(file.toString(), "could not be read");
      }
    }
    return sums;
  }
}
