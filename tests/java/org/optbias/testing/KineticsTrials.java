package org.optbias.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.Kinetics;
import org.optbias.Measurement;
import org.optbias.Mechanism;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.internal.grid.Axis;

/** Runs with a known mechanism, and how far the figures of {@code kinetics} are from it. */
public final class KineticsTrials {
  private KineticsTrials() {}

  /** One figure's miss over its stated error, and whether the verdict was sound. */
  public record Trial(String figure, double miss, double error, boolean sound) {
    public double score() {
      return miss / error;
    }
  }

  /** A random metadynamics run, from careful to reckless; none if it found only one well. */
  public static List<Trial> ofRandomRun(long seed, Path folder) {
    RandomRun truth = RandomRun.drawn(seed);
    Path files = folder.resolve("run-" + seed);
    Run run = Run.of(Files.exists(files) ? files : truth.write(files)).temperature(300).threads(1);
    double right = 1 / (1 + Math.exp(truth.difference() / RandomRun.KT));
    try {
      Mechanism found = new Kinetics(OptimalBias.toward("x>0.5").start(truth.start())).of(run);
      Mechanism.Transition across = found.chosen().orElseThrow();
      boolean sound = found.doubts().isEmpty();
      Measurement population = found.basins().get(across.to()).population();
      return List.of(
          trial("barrier", across.barrier(), truth.barrier(), sound),
          ratio("passage time", across.passageTime(), truth.passageTime(), sound),
          right < 0.5
              ? ratio("population", population, right, sound)
              : ratio(
                  "population",
                  new Measurement(1 - population.value(), population.error()),
                  1 - right,
                  sound));
    } catch (InputException refused) {
      return List.of();
    }
  }

  /**
   * Independent draws from the three-hole system, at a temperature that ThreeHoleTest has figures
   * for.
   */
  public static List<Trial> ofThreeHoles(long seed, Path folder) {
    double beta = 1.67;
    Toy toy = Toy.named("three-hole");
    Path file =
        toy.colvar(folder.resolve("holes-" + seed + "/COLVAR"), toy.draw(40_000, beta, seed), 0);
    Mechanism found =
        new Kinetics(OptimalBias.toward("x>0.7").start(-1, 0).diffusion(1 / beta))
            .of(Run.of(file).logWeight("logw").kt(1 / beta).threads(1));
    Mechanism.Transition across = found.chosen().orElseThrow();
    boolean sound = found.doubts().isEmpty();
    return List.of(
        trial("barrier", across.barrier(), 2.348173, sound),
        ratio("passage time", across.passageTime(), 26.408, sound),
        ratio("relaxation time", found.relaxationTimes().get(0), 12.284, sound),
        trial("channel share", across.channels().get(0).share(), 0.6531, sound));
  }

  /** Independent draws from a double well in three CVs, with a barrier of 3 kT. */
  public static List<Trial> ofThreeCvs(long seed, Path folder) {
    List<Axis> axes = Stream.of("x", "y", "z").map(name -> Axis.bounded(name, -1.7, 1.7)).toList();
    Toy toy =
        new Toy(
            axes,
            z -> 3 * Math.pow(z[0] * z[0] - 1, 2) + 3 * z[1] * z[1] + 3 * z[2] * z[2],
            new double[0],
            "");
    Path file =
        toy.colvar(folder.resolve("well-" + seed + "/COLVAR"), toy.draw(40_000, 1, seed), 0);
    Mechanism found =
        new Kinetics(OptimalBias.toward("x>0.5").start(-1, 0, 0).diffusion(1))
            .of(Run.of(file).logWeight("logw").kt(1).threads(1));
    return List.of(
        trial("barrier", found.chosen().orElseThrow().barrier(), 3, found.doubts().isEmpty()));
  }

  /** Well-tempered metadynamics on a torsion, whose two channels are mirror images. */
  public static List<Trial> ofTorsion(long seed, Path folder) {
    Metadynamics run = new Metadynamics(1, 6000, seed);
    Path file = Text.write(folder.resolve("torsion-" + seed + "/COLVAR"), run.colvar(0, 4));
    Text.write(file.resolveSibling("HILLS"), run.hills());
    Mechanism found =
        new Kinetics(OptimalBias.withoutGoal().diffusion(1))
            .of(Run.of(file.getParent()).kt(1).threads(1));
    Mechanism.Transition across = found.transition(0, 1);
    boolean sound = found.doubts().isEmpty();
    Mechanism.Channel overZero =
        across.channels().stream()
            .filter(channel -> Math.abs(channel.saddle().get(0)) < 1)
            .findFirst()
            .orElseThrow();
    // The bottoms are at -5 and -3, and the tops at 4 + 1/32, where sin(phi) is 1/16.
    return List.of(
        trial("barrier", across.barrier(), 9 + 1.0 / 32, sound),
        ratio("passage time", across.passageTime(), torsionTime(), sound),
        trial("channel share", overZero.share(), 0.5, sound));
  }

  /**
   * By the mirror symmetry, the lower bottom reflects, and quadrature gives the time from there.
   */
  private static double torsionTime() {
    double step = 1e-4;
    double inner = 0;
    double time = 0;
    for (double phi = -Math.PI / 2; phi < 0 || Metadynamics.potential(phi) > -2; phi += step) {
      inner += step * Math.exp(-Metadynamics.potential(phi));
      time += step * inner * Math.exp(Metadynamics.potential(phi));
    }
    return time;
  }

  private static Trial trial(String figure, Measurement estimate, double truth, boolean sound) {
    return new Trial(figure, estimate.value() - truth, estimate.error(), sound);
  }

  private static Trial ratio(String figure, Measurement estimate, double truth, boolean sound) {
    return new Trial(
        figure, Math.log(estimate.value() / truth), estimate.error() / estimate.value(), sound);
  }

  /** The root mean square of the misses over their errors. */
  public static double rootMeanSquare(List<Trial> trials) {
    return Math.sqrt(
        trials.stream()
            .mapToDouble(trial -> trial.score() * trial.score())
            .average()
            .orElseThrow());
  }
}
