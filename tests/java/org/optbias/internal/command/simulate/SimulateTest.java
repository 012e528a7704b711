package org.optbias.internal.command.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.Fit;
import org.optbias.OptimalBias;
import org.optbias.Passages;
import org.optbias.Run;
import org.optbias.SimulatedPassages;
import org.optbias.Simulation;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

class SimulateTest {
  @TempDir Path folder;

  private Path fit(Object... options) {
    Cli.json("fit", List.of(options), "-o", folder.resolve("fit"));
    return folder.resolve("fit");
  }

  private Path doubleWell(double beta) {
    Cli.json(
        "fit",
        Toy.named("double-well").formulaOptions(beta),
        "--sigma",
        0.7,
        "-o",
        folder.resolve("fit"));
    return folder.resolve("fit");
  }

  private static void agrees(JsonValue result, double expected) {
    assertThat(result.get("mfpt").number())
        .isCloseTo(expected, within(3 * result.get("mfpt_error").number()));
  }

  @Test
  void theExampleArrivesOnTimeAtTheCostLambdaAndItsUnbiasedRunIsDeclined() {
    Path fit = fit(Cli.EXAMPLE, "--target", Cli.ALANINE, "--passage-time", "10ps");
    JsonValue biased = Cli.json("simulate", fit, "--trajectories", 4000);
    agrees(biased, 10);
    assertThat(biased.get("cost").number())
        .isCloseTo(biased.get("lambda").number(), withinPercentage(3));
    assertThat(biased.get("warnings").texts()).isEmpty();
    JsonValue unbiased = Cli.json("simulate", fit, "--unbiased");
    assertThat(unbiased.get("trajectories").number()).isZero();
    // An independent prototype gives 610 ns for this model.
    assertThat(unbiased.get("mfpt").number()).isCloseTo(610e3, withinPercentage(20));
    assertThat(Cli.messages(unbiased)).contains("Nothing was simulated", "backward equation");
  }

  @Test
  void aGeneralCostAndWeightHaveTheirOwnLambda() {
    // For F = x^2 / 2, l = x^2, D = 1 and c = 2: lambda = c (sqrt(1 + 4 sigma / c) - 1) / 2 = 2.
    Path fit =
        fit(
            "--potential",
            "x^2/2",
            "--min",
            -5,
            "--max",
            5,
            "--kt",
            1,
            "--diffusion",
            1,
            "--cost",
            "x^2",
            "--eta",
            0.5,
            "--target",
            "abs(x)<0.3",
            "--start",
            2,
            "--sigma",
            4);
    assertThat(Cli.json("simulate", fit).get("cost").number()).isCloseTo(2, withinPercentage(2));
  }

  @Test
  void threadsDoNotChangeTheResultAndTheSeedDoes() {
    Path fit = doubleWell(2);
    List<String> results =
        Stream.of(List.of(1, 7), List.of(3, 7), List.of(3, 8))
            .map(
                pair ->
                    Cli.run(
                            "simulate",
                            fit,
                            "--json",
                            "--threads",
                            pair.get(0),
                            "--seed",
                            pair.get(1))
                        .out()
                        .replaceAll("\"steps_per_second.*", ""))
            .toList();
    assertThat(results.get(0))
        .contains("\"cost\"")
        .isEqualTo(results.get(1))
        .isNotEqualTo(results.get(2));
  }

  @Test
  void censoredTrajectoriesCount() {
    JsonValue result =
        Cli.json("simulate", doubleWell(4), "--unbiased", "--max-time", 30, "--trajectories", 3000);
    assertThat(result.get("censored").number()).isGreaterThan(1500);
    agrees(result, result.get("mfpt_backward").number());
  }

  @Test
  void aGridOnOneOfTheCvsIsInterpolatedAsPlumedDoes() {
    Path fit =
        fit(
            "--potential",
            "y^2",
            "--min",
            "0,-2",
            "--max",
            "1,2",
            "--kt",
            1,
            "--diffusion",
            1,
            "--target",
            "x<0.1",
            "--start",
            "1,0",
            "--speedup",
            2);
    // Two nodes without slopes: PLUMED's spline is 3 x^2 - 2 x^3 times the rise.
    Path grid =
        Text.write(
            folder.resolve("ramp.grid"),
            Text.table(
                "x ramp.bias der_x\n"
                    + "#! SET min_x 0\n"
                    + "#! SET max_x 1\n"
                    + "#! SET nbins_x 2\n"
                    + "#! SET periodic_x false",
                List.of(new double[] {0, 10, 0}, new double[] {1, 7, 0})));
    double exact = 0;
    double beyond = 0;
    for (double x = 1 - 5e-5; x > 0.1; x -= 1e-4) {
      double energy = -3 * x * x * (3 - 2 * x);
      beyond += Math.exp(-energy) * 1e-4;
      exact += Math.exp(energy) * beyond * 1e-4;
    }
    JsonValue result = Cli.json("simulate", fit, "--bias", grid, "--trajectories", 4000);
    agrees(result, exact);
    assertThat(result.get("mfpt_backward").number()).isCloseTo(exact, withinPercentage(0.5));
    Text.write(grid, Text.read(grid).replace("_x", "_q").replace(" x ", " q "));
    assertThat(Cli.refusal("simulate", fit, "--bias", grid)).contains("ramp.grid", "acts on q");
  }

