package org.optbias.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What one command adds to a report.
 *
 * @param id its name; a later chapter of the same name replaces it
 * @param title its heading
 * @param verdict what it found, in plain sentences
 * @param doubts what to distrust
 * @param figures its figures
 * @param checksums the SHA-256 of each input file, by name
 */
public record Chapter(
    String id,
    String title,
    List<String> verdict,
    List<String> doubts,
    List<Figure> figures,
    Map<String, String> checksums) {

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
