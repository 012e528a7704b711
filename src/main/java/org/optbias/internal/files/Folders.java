package org.optbias.internal.files;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;

/** Where files lie. */
public final class Folders {
  private Folders() {}

  /** The folder that a file is in, as an absolute path. */
  public static Path of(Path file) {
    return requireNonNull(file.toAbsolutePath().normalize().getParent());
  }
}
