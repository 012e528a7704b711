package org.optbias.internal.files;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The files that one command has read, which it may not replace, and what it has replaced. A log
 * holds for a thread and for the threads that it starts.
 */
public final class FileLog {
  private static final ThreadLocal<@Nullable FileLog> CURRENT = new InheritableThreadLocal<>();

  private final Set<Path> inputs = ConcurrentHashMap.newKeySet();
  private final Set<Path> outputs = ConcurrentHashMap.newKeySet();
  private final List<String> notes = new CopyOnWriteArrayList<>();

  /** Does work that this log records. */
  public void record(Runnable work) {
    FileLog before = CURRENT.get();
    CURRENT.set(this);
    try {
      work.run();
    } finally {
      CURRENT.set(before);
    }
  }

  /** A sentence for each thing that the work replaced or moved, and that the user may miss. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** Records that a result rests on a file. A look at its first lines does not count. */
  public static void read(Path file) {
    current().ifPresent(log -> log.inputs.add(real(file)));
  }

  static boolean wasRead(Path file) {
    return current().filter(log -> log.inputs.contains(real(file))).isPresent();
  }

  /** Records that a result goes to a file, and says whether it is the first that does. */
  static boolean claim(Path file) {
    return current().map(log -> log.outputs.add(real(file))).orElse(true);
  }

  /** Adds to the notes. */
  public static void note(String sentence) {
    current().ifPresent(log -> log.notes.add(sentence));
  }

  private static Optional<FileLog> current() {
    return Optional.ofNullable(CURRENT.get());
  }

  private static Path real(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException absent) {
      return file.toAbsolutePath().normalize();
    }
  }
}
