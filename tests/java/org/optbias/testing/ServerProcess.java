package org.optbias.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;

/** {@code optbias serve} in a JVM of its own with a heap of 1 GB, so that it can be killed. */
public final class ServerProcess implements AutoCloseable {
  private final Path folder;
  private final Process process;

  /** Starts a server, and returns once it listens. */
  public ServerProcess(Path folder, List<String> options) throws IOException, InterruptedException {
    this.folder = folder;
    Path log = folder.resolveSibling(folder.getFileName() + ".log");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                "org.optbias.internal.cli.Main",
                "serve",
                "-o",
                folder.toString()));
    command.addAll(options);
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    while (!Files.readString(log).contains("Listening on")) {
      if (process.waitFor(50, TimeUnit.MILLISECONDS)) {
        throw new AssertionError(Files.readString(log));
      }
    }
  }

  /** Sends SIGTERM, and returns the summary that the server leaves. */
  public JsonValue stop() throws InterruptedException {
    process.destroy();
    if (process.waitFor() != 0) {
      throw new AssertionError("the server ended with status " + process.exitValue());
    }
    return Json.read(folder.resolve("summary.json"));
  }

  /** Waits until the server ends by itself, and returns its exit status. */
  public int await() throws InterruptedException {
    return process.waitFor();
  }

  public long pid() {
    return process.pid();
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
