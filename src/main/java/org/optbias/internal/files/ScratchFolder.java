package org.optbias.internal.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.support.Cleanup;

/**
 * A temporary folder, which is removed with all that it holds when it is closed or a signal ends
 * the process.
 */
public final class ScratchFolder implements AutoCloseable {
  private final Path path;
  private final Cleanup cleanup;

  /** Makes the folder. */
  public ScratchFolder() {
    try {
      path = Files.createTempDirectory("optbias");
    } catch (IOException e) {
      throw new InputException(
          System.getProperty("java.io.tmpdir")
              + ": cannot be written; check its permissions and the free space",
          e);
    }
    cleanup = new Cleanup(this::remove);
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() {
    cleanup.close();
  }

  private void remove() {
    try (Stream<Path> files = Files.walk(path)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException | UncheckedIOException e) {
      // What is left lies among the system's temporary files, and harms nothing.
    }
  }
}
