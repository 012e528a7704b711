package org.optbias.internal.reweight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.Metadynamics;
import org.optbias.testing.Text;

/** Doubts of a removed static bias and of an estimated c(t), and their absence from sound runs. */
class BiasDoubtsTest {
  private static final int ROWS = 12_000;
  private static final DoubleUnaryOperator WELLS = x -> 4 * Math.pow(x * x - 1, 2) + x;

  @TempDir Path folder;
  private final SplittableRandom random = new SplittableRandom(1);

  /** A point from exp(-energy) on an interval, by rejection; the energy is above -2. */
  private double draw(DoubleUnaryOperator energy, double from, double to) {
    while (true) {
      double x = random.nextDouble(from, to);
      if (random.nextDouble() < Math.exp(-2 - energy.applyAsDouble(x))) {
        return x;
      }
    }
  }

  private void write(String header, String input, Supplier<double[]> row) {
    List<double[]> rows = new ArrayList<>();
    while (rows.size() < ROWS) {
      rows.add(
          DoubleStream.concat(DoubleStream.of(rows.size()), Arrays.stream(row.get())).toArray());
    }
    Text.write(folder.resolve("run/COLVAR"), Text.table("time " + header, rows));
    if (!input.isEmpty()) {
      Text.write(folder.resolve("run/plumed.dat"), input + "\nPRINT ARG=* FILE=COLVAR\n");
    }
  }

  private JsonValue fes(Object... more) {
    return Cli.json(
        "fes",
        folder.resolve("run"),
        "--kt",
        1,
        "--cv",
        "x",
        "--difference",
        "x<0",
        "x>0",
        "-o",
        folder.resolve("fes"),
        "--force",
        List.of(more));
  }

  private static String doubts(JsonValue summary) {
    return String.join("\n", summary.get("doubts").texts());
  }

