package org.optbias.internal.files;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.GZIPOutputStream;
import org.optbias.InputException;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * Files that are written together. All are first written under temporary names and then renamed, so
 * a failure or a signal leaves nothing. A file is replaced only if optbias wrote it and nobody has
 * changed it since. Any other is kept as a backup, on the user's word, and one that the command has
 * read is never touched.
 */
public final class Outputs {
  /** Lists the checksums of the files that optbias put in a folder. */
  public static final String MANIFEST = ".optbias-files.json";

  /** Begins the name of such a list for files that share their folder with others. */
  private static final String GROUP = ".optbias-group-";

  private static final String LOCK = ".optbias-lock";

  /** Writes the contents of one file. */
  @FunctionalInterface
  public interface Content {
    /** Writes to the stream, without closing it. */
    void writeTo(OutputStream out) throws IOException;

    /** Text in UTF-8. */
    static Content of(String text) {
      return out -> out.write(text.getBytes(StandardCharsets.UTF_8));
    }
  }

  /** Tells our own unchanged output from other files. */
  private interface Ownership {
    boolean isOurs(Path file) throws IOException;
  }

  private final Map<Path, Content> contents = new LinkedHashMap<>();
  private final Set<Path> scripts = new HashSet<>();

  /** Adds a file. */
  public Outputs add(Path file, Content content) {
    contents.put(file, content);
    return this;
  }

  /** Adds a file that may be run. */
  public Outputs addScript(Path file, String text) {
    scripts.add(file);
    return add(file, Content.of(text));
  }

  /** Refuses a folder that holds anything but unchanged output of optbias. */
  public static void checkFolder(Path folder, boolean force) {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new InputException(
          folder + ": is a file, and the output needs a folder; choose another " + Setting.OUTPUT);
    }
    if (force || !Files.exists(folder)) {
      return;
    }
    Map<String, Double> ours = manifest(folder);
    List<Path> foreign = new ArrayList<>();
    try (Stream<Path> walk = Files.walk(folder.toRealPath())) {
      for (Iterator<Path> files = walk.iterator(); files.hasNext() && foreign.size() < 100; ) {
        Path file = files.next();
        Path name = folder.toRealPath().relativize(file);
        if (!Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)
            && !String.valueOf(file.getFileName()).startsWith(".optbias-")
            && !isListed(ours, name, file)
            && !isBackup(ours, name)
            && !isInGroup(file)) {
          foreign.add(name);
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw unwritable(folder, e);
    }
    if (!foreign.isEmpty()) {
      throw new InputException(
          folder
              + ": holds files that optbias did not write, or that were changed since ("
              + Words.list(foreign)
              + "); choose another "
              + Setting.OUTPUT
              + ", or add "
              + Setting.FORCE
              + " to write there anyway");
    }
  }

  private static boolean isListed(Map<String, Double> sums, Path name, Path file)
      throws IOException {
    Double sum = sums.get(name.toString());
    return sum != null && Files.isRegularFile(file) && sum == checksum(file);
  }

  private static boolean isBackup(Map<String, Double> sums, Path name) {
    Path original = Backups.original(name);
    return !original.equals(name) && sums.containsKey(original.toString());
  }

