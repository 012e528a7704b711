package org.optbias.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.Server;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.flood.FloodingLadder;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Engines;
import org.optbias.testing.HiddenMotion;
import org.optbias.testing.HiddenWalker;
import org.optbias.testing.TwoWells;

/**
 * How often a live ladder's interval holds the truth, in jobs of two walkers that start from no
 * data: {@code pesmd} as in the manual, {@code pesmd-x} with y hidden from the server, or {@code
 * hidden}.
 */
public final class LiveLadders {
  private static final int JOBS = 10;
  private static final Path WORK = Path.of("target/benchmarks/live").toAbsolutePath();

  /** Its partner settles ten times more slowly than the cage's. The truth is likewise exact. */
  private static final HiddenMotion SLOW_CAGE =
      new HiddenMotion("slow-cage", 9, 25, 0, 0.001, 0, 61605);

  private interface Job {
    JsonValue run(Path folder, int seed) throws IOException, InterruptedException;
  }

  private LiveLadders() {}

  /** Runs the panel that the argument names. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Files.createDirectories(WORK);
    switch (args.length > 0 ? args[0] : "") {
      case "pesmd", "pesmd-x" -> {
        Engines.run(WORK, "sh", Path.of("native/build").toAbsolutePath());
        int cvs = args[0].equals("pesmd") ? 2 : 1;
        panel(args[0], TwoWells.timeInPesmd(), (folder, seed) -> pesmd(cvs, folder, seed));
      }
      case "hidden" -> {
        for (HiddenMotion system :
            Stream.concat(HiddenMotion.REFERENCE.stream(), Stream.of(SLOW_CAGE)).toList()) {
          if (args.length == 1 || List.of(args).contains(system.name())) {
            panel(system.name(), system.truth(), (folder, seed) -> hidden(system, folder, seed));
          }
        }
      }
      default ->
          System.err.println("usage: tests/benchmark live pesmd | pesmd-x | hidden [SYSTEM...]");
    }
  }

  private static JsonValue hidden(HiddenMotion system, Path folder, int seed)
      throws IOException, InterruptedException {
    try (Server server = HiddenWalker.server(folder.resolve("live")).start()) {
      return HiddenWalker.finish(
          system, server, folder.resolve("live"), 1000 + seed, FloodingLadder.RUNS);
    }
  }

  private static JsonValue pesmd(int cvs, Path folder, int seed)
      throws IOException, InterruptedException {
    Files.copy(WORK.resolve("OptimalBias.so"), folder.resolve("OptimalBias.so"));
    Path example = Path.of("plumed-inputs/live-pesmd");
    String walk = Files.copy(example.resolve("walk"), folder.resolve("walk")).toString();
    String input = Files.readString(example.resolve("plumed.dat"));
    Files.writeString(
        folder.resolve("plumed.dat"),
        cvs == 2 ? input : input.replace("BIAS ARG=x,y", "BIAS ARG=x"));
    List<Process> walkers = new ArrayList<>();
    try (Server server =
        OptimalBias.toward("x>0.8")
            .range(
                Arrays.copyOf(new double[] {-1.7, -2.2}, cvs),
                Arrays.copyOf(new double[] {1.7, 2.2}, cvs))
            .server(Run.ofWalkers(), folder.resolve("live"))
            .ladder()
            .start()) {
      for (int number : new int[] {2 * seed + 1, 2 * seed + 2}) {
        walkers.add(
            new ProcessBuilder("sh", walk, "" + number, "2000000000")
                .directory(folder.toFile())
                .inheritIO()
                .start());
      }
      server.await();
      walkers.forEach(Process::destroy);
      return Json.parse(server.stop().json(), "status");
    } finally {
      walkers.forEach(walker -> walker.destroyForcibly().onExit().join());
    }
  }

  private static void panel(String name, double truth, Job job)
      throws IOException, InterruptedException {
    double[][] figures = new double[4][JOBS];
    int held = 0;
    for (int seed = 0; seed < JOBS; seed++) {
      Path folder = Files.createTempDirectory(WORK, "job");
      JsonValue result = job.run(folder, seed);
      double low = result.get("mfpt_low").number() / truth;
      double high = result.get("mfpt_high").number() / truth;
      held += low < 1 && 1 < high ? 1 : 0;
      figures[0][seed] = result.get("mfpt").number() / truth;
      figures[1][seed] = high / low;
      figures[2][seed] = result.get("rungs").items().size();
      figures[3][seed] = result.get("simulated_time").number() / truth;
      System.out.printf(
          Locale.ROOT,
          "  %.2f (%.2f to %.2f), %s; rungs:",
          figures[0][seed],
          low,
          high,
          result.get("verdict").text());
      for (JsonValue rung : result.get("ensembles").items()) {
        System.out.printf(
            Locale.ROOT,
            " %.2f (%.0f)",
            rung.get("mfpt_rescaled").number() / truth,
            rung.get("trajectories").number());
      }
      System.out.println();
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%s: truth %.4g, held in %d of %d. Medians: estimate / truth %.2f, span %.2f, rungs %.1f,"
            + " all dynamics / truth %.3g%n",
        name,
        truth,
        held,
        JOBS,
        Fields.quantile(figures[0], 0.5),
        Fields.quantile(figures[1], 0.5),
        Fields.quantile(figures[2], 0.5),
        Fields.quantile(figures[3], 0.5));
  }
}
