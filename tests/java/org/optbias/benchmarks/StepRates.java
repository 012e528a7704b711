package org.optbias.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.Engines;
import org.optbias.testing.ServerProcess;
import org.optbias.testing.Text;
import org.optbias.testing.WireWalker;

/** The cost of a step, by each program's own clock, from runs in turn. */
final class StepRates {

  private static final int MD_STEPS = 200_000;

  private StepRates() {}

  /**
   * The sum of the numbers that a pattern finds in a program's output, each less its second group
   * if it has one; NaN if it finds none.
   */
  private static double figure(Path folder, String pattern, Object... command) {
    try {
      return Pattern.compile(pattern)
          .matcher(Engines.attempt(folder, command).out())
          .results()
          .mapToDouble(
              match ->
                  Double.parseDouble(match.group(1))
                      - (match.groupCount() > 1 ? Double.parseDouble(match.group(2)) : 0))
          .reduce(Double::sum)
          .orElse(Double.NaN);
    } catch (AssertionError missing) {
      return Double.NaN;
    }
  }

  /** For each case, the figure of that rank among its runs, counted from the least. */
  private static double[] ranked(int rank, int runs, int count, IntToDoubleFunction measure) {
    double[][] rounds =
        Stream.generate(() -> Fields.of(count, measure)).limit(runs).toArray(double[][]::new);
    return Fields.of(
        count, k -> Stream.of(rounds).mapToDouble(round -> round[k]).sorted().toArray()[rank]);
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
        ranked(
            1,
            3,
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
                            40_000,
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

  /**
   * What each action adds to a step of pesmd on the same grid: its own two timers, and its share of
   * PLUMED's update. Each timer's slowest step is left out, since the first one waits for the
   * server. The best run counts, since the machine's drift is as large as these costs.
   */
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
            "optbias: EXTERNAL ARG=x,y FILE=live/bias.grid",
            "optbias: OPTIMAL_BIAS ARG=x,y FILE=live/bias.grid",
            "optbias: OPTIMAL_BIAS ARG=x,y CONNECTION=live/connection TEMP=1");
    try (ServerProcess server = new ServerProcess(folder.resolve("live"), model)) {
      double[] costs =
          ranked(
              0,
              11,
              actions.size(),
              k -> {
                Text.write(
                    folder.resolve("plumed.dat"),
                    "LOAD FILE=./OptimalBias.so\nUNITS NATURAL\nDEBUG DETAILED_TIMERS\n"
                        + "d: DISTANCE ATOMS=1,2 COMPONENTS NOPBC\n"
                        + "x: COMBINE ARG=d.x PERIODIC=NO\n"
                        + "y: COMBINE ARG=d.y PERIODIC=NO\n"
                        + "u: CUSTOM ARG=x,y FUNC=6*(x^2-1)^2+4*y^2 PERIODIC=NO\n"
                        + "BIASVALUE ARG=u\n"
                        + actions.get(k)
                        + "\n");
                return 1e6
                    / MD_STEPS
                    * figure(
                        folder,
                        "PLUMED: (?:6 Update|[45]A +\\d+ optbias) +\\d+ +(\\S+).* (\\S+)",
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
