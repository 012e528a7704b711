package org.optbias.internal.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/** Keeps a file that is in the way as {@code bck.N.NAME}, as PLUMED does. */
public final class Backups {
  private Backups() {}

  /** Moves a file to the first free name of that form, and returns that. */
  public static Path keep(Path file) throws IOException {
    for (int n = 0; ; n++) {
      Path backup = file.resolveSibling("bck." + n + "." + file.getFileName());
      if (!Files.exists(backup, LinkOption.NOFOLLOW_LINKS)) {
        return Files.move(file, backup);
      }
    }
  }

  /** The file that a backup was made of; any other file itself. */
  static Path original(Path file) {
    return file.resolveSibling(
        String.valueOf(file.getFileName()).replaceFirst("^bck\\.\\d+\\.(?=.)", ""));
  }
}
