package org.optbias.internal.command.serve;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.optbias.InputException;
import org.optbias.internal.files.Backups;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.live.drive.Calibration;
import org.optbias.internal.live.protocol.ConnectionFile;
import org.optbias.internal.live.state.EventLog;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.support.Setting;

/**
 * A server's folder. Each file is replaced at once, and one that somebody else has written or
 * changed is first moved to a backup, since a server has nobody to ask.
 */
final class ServerFolder implements AutoCloseable {
  static final String SUMMARY = "summary.json";

  private final Path root;
  private final Path state;
  private final EventLog log;
  private final FileChannel lock;

  /** For each file, the checksums of our last two versions: a crash may leave either. */
  private final Map<String, double[]> checksums = new TreeMap<>();

  /** The size and time of each file as we left it, which spare reading it again. */
  private final Map<String, String> stamps = new HashMap<>();

  ServerFolder(Path root, boolean force, EventLog log) throws IOException {
    this.root = root;
    this.log = log;
    state = root.resolve("state");
    if (!Files.exists(state.resolve("lock")) && !Files.exists(journal())) {
      Outputs.checkFolder(root, force);
    }
    Files.createDirectories(state);
    lock =
        FileChannel.open(
            state.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (!acquire()) {
      lock.close();
      throw new InputException(
          root
              + ": another server is using this folder; stop that one, or choose another "
              + Setting.SERVER_OUTPUT);
    }
    try {
      JsonValue known = Json.read(state.resolve("files.json"));
      known.keys().forEach(name -> checksums.put(name, known.get(name).numbers()));
    } catch (InputException absentOrDamaged) {
      checksums.clear();
    }
  }

  private boolean acquire() {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    } catch (IOException e) {
      log.warn(
          "lock",
          root + " is on a file system without locks, so take care that no second server uses it.");
      return true;
    }
  }

  Path journal() {
    return state.resolve("journal");
  }

  /** Writes the files of a fit, but for its summary. */
  void publish(Outcome fit) throws IOException {
    Path stage = state.resolve("fit");
    // What a crash left there would be published as backups.
    if (Files.isDirectory(stage)) {
      try (Stream<Path> left = Files.list(stage)) {
        left.forEach(file -> file.toFile().delete());
      }
    }
    fit.writer().accept(stage, true);
    try (Stream<Path> files = Files.list(stage)) {
      for (Path file : files.sorted().toList()) {
        String name = String.valueOf(file.getFileName());
        if ((!name.startsWith(".") || name.equals(Outputs.MANIFEST))
            && !Set.of(SUMMARY, ConnectionFile.FILE, Calibration.FILE, "state").contains(name)) {
          publish(name, out -> Files.copy(file, out));
        }
        Files.delete(file);
      }
    }
    Files.delete(stage);
  }

  /** Writes one file. Different files may be written from different threads. */
  void publish(String name, Outputs.Content content) throws IOException {
    Path draft = state.resolve(name + ".draft");
    CRC32 checksum = new CRC32();
    try {
      try (OutputStream out =
          new CheckedOutputStream(
              new BufferedOutputStream(Files.newOutputStream(draft)), checksum)) {
        content.writeTo(out);
      }
      replace(name, draft, (double) checksum.getValue());
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private synchronized void replace(String name, Path draft, double checksum) throws IOException {
    Path file = root.resolve(name);
    double[] ours = checksums.getOrDefault(name, new double[] {-1});
    double present =
        !Files.exists(file) || stamp(file).equals(stamps.get(name)) ? ours[0] : checksum(file);
    if (Arrays.stream(ours).noneMatch(known -> known == present)
        || (present < 0 && Files.exists(file))) {
      Path backup = Backups.keep(file);
      log.warn(
          "backup " + name,
          file
              + " was not as the server left it, and is kept as "
              + backup.getFileName()
              + ". Work in a copy of the folder.");
    }
    checksums.put(name, new double[] {checksum, present});
    Files.writeString(state.resolve("files.new"), Json.text(checksums));
    Files.move(
        state.resolve("files.new"), state.resolve("files.json"), StandardCopyOption.ATOMIC_MOVE);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    stamps.put(name, stamp(file));
  }

  private static String stamp(Path file) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    return attributes.size() + " " + attributes.lastModifiedTime();
  }

  private static double checksum(Path file) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32())) {
      in.transferTo(OutputStream.nullOutputStream());
      return (double) in.getChecksum().getValue();
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
