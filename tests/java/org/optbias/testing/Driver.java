package org.optbias.testing;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;

/**
 * {@code plumed driver} on two atoms, fed through a pipe so that the test sets its pace. It writes
 * the forces on them to the file {@code forces}.
 */
public final class Driver implements AutoCloseable {
  /** Five minutes of idling, after which whatever is awaited will not come. */
  private static final int MOST_IDLE_FRAMES = 3000;

  private final Path log;
  private final Process process;
  private final Writer trajectory;
  private int frames;

  /** Starts it in a folder, with that PLUMED input. */
  public Driver(Path folder, String input) throws IOException {
    Text.write(folder.resolve("plumed.dat"), input);
    log = folder.resolve("driver.log");
    process =
        new ProcessBuilder(
                "plumed",
                "--no-mpi",
                "driver",
                "--ixyz",
                "/dev/stdin",
                "--dump-forces",
                "forces",
                "--dump-forces-fmt",
                "%.12f")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    trajectory = process.outputWriter();
  }

  /** Sends a frame with the first atom at the origin, and the second at that x and y. */
  public void feed(double... point) throws IOException {
    trajectory.write("2\n100 100 100\nX 0 0 0\nX " + point[0] + " " + point[1] + " 0\n");
    trajectory.flush();
    frames++;
  }

  /** Sends frames with both atoms at the origin, until the condition holds or the driver ends. */
  public void idleUntil(BooleanSupplier condition) throws InterruptedException {
    try {
      while (!condition.getAsBoolean() && frames < MOST_IDLE_FRAMES) {
        feed(0, 0);
        Thread.sleep(100);
      }
    } catch (IOException ended) {
      process.waitFor();
    }
  }

  public int frames() {
    return frames;
  }

  /** Ends the trajectory, and returns the driver's status and log. */
  public Cli finish() throws IOException, InterruptedException {
    if (process.isAlive()) {
      trajectory.close();
    }
    return new Cli(process.waitFor(), Text.read(log), "");
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
