package org.optbias;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;

/** The library as a program uses it, on U = 3 (x^2 - 1)^2 with kT = 1 and D = 1/2. */
class LibraryTest {
  private static final double D = 0.5;
  private static final Map<String, double[]> COLUMNS = walk(400_000, 0.002);

  @TempDir Path folder;

  private static double potential(double x) {
    return 3 * Math.pow(x * x - 1, 2);
  }

  /** Overdamped dynamics under a bias that removes two thirds of the potential. */
  private static Map<String, double[]> walk(int rows, double step) {
    Random random = new Random(1);
    double[] xs = new double[rows];
    double x = -1;
    for (int row = 0; row < rows; row++) {
      x += -D * 4 * x * (x * x - 1) * step + Math.sqrt(2 * D * step) * random.nextGaussian();
      xs[row] = x;
    }
    return Map.of(
        "time", Fields.of(rows, row -> row * step),
        "x", xs,
        "logweight", Fields.of(rows, row -> -2 * potential(xs[row]) / 3));
  }

  private static Run run() {
    return Run.ofColumns(COLUMNS).kt(1).timeUnit("ps");
  }

  /** The double integral for the passage time from -1 to a point. */
  private static double exactTime(double end) {
    double h = 1e-4;
    double inner = 0;
    double time = 0;
    for (double x = -3; x < end; x += h) {
      inner += h * Math.exp(-potential(x));
      time += x > -1 ? h * inner * Math.exp(potential(x)) / D : 0;
    }
    return time;
  }

  @Test
  void arraysGiveAFitWithItsFields() {
    Fit fit = OptimalBias.toward("x>0.8").start(-1).speedup(5).fit(run());
    assertThat(fit.unbiasedTime().value())
        .isCloseTo(exactTime(0.8), within(3 * fit.unbiasedTime().error()));
    assertThat(fit.unbiasedTime().error()).isLessThan(0.2 * exactTime(0.8));
    assertThat(fit.freeEnergy().at(0) - fit.freeEnergy().at(-1)).isCloseTo(3, within(0.3));
    assertThat(fit.diffusion(0, 0).at(0.3)).isCloseTo(D, withinPercentage(8));
    Field bias = fit.bias();
    assertThat(bias.cvs()).containsExactly("x");
    assertThat(Fields.min(bias.values())).isCloseTo(0, within(0.01));
    assertThat(bias.at(bias.axes().get(0)[200])).isCloseTo(bias.values()[200], within(1e-9));
    assertThat(bias.at(-1)).isGreaterThan(bias.at(1) + 1);
    assertThatThrownBy(() -> bias.at(50)).isInstanceOf(InputException.class);
  }

  @Test
  void weightsAndSurfacesAreArrays() {
    Weights weights = run().reweight();
    assertThat(weights.column("x")).isEqualTo(COLUMNS.get("x"));
    assertThat(weights.logWeights()).isEqualTo(COLUMNS.get("logweight"));
    Measurement right = weights.mean(point -> point[0] > 0 ? 1 : 0);
    assertThat(right.value()).isCloseTo(0.5, within(3 * right.error()));
    FreeEnergySurface surface = FreeEnergy.fromWeights().difference("x<0", "x>0").of(run());
    assertThat(surface.difference().value()).isCloseTo(0, within(3 * surface.difference().error()));
    assertThat(surface.basins())
        .hasSize(2)
        .allSatisfy(
            basin -> assertThat(Math.abs(basin.position().get(0))).isCloseTo(1, within(0.1)));
  }

  @Test
  void oneModelServesManyTargetsAsSeparateFitsWould() {
    DiffusionModel model = DiffusionModel.of(run());
    for (String target : List.of("x>0.8", "x<-0.8")) {
      OptimalBias bias = OptimalBias.toward(target).speedup(3);
      assertThat(bias.fit(model).json()).isEqualTo(bias.fit(run()).json());
    }
    assertThatThrownBy(() -> OptimalBias.toward("x>0.8").diffusion(2).fit(model))
        .hasMessageContaining("another grid, D or temperature");
  }

