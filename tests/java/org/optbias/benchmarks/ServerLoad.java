package org.optbias.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.optbias.testing.Engines;
import org.optbias.testing.ServerProcess;
import org.optbias.testing.WireWalker;

/**
 * 256 walkers at 1,000 samples a second each for a minute, with the server killed and restarted
 * midway.
 */
final class ServerLoad {
  private static final int WALKERS = 256;
  private static final int SAMPLES = 60_000;
  private static final int BATCH = 64;

  private ServerLoad() {}

  static void run(Path work) throws Exception {
    Path folder = Files.createTempDirectory(work, "load").resolve("live");
    ExecutorService pool = Executors.newFixedThreadPool(WALKERS);
    ServerProcess first = new ServerProcess(folder, WireWalker.SERVER);
    long start = System.nanoTime();
    List<Future<Long>> forgotten =
        IntStream.rangeClosed(1, WALKERS)
            .mapToObj(id -> pool.submit(() -> walk(folder, id, start)))
            .toList();
    Thread.sleep(SAMPLES / 2);
    first.close();
    try (ServerProcess second = new ServerProcess(folder, WireWalker.SERVER)) {
      long lost = 0;
      for (Future<Long> count : forgotten) {
        lost += count.get();
      }
      double seconds = (System.nanoTime() - start) / 1e9;
      System.out.printf(
          Locale.ROOT,
          "serve: %d samples acknowledged after %.1f s, %.0f stored, %d lost in the kill%n",
          (long) WALKERS * SAMPLES,
          seconds,
          second.stop().get("stored_samples").number(),
          lost);
    } finally {
      pool.shutdownNow();
      Engines.attempt(work, "rm", "-r", folder.getParent());
    }
  }

  /** Returns how many acknowledged samples a restarted server did not have. */
  private static long walk(Path folder, long id, long start) throws InterruptedException {
    long acknowledged = -1;
    long lost = 0;
    while (acknowledged < SAMPLES - 1) {
      try (WireWalker walker = new WireWalker(folder).join(id)) {
        lost += Math.max(0, acknowledged - walker.acknowledged());
        for (long step = walker.acknowledged() + 1; step < SAMPLES; step += BATCH) {
          Thread.sleep(Math.max(0, step + BATCH - (System.nanoTime() - start) / 1_000_000));
          walker.send(
              step, Math.min(SAMPLES, step + BATCH), at -> WireWalker.inWell(at + id * SAMPLES));
          walker.poll();
          acknowledged = walker.acknowledged();
        }
        walker.await(SAMPLES - 1);
        acknowledged = walker.acknowledged();
      } catch (IOException away) {
        Thread.sleep(500);
      }
    }
    return lost;
  }
}
