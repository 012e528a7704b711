package org.optbias.internal.reweight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Cli;
import org.optbias.testing.Metadynamics;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

class PoolingTest {
  private static final double BETA = 8;
  private static final Toy WELL = Toy.named("double-well");

  @TempDir Path folder;

  /**
   * Windows on the double well at beta 8, tilted so that the right side is 1 kT per unit higher.
   */
  private void windows(double spacing, double power, boolean withInput, long seed) {
    for (int w = 0; -1.2 + w * spacing < 1.21; w++) {
      double at = -1.2 + w * spacing;
      DoubleUnaryOperator bias = x -> 40 * Math.pow(Math.abs(x - at), power);
      Toy window =
          new Toy(
              WELL.axes(),
              z -> BETA * WELL.potential().applyAsDouble(z) + z[0] + bias.applyAsDouble(z[0]),
              WELL.start(),
              "");
      List<double[]> rows = new ArrayList<>();
      window
          .draw(2000 + 500 * (w % 3), 1, 100 * seed + w)
          .forEach(z -> rows.add(new double[] {rows.size(), z[0], bias.applyAsDouble(z[0])}));
      Text.write(folder.resolve("run/" + w + "/COLVAR"), Text.table("time x us.bias", rows));
      if (withInput) {
        Text.write(
            folder.resolve("run/" + w + "/plumed.dat"),
            "x: DISTANCE ATOMS=1,2\nus: RESTRAINT ARG=x KAPPA=80 AT=" + at + "\n");
      }
    }
  }

  private static double exactDifference() {
    double[] x = Fields.of(2000, i -> (i + 0.5) / 1000);
    DoubleUnaryOperator mass =
        side ->
            Arrays.stream(x).map(y -> Math.exp(-BETA * Math.pow(y * y - 1, 2) - side * y)).sum();
    return Math.log(mass.applyAsDouble(-1) / mass.applyAsDouble(1));
  }

  private List<Object> fes() {
    return List.of(
        "fes",
        folder.resolve("run"),
        "--kt",
        1,
        "--difference",
        "x<0",
        "x>0",
        "-o",
        folder.resolve("fes.dat"));
  }

  @Test
  void umbrellaWindowsAreCombinedWithHonestErrors() {
    double[] scores = new double[12];
    for (int seed = 0; seed < scores.length; seed++) {
      windows(0.2, 2, seed >= 6, seed);
      JsonValue summary = Cli.json(fes());
      assertThat(Cli.messages(summary)).contains("binless WHAM");
      assertThat(summary.get("difference_error").number()).isLessThan(0.15);
      scores[seed] =
          (summary.get("difference").number() - exactDifference())
              / summary.get("difference_error").number();
    }
    assertThat(Math.sqrt(Fields.dot(scores, scores) / scores.length)).isBetween(0.5, 1.6);
    Cli.json(
        "fit",
        folder.resolve("run"),
        "--kt",
        1,
        "--diffusion",
        1,
        "--target",
        "x>0.5",
        "-o",
        folder.resolve("out"));
    assertThat(Text.read(folder.resolve("out/plumed.dat"))).doesNotContain("RESTRAINT");
  }

  @Test
  void windowsThatCannotBeCombinedSayWhy() {
    windows(2.4, 2, false, 1);
    assertThat(Cli.refusal(fes())).contains("overlap too little");
    windows(0.3, 4, false, 1);
    assertThat(Cli.refusal(fes())).contains("not one run", "plumed.dat");
  }

  @Test
  void windowsPastedIntoOneFileAreNotOneRun() {
    windows(0.4, 2, false, 1);
    Path pasted =
        Text.write(
            folder.resolve("all"),
            Text.read(folder.resolve("run/0/COLVAR")) + Text.read(folder.resolve("run/1/COLVAR")));
    assertThat(Cli.refusal("reweight", pasted, "--kt", 1, "-o", folder.resolve("w")))
        .contains("a file of its own");
  }

  @Test
  void separateRunsCountByTheirLength() {
    Text.write(folder.resolve("run/a/COLVAR"), new Metadynamics(1, 1000, 1).colvar(0, 4));
    List<double[]> lifted =
        new Metadynamics(1, 3000, 2)
            .rows(0).stream().map(row -> new double[] {row[0], row[1], row[3] - 30}).toList();
    Text.write(
        folder.resolve("run/b/COLVAR"), Text.table("time phi opes.bias\n" + Text.PHI, lifted));
    Cli.json("reweight", folder.resolve("run"), "--kt", 1, "--skip", 0, "-o", folder.resolve("w"));
    double[] weights = Fields.exp(Text.column(folder.resolve("w"), "logweight"));
    assertThat(Fields.sum(Arrays.copyOf(weights, 5001)) / Fields.sum(weights))
        .isCloseTo(0.25, within(1e-3));
  }

  /** Two independent torsions, each under metadynamics in one replica and unbiased in the other. */
  @Test
  void replicasBiasedOnDifferentCvs() {
    Toy free =
        new Toy(
            List.of(Axis.periodic("phi", "-pi", "pi")),
            z -> Metadynamics.potential(z[0]),
            new double[0],
            "");
    for (int replica = 0; replica < 2; replica++) {
      Metadynamics run = new Metadynamics(1, 6000, replica);
      Iterator<double[]> other = free.draw(30_001, 1, replica).iterator();
      List<double[]> rows =
          run.rows(0).stream().map(row -> new double[] {row[0], row[1], other.next()[0]}).toList();
      String header =
          (replica == 0 ? "time phi psi\n" : "time psi phi\n")
              + Text.PHI
              + Text.PHI.replace("phi", "psi");
      Text.write(folder.resolve("run/COLVAR." + replica), Text.table(header, rows));
      Text.write(
          folder.resolve("run/HILLS." + replica),
          run.hills().replace("phi", replica == 0 ? "phi" : "psi"));
    }
    JsonValue summary =
        Cli.json(
            "fes",
            folder.resolve("run"),
            "--kt",
            1,
            "--cv",
            "phi",
            "--difference",
            "phi<9",
            Metadynamics.TARGET,
            "-o",
            folder.resolve("fes.dat"));
    double error = summary.get("difference_error").number();
    assertThat(error).isLessThan(0.2);
    assertThat(Cli.messages(summary)).contains("bias exchange", "binless WHAM");
    assertThat(summary.get("difference").number())
        .isCloseTo(-Math.log(Metadynamics.probability()), within(3 * error));
    assertThat(
            Cli.refusal(
                "fit",
                folder.resolve("run"),
                "--kt",
                1,
                "--target",
                "phi>0",
                "-o",
                folder.resolve("out")))
        .contains("swap", "--diffusion");
    assertThat(
            Cli.refusal(
                "fes",
                folder.resolve("run/HILLS.0"),
                folder.resolve("run/HILLS.1"),
                "--kt",
                1,
                "-o",
                folder.resolve("x")))
        .contains("cannot be pooled");
  }
}