  @Test
  void writtenTrajectoriesAreThoseThatWereCountedAndCanBeReadBack() {
    Path fit = doubleWell(2);
    Path out = folder.resolve("out");
    JsonValue simulated =
        Cli.json(
            "simulate",
            fit,
            "--trajectories",
            60,
            "--write-runs",
            60,
            "--write-long",
            3000,
            "-o",
            out);
    List<Path> runs =
        IntStream.rangeClosed(1, 60)
            .mapToObj(k -> out.resolve("run-%03d/COLVAR".formatted(k)))
            .toList();
    assertThat(Cli.json("passages", fit, runs).get("mfpt").number())
        .isCloseTo(simulated.get("mfpt").number(), withinPercentage(1e-4));
    double[] x = Text.column(out.resolve("COLVAR"), "x");
    double[] weight =
        Fields.exp(
            Fields.centred(Fields.scaled(Text.column(out.resolve("COLVAR"), "optbias.bias"), 2)));
    Toy toy = Toy.named("double-well");
    DoubleUnaryOperator density =
        at -> Math.exp(-2 * toy.potential().applyAsDouble(new double[] {at}));
    double exact =
        Fields.sum(Fields.of(100, k -> density.applyAsDouble(-2 + (k + 0.5) / 100)))
            / Fields.sum(Fields.of(200, k -> density.applyAsDouble(-2 + (k + 0.5) / 100)));
    assertThat(
            Fields.dot(weight, Fields.of(x.length, k -> x[k] < -1 ? 1 : 0))
                / Fields.dot(weight, Fields.of(x.length, k -> x[k] < 0 ? 1 : 0)))
        .isCloseTo(exact, withinPercentage(3));
  }

  @Test
  void badUsageIsRefused() {
    Path fit = doubleWell(1);
    assertThat(Cli.refusal("simulate", folder)).contains("model.json", "optbias fit");
    assertThat(Cli.refusal("simulate", fit, "--trajectories", 0)).contains("trajectories");
    assertThat(Cli.refusal("simulate", fit, "--start", -1)).contains("already in the target");
    assertThat(Cli.refusal("simulate", fit, "--max-time", "-1ps")).contains("--max-time");
    assertThat(Cli.refusal("simulate", fit, "--write-runs", 1)).contains("-o");
    assertThat(Cli.refusal("simulate", fit, "-o", fit)).contains("holds a fit");
    assertThat(fit.resolve("bias.grid")).exists();
  }

  /** Free diffusion from 1 to 0.2, with D = 1 and a reflecting end at 1: the mean time is 0.32. */
  private static Fit freeDiffusion() {
    return OptimalBias.toward("x<0.2")
        .start(1)
        .diffusion(1)
        .range(new double[] {0}, new double[] {1})
        .speedup(2)
        .fit(Run.ofPotential("0*x").kt(1));
  }

  @Test
  void aFitInMemoryIsSimulatedAsItsFolderIs() {
    Fit fit = freeDiffusion();
    SimulatedPassages free = Simulation.of(fit).unbiased().trajectories(4000).run();
    assertThat(free.times()).hasSize(4000);
    assertThat(free.meanTime().value())
        .isCloseTo(Fields.sum(free.times()) / 4000, within(1e-9))
        .isCloseTo(0.32, within(3 * free.meanTime().error()));
    fit.write(folder.resolve("fit"));
    SimulatedPassages biased = Simulation.of(fit).writeRuns(20).trajectories(20).run();
    assertThat(biased.exactTime())
        .isCloseTo(0.16, withinPercentage(0.1))
        .isCloseTo(Simulation.of(folder.resolve("fit")).run().exactTime(), withinPercentage(1e-4));
    biased.write(folder.resolve("runs"));
    assertThat(Passages.of(fit, folder.resolve("runs")).run().times())
        .containsExactly(biased.times(), within(1e-6));
  }

  @Test
  void anInterruptionEndsTheWork() throws InterruptedException {
    Thread caller = Thread.currentThread();
    Set<Thread> workers = ConcurrentHashMap.newKeySet();
    AtomicInteger calls = new AtomicInteger();
    // One trajectory of some 1e11 steps, which reports no progress on its way.
    Simulation endless =
        Simulation.of(freeDiffusion())
            .trajectories(1)
            .timeStep("1e-12")
            .maxSteps(1e15)
            .threads(1)
            .onProgress(
                (task, share) -> {
                  workers.add(Thread.currentThread());
                  if (calls.incrementAndGet() == 2) {
                    caller.interrupt();
                  }
                });
    assertThatThrownBy(endless::run).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    for (Thread worker : workers) {
      worker.join(60_000);
      assertThat(worker.isAlive()).isFalse();
    }
  }
}
