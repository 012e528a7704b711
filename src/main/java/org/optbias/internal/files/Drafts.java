package org.optbias.internal.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.optbias.internal.support.Cleanup;

/**
 * Files under temporary names, with the folders that were made for them. Unless they are put in
 * place, all of that is removed again: on closing, or when a signal ends the process.
 */
final class Drafts implements AutoCloseable {
  /** Renames and deletions, which a signal does not cut short. */
  interface Change {
    void run() throws IOException;
  }

  private final Map<Path, Path> drafts = new LinkedHashMap<>();
  private final Deque<Path> created = new ArrayDeque<>();
  private final Cleanup cleanup = new Cleanup(this::discard);
  private boolean discarded;

  /** Begins the draft of a file. */
  synchronized OutputStream open(Path file) throws IOException {
    requireOpen();
    Path folder = Folders.of(file);
    create(folder);
    Path draft = folder.resolve(".optbias-" + Long.toHexString(System.nanoTime()) + ".tmp");
    OutputStream out = Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW);
    created.push(draft);
    drafts.put(file, draft);
    return out;
  }

  private void create(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      create(Folders.of(folder));
      try {
        created.push(Files.createDirectory(folder));
      } catch (FileAlreadyExistsException e) {
        if (!Files.isDirectory(folder)) {
          throw new FileSystemException(folder + " is not a folder");
        }
      }
    }
  }

  /** Where the draft of a file is. */
  synchronized Path of(Path file) {
    return requireNonNull(drafts.get(file));
  }

  /** Gives each draft its name, after a change that makes room for them. */
  synchronized void putInPlace(Change first) throws IOException {
    requireOpen();
    first.run();
    for (Map.Entry<Path, Path> draft : drafts.entrySet()) {
      if (Files.notExists(draft.getKey(), LinkOption.NOFOLLOW_LINKS)) {
        created.push(draft.getKey());
      }
      Files.move(draft.getValue(), draft.getKey(), StandardCopyOption.ATOMIC_MOVE);
    }
    created.clear();
  }

  private void requireOpen() {
    if (discarded || Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the work was interrupted");
    }
  }

  private synchronized void discard() {
    discarded = true;
    while (!created.isEmpty()) {
      created.pop().toFile().delete();
    }
  }

  @Override
  public void close() {
    cleanup.close();
  }
}