  /** Refuses a file that exists, unless it is unchanged output of optbias. */
  public static void checkFile(Path file, boolean force) {
    try {
      if (Files.isDirectory(file) || (Files.exists(file) && !Files.isRegularFile(file))) {
        throw new InputException(
            file + ": is not a plain file; give " + Setting.OUTPUT + " a file name");
      }
      if (!force && Files.exists(file) && !Seal.intact(file)) {
        throw new InputException(
            file
                + ": exists, and may be your own work; choose another "
                + Setting.OUTPUT
                + ", or add "
                + Setting.FORCE
                + " to replace it and keep a backup");
      }
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  /** Writes the files, each of which stands for itself. A name ending in .gz is compressed. */
  public void writeFiles(boolean force) {
    for (Path file : contents.keySet()) {
      checkFile(file, force);
      if (!FileLog.claim(file)) {
        throw new InputException(
            file + ": holds another result of this command; give each a name of its own");
      }
    }
    commit(true, Seal::intact, List.of());
  }

  /** Writes the files into a folder of their own, and removes our earlier output from it. */
  public void writeFolder(Path folder, boolean force) {
    checkFolder(folder, force);
    writeListed(folder, MANIFEST);
  }

  /**
   * Writes the files into a folder that may hold others, and removes our earlier output of the same
   * group from it.
   */
  public void writeAmongOthers(Path folder, String group, boolean force) {
    String list = GROUP + group + ".json";
    Map<String, Double> earlier = listing(folder.resolve(list));
    try {
      for (Path file : contents.keySet()) {
        if (!force && Files.exists(file) && !isListed(earlier, folder.relativize(file), file)) {
          throw new InputException(
              file
                  + ": exists, and may be your own work; choose another folder, or add "
                  + Setting.FORCE
                  + " to replace it and keep a backup");
        }
      }
    } catch (IOException e) {
      throw unwritable(folder, e);
    }
    writeListed(folder, list);
  }

  /** Whether a file is unchanged output of some group in its folder. */
  private static boolean isInGroup(Path file) throws IOException {
    try (DirectoryStream<Path> lists =
        Files.newDirectoryStream(Folders.of(file), GROUP + "*.json")) {
      for (Path list : lists) {
        if (isListed(listing(list), Folders.of(file).relativize(file), file)) {
          return true;
        }
      }
    }
    return false;
  }

  private void writeListed(Path folder, String list) {
    Map<String, Double> earlier = listing(folder.resolve(list));
    Map<String, Long> sums = new LinkedHashMap<>();
    for (Map.Entry<Path, Content> entry : contents.entrySet()) {
      Content content = entry.getValue();
      entry.setValue(
          out -> {
            CheckedOutputStream checked = new CheckedOutputStream(out, new CRC32());
            content.writeTo(checked);
            sums.put(
                folder.relativize(entry.getKey()).toString(), checked.getChecksum().getValue());
          });
    }
    add(folder.resolve(list), out -> Json.write(out, sums));
    Ownership listed =
        file -> file.endsWith(list) || isListed(earlier, folder.relativize(file), file);
    List<Path> outdated = new ArrayList<>();
    try {
      for (String name : new TreeSet<>(earlier.keySet())) {
        Path file = folder.resolve(name);
        if (!contents.containsKey(file)
            && file.toAbsolutePath().normalize().startsWith(folder.toAbsolutePath().normalize())
            && listed.isOurs(file)) {
          outdated.add(file);
        }
      }
    } catch (IOException e) {
      throw unwritable(folder, e);
    }
    commit(false, listed, outdated);
    // An emptied folder, such as that of a rung that is no more, would still be taken for one.
    outdated.stream()
        .map(Path::getParent)
        .filter(Objects::nonNull)
        .filter(inner -> !Files.isSymbolicLink(inner))
        .distinct()
        .forEach(inner -> inner.toFile().delete());
    if (!outdated.isEmpty()) {
      FileLog.note(
          "Removed the earlier output that this one does not have: " + Words.list(outdated) + ".");
    }
  }

  /**
   * Changes one of our text files in a folder of ours.
   *
   * @throws InputException if the file is missing, or was changed by anyone else
   */
  public static synchronized void amend(Path folder, String name, UnaryOperator<String> change) {
    Path file = folder.resolve(name);
    // Two commands on one folder must not lose each other's change.
    try (FileChannel lock =
        FileChannel.open(
            folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      try {
        lock.lock();
      } catch (IOException e) {
        // Many cluster file systems have no locks. The files are still replaced whole.
      }
      Map<String, Double> sums = new TreeMap<>(manifest(folder));
      if (!Files.isRegularFile(file) || sums.getOrDefault(name, -1.0) != checksum(file)) {
        throw new InputException(
            file + ": is missing or was edited, so it is left as it is; fit again for a new one");
      }
      byte[] bytes = change.apply(Files.readString(file)).getBytes(StandardCharsets.UTF_8);
      sums.put(name, (double) Seal.checksum(new ByteArrayInputStream(bytes), bytes.length));
      new Outputs()
          .add(file, out -> out.write(bytes))
          .add(folder.resolve(MANIFEST), out -> Json.write(out, sums))
          .commit(false, any -> true, List.of());
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  private void commit(boolean compress, Ownership ownership, List<Path> outdated) {
    outdated.forEach(Outputs::requireUnread);
    Path current = Path.of("");
    try (Drafts drafts = new Drafts()) {
      List<Path> foreign = new ArrayList<>();
      for (Map.Entry<Path, Content> entry : contents.entrySet()) {
        current = entry.getKey();
        try (OutputStream file = drafts.open(current);
            OutputStream out =
                compress && current.toString().endsWith(".gz")
                    ? new GZIPOutputStream(file, 1 << 16)
                    : new BufferedOutputStream(file)) {
          entry.getValue().writeTo(out);
        }
        if (scripts.contains(current)) {
          drafts.of(current).toFile().setExecutable(true, false);
        }
        if (wouldBeLost(current, drafts.of(current))) {
          requireUnread(current);
          if (!Files.isRegularFile(current) || !ownership.isOurs(current)) {
            foreign.add(current);
          }
        }
      }
      drafts.putInPlace(() -> makeRoom(foreign, outdated));
    } catch (IOException e) {
      throw unwritable(current, e);
    }
  }

  private static boolean wouldBeLost(Path file, Path draft) throws IOException {
    return Files.exists(file) && !(Files.isRegularFile(file) && Files.mismatch(file, draft) < 0);
  }

  private static void requireUnread(Path file) {
    if (FileLog.wasRead(file) && !String.valueOf(file.getFileName()).startsWith(".optbias-")) {
      throw new InputException(
          file
              + ": is an input of this command, and those are never replaced; choose another "
              + Setting.OUTPUT);
    }
  }

  private static void makeRoom(List<Path> foreign, List<Path> outdated) throws IOException {
    List<Path> backups = new ArrayList<>();
    for (Path file : foreign) {
      backups.add(Backups.keep(file));
    }
    if (!backups.isEmpty()) {
      FileLog.note("Kept what was in the way as " + Words.list(backups) + ".");
    }
    for (Path file : outdated) {
      Files.delete(file);
    }
  }

  private static Map<String, Double> manifest(Path folder) {
    return listing(folder.resolve(MANIFEST));
  }

  private static Map<String, Double> listing(Path list) {
    Map<String, Double> sums = new HashMap<>();
    if (Files.isRegularFile(list)) {
      JsonValue manifest = Json.read(list);
      manifest.keys().forEach(name -> sums.put(name, manifest.get(name).number()));
    }
    return sums;
  }

  private static double checksum(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return (double) Seal.checksum(in, Long.MAX_VALUE);
    }
  }

  private static InputException unwritable(Path path, Exception cause) {
    String reason =
        cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage();
    return new InputException(
        path
            + ": cannot be written ("
            + reason
            + "); check the path, its permissions and the free space",
        cause);
  }
}
