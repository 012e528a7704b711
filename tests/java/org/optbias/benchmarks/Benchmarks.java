package org.optbias.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** Times whole processes, each in turn with its peer, and prints medians and ratios. */
public final class Benchmarks {
  private static final int RUNS = 3;
  private static final Path WORK = Path.of("target/benchmarks").toAbsolutePath();
  private static final Path SHARED = Path.of("../shared").toAbsolutePath();
  private static final String OPTBIAS = Path.of("optbias").toAbsolutePath().toString();
  private static final String PYTHON = "/usr/bin/python3";

  private Benchmarks() {}

  /** Runs the benchmarks whose names contain the argument, or all. */
  public static void main(String[] args) throws Exception {
    if (args.length > 0 && args[0].equals("live")) {
      LiveLadders.main(Arrays.copyOfRange(args, 1, args.length));
      return;
    }
    if (args.length > 0 && args[0].equals("rates")) {
      Rates.main(Arrays.copyOfRange(args, 1, args.length));
      return;
    }
    if (args.length > 0 && args[0].equals("verdict")) {
      VerdictPanel.main(Arrays.copyOfRange(args, 1, args.length));
      return;
    }
    Predicate<String> chosen = name -> args.length == 0 || name.contains(args[0]);
    for (int hills : new int[] {100_000, 1_000_000}) {
      if (!Files.exists(WORK.resolve(hills + "/HILLS"))) {
        LongRun.write(WORK.resolve("" + hills), hills);
      }
    }
    Path water = SHARED.resolve("data/public/alanine-water-2d/HILLS.gz");
    if (Files.exists(water)) {
      try (InputStream in = new GZIPInputStream(Files.newInputStream(water))) {
        Files.copy(in, WORK.resolve("WATER"), StandardCopyOption.REPLACE_EXISTING);
      }
    }
    for (var entry : cases().entrySet()) {
      if (chosen.test(entry.getKey())) {
        compare(entry.getKey(), entry.getValue());
      }
    }
    if (chosen.test("simulate")) {
      StepRates.langevin(WORK, OPTBIAS, SHARED.resolve("peers/langevin.py"));
    }
    if (chosen.test("plug-in")) {
      StepRates.action(WORK, OPTBIAS);
    }
    if (chosen.test("kinetics errors")) {
      KineticsPanel.main(new String[0]);
    }
    if (chosen.test("targets")) {
      ManyTargets.main(args);
    }
    if (chosen.test("serve")) {
      ServerLoad.run(WORK);
    }
    if (chosen.test("kernels")) {
      org.openjdk.jmh.Main.main(
          new String[] {"-v", "SILENT", "-rf", "text", "-rff", WORK.resolve("kernels").toString()});
      System.out.print(Files.readString(WORK.resolve("kernels")));
    }
  }

  /** By name, a command and any that it is compared with. */
  private static Map<String, List<List<String>>> cases() {
    Map<String, List<List<String>>> cases = new LinkedHashMap<>();
    cases.put(
        "fit, the example",
        List.of(
            fit(
                Path.of("plumed-inputs/alanine-vacuum").toAbsolutePath(),
                "--passage-time",
                "10ps")));
    Path example = Path.of("plumed-inputs/alanine-vacuum").toAbsolutePath();
    cases.put(
        "kinetics, the example, against fit",
        List.of(
            List.of(OPTBIAS, "kinetics", example.toString(), "-o", "mechanism"),
            fit(example, "--passage-time", "10ps")));
    cases.put(
        "fit, 30,000 hills, against fit.py",
        List.of(
            fit("WATER", "--temperature", "300", "--sigma", "0.1"),
            List.of(PYTHON, SHARED + "/peers/fit.py", "WATER")));
    cases.put(
        "fit, 30,000 hills in 2 CVs, against 3",
        Stream.of("2d", "3d")
            .map(
                cvs ->
                    fit(
                        SHARED + "/data/public/alanine-water-" + cvs,
                        "--temperature",
                        "300",
                        "--passage-time",
                        "100ps"))
            .toList());
    cases.put(
        "fit, against flood",
        List.of(fit(example), List.of(OPTBIAS, "flood", "out", "-o", "ladder")));
    cases.put(
        "fes, 30,000 hills, 256 x 256, against sum_hills",
        List.of(
            List.of(
                OPTBIAS, "fes", "WATER", "--from", "hills", "--bins", "256,256", "-o", "fes.dat"),
            List.of(
                "plumed",
                "sum_hills",
                "--hills",
                "WATER",
                "--bin",
                "256,256",
                "--outfile",
                "sum.dat")));
    cases.put(
        "inspect, 10 million rows, against pandas",
        List.of(
            List.of(OPTBIAS, "inspect", "1000000/COLVAR", "--kt", "1"),
            List.of(PYTHON, SHARED + "/peers/read_colvar.py", "1000000/COLVAR")));
    cases.put(
        "fit, 1 million rows, against 10 million",
        List.of(fit("100000/COLVAR", "--kt", "1"), fit("1000000/COLVAR", "--kt", "1")));
    cases.put(
        "fit, 100,000 hills, against a million",
        List.of(fit("100000/HILLS", "--kt", "1"), fit("1000000/HILLS", "--kt", "1")));
    return cases;
  }

  private static List<String> fit(Object run, String... options) {
    return Stream.concat(
            Stream.of(OPTBIAS, "fit", run.toString(), "--target", "abs(phi-0.9)<0.3", "-o", "out"),
            Stream.of(options))
        .toList();
  }

  private static void compare(String name, List<List<String>> commands)
      throws InterruptedException {
    double[][] seconds = new double[commands.size()][RUNS];
    for (int run = 0; run < RUNS; run++) {
      for (int c = 0; c < commands.size(); c++) {
        seconds[c][run] = time(commands.get(c));
      }
    }
    double[] medians =
        Arrays.stream(seconds)
            .mapToDouble(times -> Arrays.stream(times).sorted().toArray()[RUNS / 2])
            .toArray();
    String other =
        medians.length < 2
            ? ""
            : String.format(
                Locale.ROOT, " %7.2f s  ratio %.1f", medians[1], medians[1] / medians[0]);
    System.out.printf(Locale.ROOT, "%-50s %7.2f s%s%n", name, medians[0], other);
  }

  /** The wall time; NaN if the program or its input is missing, or if it fails. */
  private static double time(List<String> command) throws InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(WORK.toFile())
            .redirectErrorStream(true)
            .redirectOutput(WORK.resolve("log").toFile());
    builder.environment().putAll(Map.of("OPTBIAS_JAVA_OPTIONS", "-Xmx1g", "PLUMED_MAXBACKUP", "0"));
    long start = System.nanoTime();
    try {
      return builder.start().waitFor() == 0 ? (System.nanoTime() - start) / 1e9 : Double.NaN;
    } catch (IOException e) {
      return Double.NaN;
    }
  }
}