  @Test
  void aStoredFitOpensWhole() {
    Fit fit = OptimalBias.toward("x>0.8").speedup(5).fit(run());
    fit.write(folder.resolve("first"));
    Fit.read(folder.resolve("first")).write(folder.resolve("copy"));
    Fit read = Fit.read(folder.resolve("copy"));
    assertThat(read.unbiasedTime()).isEqualTo(fit.unbiasedTime());
    assertThat(read.warnings()).isEqualTo(fit.warnings());
    assertThat(read.json()).isEqualTo(fit.json());
    assertThat(read.bias().at(0.1)).isCloseTo(fit.bias().at(0.1), within(1e-6));
    assertThat(read.freeEnergy().values()).isEqualTo(fit.freeEnergy().values());
    assertThat(read.freeEnergy().errors()[100])
        .isCloseTo(fit.freeEnergy().errors()[100], within(1e-6));
  }

  @Test
  void aScanHasTheFiguresAndTheVerdictOfAFit() {
    OptimalBias bias = OptimalBias.toward("x>0.8").sigma("0.3");
    Fit fit = bias.fit(run());
    assertThat(fit.verdict()).isEqualTo("sound");
    for (Scan scan : List.of(fit.scan("0.1", "0.3"), (Scan) bias.scan(run(), "0.1", "0.3"))) {
      assertThat(scan.rows()).extracting(Scan.Row::sigma).containsExactly(0.1, 0.3);
      assertThat(scan.rows().get(1).time()).isCloseTo(fit.mfptBiased(), withinPercentage(1e-4));
      assertThat(scan.doubts()).isEmpty();
    }
    Run brief = Run.ofColumns(walk(12_000, 0.002)).kt(1).timeUnit("ps");
    Fit rough = bias.fit(brief);
    assertThat(rough.verdict()).isEqualTo("doubtful");
    assertThat(bias.scan(brief, "0.3").doubts())
        .containsAll(
            rough.doubts().stream()
                .filter(doubt -> !doubt.matches(".*(lambda| biased).*"))
                .toList())
        .isNotEmpty();
  }

  @Test
  void aServerDrivesByAModelOfColumns() {
    OptimalBias bias = OptimalBias.toward("x>0.8").start(-1).speedup(5);
    try (Server server = bias.server(run(), folder).start()) {
      assertThat(server.stop().number("mfpt_unbiased"))
          .isCloseTo(exactTime(0.8), withinPercentage(25));
    }
    // Other samples under the same names make another model.
    Map<String, double[]> slower = new HashMap<>(COLUMNS);
    slower.put("time", Fields.scaled(COLUMNS.get("time"), 10));
    try (Server server = bias.server(Run.ofColumns(slower).kt(1).timeUnit("ps"), folder).start()) {
      assertThat(server.stop().number("mfpt_unbiased"))
          .isCloseTo(10 * exactTime(0.8), withinPercentage(25));
    }
  }

  @Test
  void progressRisesThroughTheWholeJob() {
    List<Double> shares = Collections.synchronizedList(new ArrayList<>());
    OptimalBias.toward(Cli.ALANINE)
        .fit(Run.of(Cli.EXAMPLE).onProgress((task, share) -> shares.add(share)));
    assertThat(shares).isSorted().startsWith(0.0).endsWith(1.0);
    for (int k = 1; k < shares.size(); k++) {
      assertThat(shares.get(k) - shares.get(k - 1)).isLessThan(0.3);
    }
  }

  @Test
  void anInterruptStopsTheWork() throws InterruptedException {
    Thread caller = Thread.currentThread();
    CountDownLatch returned = new CountDownLatch(1);
    AtomicReference<Thread> worker = new AtomicReference<>();
    List<Double> shares = Collections.synchronizedList(new ArrayList<>());
    Run run =
        run()
            .onProgress(
                (task, share) -> {
                  shares.add(share);
                  if (worker.compareAndSet(null, Thread.currentThread())) {
                    caller.interrupt();
                    await(returned);
                  }
                });
    assertThatThrownBy(() -> OptimalBias.toward("x>0.8").fit(run))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    returned.countDown();
    worker.get().join();
    assertThat(shares).containsExactly(0.0);
  }

  private static void await(CountDownLatch latch) {
    try {
      latch.await();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void columnsOfDifferentLengthsAreRefused() {
    assertThatThrownBy(() -> Run.ofColumns(Map.of("x", new double[3], "y", new double[4])))
        .hasMessageContaining("same length");
  }
}
