package org.optbias.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.optbias.internal.space.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.Engines;
import org.optbias.testing.ServerProcess;
import org.optbias.testing.Text;
import org.optbias.testing.WireWalker;

/** The cost of a step, by each program's own clock: medians of runs in turn. */
final class StepRates {
  private static final int RUNS = 3;
  private static final int MD_STEPS = 1_000_000;

  private StepRates() {}

  /** The sum of the numbers that a pattern finds in a program's output; NaN if it finds none. */
  private static double figure(Path folder, String pattern, Object... command) {
    try {
      return Pattern.compile(pattern)
          .matcher(Engines.attempt(folder, command).out())
          .results()
          .mapToDouble(match -> Double.parseDouble(match.group(1)))
          .reduce(Double::sum)
          .orElse(Double.NaN);
    } catch (AssertionError missing) {
      return Double.NaN;
    }
  }

  private static double[] medians(int count, IntToDoubleFunction measure) {
    double[][] rounds =
        Stream.generate(() -> Fields.of(count, measure)).limit(RUNS).toArray(double[][]::new);
    return Fields.of(
        count, k -> Stream.of(rounds).mapToDouble(round -> round[k]).sorted().toArray()[RUNS / 2]);
  }

  /** The example's model has two periodic CVs and a full D(z), as the peer's. */
  static void langevin(Path work, String optbias, Path peer) {
    Engines.attempt(
        work,
        optbias,
        "fit",
        Cli.EXAMPLE.toAbsolutePath(),
        "--target",
        Cli.ALANINE,
        "--passage-time",
        "10ps",
        "-o",
        "out");
    double[] rates =
        medians(
            3,
            k ->
                k == 0
                    ? figure(work, "(\\S+) million", "/usr/bin/python3", peer)
                    : figure(
                            work,
                            "steps_per_second\" : ([\\d.E]+)",
                            optbias,
                            "simulate",
                            "out",
                            "--trajectories",
                            200_000,
                            "--threads",
                            k,
                            "--json")
                        / 1e6);
    System.out.printf(
        Locale.ROOT,
        "simulate, million steps a second: langevin.py %.1f, one core %.1f (ratio %.1f), two cores"
            + " %.1f (%.2f times one)%n",
        rates[0],
        rates[1],
        rates[1] / rates[0],
        rates[2],
        rates[2] / rates[1]);
  }

  /** What each action adds to PLUMED's time for a step of pesmd, on the same grid. */
  static void action(Path work, String optbias) throws Exception {
    Path folder = Files.createTempDirectory(work, "action");
    Engines.attempt(folder, "sh", Path.of("native/build").toAbsolutePath());
    List<String> model = new ArrayList<>(WireWalker.SERVER);
    model.addAll(
        List.of(
            "--potential",
            "6*(x^2-1)^2+4*y^2",
            "--kt",
            "1",
            "--diffusion",
            "0.1",
            "--passage-time",
            "20"));
    Text.write(
        folder.resolve("in"),
        "temperature 1\ntstep 0.01\nfriction 0.1\ndimension 2\nperiodic false\nipos -1 0\nnstep "
            + MD_STEPS
            + "\n");
    List<String> actions =
        List.of(
            "",
            "EXTERNAL ARG=x,y FILE=live/bias.grid",
            "OPTIMAL_BIAS ARG=x,y FILE=live/bias.grid",
            "OPTIMAL_BIAS ARG=x,y CONNECTION=live/connection TEMP=1");
    try (ServerProcess server = new ServerProcess(folder.resolve("live"), model)) {
      double[] costs =
          medians(
              actions.size(),
              k -> {
                Text.write(
                    folder.resolve("plumed.dat"),
                    "LOAD FILE=./OptimalBias.so\nUNITS NATURAL\n"
                        + "d: DISTANCE ATOMS=1,2 COMPONENTS NOPBC\n"
                        + "x: COMBINE ARG=d.x PERIODIC=NO\n"
                        + "y: COMBINE ARG=d.y PERIODIC=NO\n"
                        + "u: CUSTOM ARG=x,y FUNC=6*(x^2-1)^2+4*y^2 PERIODIC=NO\n"
                        + "BIASVALUE ARG=u\n"
                        + ""
                        + actions.get(k)
                        + "\n");
                return 1e6
                    / MD_STEPS
                    * figure(
                        folder,
                        "PLUMED: [1-6] \\D+\\d+ +(\\S+)",
                        "plumed",
                        "--no-mpi",
                        "pesmd",
                        "in");
              });
      server.stop();
      System.out.printf(
          Locale.ROOT,
          "plug-in, microseconds added to a step: EXTERNAL %.2f, with FILE %.2f, with CONNECTION"
              + " %.2f%n",
          costs[1] - costs[0],
          costs[2] - costs[0],
          costs[3] - costs[0]);
    } finally {
      Engines.attempt(work, "rm", "-r", folder);
    }
  }
}