  private static void assertWells(JsonValue summary) {
    double[] x = Fields.of(2000, i -> (i + 0.5) / 1000);
    DoubleUnaryOperator mass =
        side -> Arrays.stream(x).map(y -> Math.exp(-WELLS.applyAsDouble(side * y))).sum();
    assertThat(summary.get("difference").number())
        .isCloseTo(Math.log(mass.applyAsDouble(-1) / mass.applyAsDouble(1)), within(0.15));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "wall: UPPER_WALLS ARG=y AT=1 KAPPA=0.8"})
  void aWallThatHoldsTheSystemInIsNamed(String input) {
    DoubleUnaryOperator wall = y -> 0.8 * Math.pow(Math.max(0, y - 1), 2);
    write(
        "x y wall.bias",
        input,
        () -> {
          double y = draw(r -> wall.applyAsDouble(r) - 2 * Math.log(r), 0, 8);
          return new double[] {draw(WELLS, -2, 2), y, wall.applyAsDouble(y)};
        });
    assertThat(doubts(fes())).contains("effective samples", "--keep-bias wall");
    JsonValue kept = fes("--keep-bias", "wall");
    assertThat(doubts(kept)).doesNotContain("wall");
    assertWells(kept);
  }

  @ParameterizedTest
  @CsvSource({"x,1.2", "y,2"})
  void aWallThatIsOnlyTouchedIsRemovedInSilence(String cv, double at) {
    DoubleUnaryOperator wall = z -> 20 * Math.pow(Math.max(0, z - at), 2);
    boolean onX = cv.equals("x");
    write(
        "x y wall.bias",
        "wall: UPPER_WALLS ARG=" + cv + " KAPPA=20 AT=" + at,
        () -> {
          double x = draw(z -> WELLS.applyAsDouble(z) + (onX ? wall.applyAsDouble(z) : 0), -2, 2);
          double y = draw(z -> z * z / 2 + (onX ? 0 : wall.applyAsDouble(z)), -5, 5);
          return new double[] {x, y, wall.applyAsDouble(onX ? x : y)};
        });
    JsonValue summary = fes();
    assertThat(doubts(summary)).doesNotContain("wall");
    assertWells(summary);
  }

  @ParameterizedTest
  @CsvSource({"1,pot: BIASVALUE ARG=u,true", "1,'',true", "-0.7,pot: BIASVALUE ARG=u,false"})
  void aBiasvalueIsDoubtedOnlyIfItIsThePotential(double share, String input, boolean potential) {
    write(
        "x pot.bias",
        input,
        () -> {
          double x = draw(z -> (potential ? 1 : 1 + share) * WELLS.applyAsDouble(z), -2, 2);
          return new double[] {x, share * WELLS.applyAsDouble(x)};
        });
    assertThat(doubts(fes()).contains("erases the landscape")).isEqualTo(potential);
    assertThat(doubts(fes()).contains("--keep-bias pot")).isEqualTo(potential);
    assertWells(potential ? fes("--keep-bias", "pot") : fes());
  }

  @Test
  void anExternalThatIsNotPrintedComesFromItsGrid() {
    write(
        "x",
        "e: EXTERNAL ARG=x FILE=e.grid SCALE=2",
        () -> new double[] {draw(z -> WELLS.applyAsDouble(z) - z, -2, 2)});
    assertThat(doubts(fes())).contains("cannot be removed", "--keep-bias e");
    Text.write(
        folder.resolve("run/e.grid"),
        "#! FIELDS x e.bias der_x\n"
            + "#! SET min_x -3\n"
            + "#! SET max_x 3\n"
            + "#! SET nbins_x 2\n"
            + "#! SET periodic_x false\n"
            + "-3 1.5 -0.5\n"
            + "3 -1.5 -0.5\n");
    assertWells(fes());
  }

  private JsonValue reweight(Object... more) {
    return Cli.json(
        "reweight",
        folder.resolve("run"),
        "--kt",
        1,
        "-o",
        folder.resolve("w"),
        "--force",
        List.of(more));
  }

  /** The run fills one well, and then finds another in which the bias starts from nothing. */
  @ParameterizedTest
  @CsvSource({"false,has a gap", "true,falls by"})
  void anEstimatedOffsetNeverFallsAndIsDoubtedWhereItFails(boolean returns, String doubt) {
    int[] row = {0};
    write(
        "x metad.bias",
        "",
        () -> {
          double t = (double) row[0]++ / ROWS;
          boolean left = t < 0.52 || (returns && t > 0.9 && random.nextBoolean());
          return new double[] {
            (left ? -1 : 1) + 0.1 * random.nextGaussian(),
            left ? 20 * Math.min(t, 0.52) : 40 * (t - 0.52)
          };
        });
    assertThat(doubts(reweight())).contains("estimated c(t)", doubt, "HILLS");
    double[] offset = Text.column(folder.resolve("w"), "rct");
    assertThat(Fields.min(Fields.of(offset.length - 1, k -> offset[k + 1] - offset[k])))
        .isGreaterThan(-1e-6);
  }

  @ParameterizedTest
  @ValueSource(longs = {11, 12, 13})
  void anEstimatedOffsetOfAGoodRunIsCloseAndNotDoubted(long seed) {
    Metadynamics run = new Metadynamics(1, 2000, seed);
    Text.write(
        folder.resolve("run/COLVAR"),
        Text.table(
            "time idle phi metad.bias\n" + Text.PHI,
            run.rows(0).stream()
                .map(row -> new double[] {row[0], random.nextDouble(), row[1], row[2]})
                .toList()));
    assertThat(doubts(reweight("--skip", "20%"))).doesNotContain("c(t)");
    double[] ours = Text.column(folder.resolve("w"), "logweight");
    int first = run.rows(0).size() - ours.length;
    double[] gaps =
        Fields.centred(Fields.of(ours.length, k -> ours[k] - run.rows(0).get(first + k)[4]));
    assertThat(Math.sqrt(Fields.dot(gaps, gaps) / gaps.length)).isLessThan(0.4);
  }

  @Test
  void aWallThatStaysButCameAtARestartIsDoubted() {
    DoubleUnaryOperator wall = x -> 50 * Math.pow(Math.max(0, x - 0.8), 2);
    write(
        "x",
        "x: DISTANCE ATOMS=1,2\nw: UPPER_WALLS ARG=x AT=0.8 KAPPA=50",
        () -> new double[] {draw(WELLS, -2, 2)});
    List<double[]> later = new ArrayList<>();
    for (int row = ROWS; row < 2 * ROWS; row++) {
      double x = draw(at -> WELLS.applyAsDouble(at) + wall.applyAsDouble(at), -2, 2);
      later.add(new double[] {row, x, wall.applyAsDouble(x)});
    }
    Path colvar = folder.resolve("run/COLVAR");
    Text.write(colvar, Text.read(colvar) + Text.table("time x w.bias", later));
    assertThat(fes("--keep-bias", "w").get("doubts").texts().toString())
        .contains("mixes two systems");
  }
}
