package org.optbias.internal.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.Problem;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.Diffusion;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.testing.Benchmark;
import org.optbias.testing.Toy;

class LangevinTest {
  private static final int TRAJECTORIES = 10_000;

  /** Two wells on a bounded x, a periodic y, and a full D that varies threefold. */
  static Problem skewed() {
    Grid grid =
        Grid.withBins(
            List.of(Axis.bounded("x", -1.4, 1.4), Axis.periodic("y", "-pi", "pi")), 100, 100);
    IntToDoubleFunction x = node -> grid.point(node)[0];
    IntToDoubleFunction y = node -> grid.point(node)[1];
    double[] energy = Fields.of(grid.size(), node -> skewedEnergy(grid.point(node)));
    double[] xx = Fields.of(grid.size(), node -> 1 + 0.5 * Math.sin(1.5 * x.applyAsDouble(node)));
    double[] yy = Fields.of(grid.size(), node -> 2 + Math.cos(y.applyAsDouble(node)));
    double[] xy =
        Fields.of(
            grid.size(),
            node -> Math.sqrt(xx[node] * yy[node]) * (0.4 + 0.3 * Math.sin(y.applyAsDouble(node))));
    return problem(
        grid,
        energy,
        Diffusion.of(2, (i, j) -> !i.equals(j) ? xy : i == 0 ? xx : yy),
        "x<-0.8 and abs(y)<1",
        1,
        0);
  }

  private static double skewedEnergy(double[] z) {
    return 2 * Math.pow(z[0] * z[0] - 1, 2) - Math.cos(z[1]) + 0.4 * z[0] * Math.sin(z[1]);
  }

  private static Problem problem(
      Grid grid, double[] energy, Diffusion diffusion, String target, double... start) {
    Landscape landscape = Landscape.of(grid, energy, Fields.where(grid.size(), node -> true));
    return new Problem(
        new Model(landscape, diffusion, 1, Units.DEFAULT),
        new Region(target, grid.axes()),
        start,
        new Notes());
  }

  private static Problem flat(Grid grid, String target, double... start) {
    return problem(
        grid,
        new double[grid.size()],
        DiffusionFit.given(grid, new double[] {1}).diffusion(),
        target,
        start);
  }

  private static Langevin dynamics(Problem problem, double[] bias, double step) {
    return Langevin.of(problem, bias, problem.passageTimes(bias).from(problem.start()), step);
  }

  private static FirstPassages passages(Langevin dynamics) {
    return PassageEnsemble.run(dynamics, TRAJECTORIES, 1e9, 1, Progress.NONE).statistics();
  }

  private static double[] none(Problem problem) {
    return new double[problem.model().grid().size()];
  }

  @ParameterizedTest
  @ValueSource(strings = {"double-well", "lemon-slice", "three-hole"})
  void thePapersSystemsGiveTheIndependentSolversTimesAndCost(String system) {
    Benchmark row =
        Benchmark.all().stream()
            .filter(one -> one.system().equals(system) && one.beta() == 2 && one.sigma() == 0.7)
            .findFirst()
            .orElseThrow();
    Problem problem = Toy.named(system).exact(2, system.equals("double-well") ? 512 : 104);
    FirstPassages free = passages(dynamics(problem, none(problem), Double.NaN));
    assertThat(free.mean()).isCloseTo(row.unbiased(), within(3 * free.error()));
    assertThat(free.mean())
        .isCloseTo(problem.passageTimes().at(problem.start()), within(3 * free.error()));
    Control control = Control.of(problem, 0.7);
    Langevin biased = dynamics(problem, control.bias(), Double.NaN);
    FirstPassages driven = passages(biased);
    assertThat(driven.mean()).isCloseTo(row.biased(), within(3 * driven.error()));
    assertThat(driven.mean()).isCloseTo(control.passage().time(), within(3 * driven.error()));
    assertThat(LongRun.of(biased, control.bias(), 0.7, 1).cost())
        .isCloseTo(row.lambda(), withinPercentage(3));
  }

  @Test
  void aFullTensorNeedsItsDivergence() {
    Problem problem = skewed();
    Langevin whole = dynamics(problem, none(problem), Double.NaN);
    double exact = problem.passageTimes().at(problem.start());
    FirstPassages found = passages(whole);
    assertThat(found.mean()).isCloseTo(exact, within(3 * found.error()));

    Drift drift = Drift.of(problem, none(problem));
    for (int i = 0; i < 2; i++) {
      for (int j = 0; j < 2; j++) {
        Fields.add(
            drift.velocity()[i],
            Fields.scaled(
                Drift.slope(drift.grid(), problem.ground(), drift.diffusion()[i][j], j), -1));
      }
    }
    FirstPassages without = passages(new Langevin(problem, drift, whole.step(), true));
    assertThat(Math.abs(without.mean() - exact)).isGreaterThan(10 * without.error());
  }

  @Test
  void aLongRunHasTheBoltzmannDistributionUpToTheReflectingEnds() {
    Problem problem = skewed();
    Grid grid = problem.model().grid();
    ToDoubleFunction<double[]> bias = z -> -1.5 * Math.pow(z[0] * z[0] - 1, 2) + 0.5 * z[0];
    Langevin dynamics =
        dynamics(
            problem,
            Fields.of(grid.size(), node -> bias.applyAsDouble(grid.point(node))),
            Double.NaN);
    ToIntFunction<double[]> bin =
        z -> (int) ((z[0] + 1.4) / 2.8 * 7) + 7 * (int) ((z[1] + Math.PI) / (2 * Math.PI) * 4);
    double[] seen = new double[28];
    for (Trajectory run = Trajectory.unstopped(dynamics, 1, 0.02, 40_000); run.next(); ) {
      seen[bin.applyAsInt(run.point())]++;
    }
    double[] exact = new double[28];
    for (int k = 0; k < 280 * 280; k++) {
      double[] z = {-1.4 + (k % 280 + 0.5) / 100, Math.PI * ((k / 280 + 0.5) / 140 - 1)};
      exact[bin.applyAsInt(z)] += Math.exp(-skewedEnergy(z) - bias.applyAsDouble(z));
    }
    for (int k = 0; k < exact.length; k++) {
      assertThat(seen[k] / Fields.sum(seen))
          .isCloseTo(exact[k] / Fields.sum(exact), withinPercentage(5));
    }
  }

  /** Free diffusion to the rim of a ball of radius 1 takes 1 / (2 n D) from its centre. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void crossingsWithinAStepAreCounted(int n) {
    List<Axis> axes =
        Stream.of("x", "y", "z").limit(n).map(name -> Axis.bounded(name, -1.3, 1.3)).toList();
    Grid grid = Grid.withBins(axes, IntStream.range(0, n).map(d -> 26).toArray());
    Problem problem = flat(grid, String.join("^2+", Axis.names(axes)) + "^2>1", new double[n]);
    double step = 0.002;
    FirstPassages bridged =
        passages(new Langevin(problem, Drift.of(problem, none(problem)), step, true));
    assertThat(bridged.mean()).isCloseTo(0.5 / n, within(3 * bridged.error()));
    // Looking only at the ends of steps moves the boundary out by 0.5826 sqrt(2 D dt) (Siegmund).
    FirstPassages plain = passages(Langevin.eulerMaruyama(problem, none(problem), step));
    assertThat(plain.mean())
        .isCloseTo(
            Math.pow(1 + 0.5826 * Math.sqrt(2 * step), 2) * 0.5 / n, within(3 * plain.error()));
  }

  @Test
  void unsampledGroundReflects() {
    Grid grid = Grid.withBins(List.of(Axis.bounded("x", 0, 2)), 400);
    Landscape half =
        Landscape.of(grid, new double[grid.size()], Fields.where(grid.size(), node -> node <= 220));
    Problem problem =
        new Problem(
            new Model(
                half, DiffusionFit.given(grid, new double[] {1}).diffusion(), 1, Units.DEFAULT),
            new Region("x<0.1", grid.axes()),
            new double[] {0.6},
            new Notes());
    FirstPassages found = passages(dynamics(problem, none(problem), 1e-4));
    assertThat(found.mean()).isCloseTo(0.5 * (1 - 0.25), within(3 * found.error()));
  }

  @Test
  void theTunedLoopsFollowThePlainOne() {
    for (Problem problem : List.of(skewed(), Toy.named("double-well").exact(1, 100))) {
      Langevin dynamics = dynamics(problem, none(problem), Double.NaN);
      List<double[]> ends = new ArrayList<>();
      for (boolean tuned : new boolean[] {true, false}) {
        Swarm swarm = new Swarm(dynamics, false, dynamics.openCells(false));
        swarm.add(problem.start(), Noise.stream(5, 0));
        for (int step = 0; step < 2000; step++) {
          if (tuned) {
            swarm.advance(1);
          } else {
            swarm.stepAnywhere();
          }
        }
        ends.add(problem.start());
        swarm.locate(0, ends.get(ends.size() - 1));
      }
      assertThat(ends.get(0))
          .containsExactly(ends.get(1), within(1e-3))
          .isNotEqualTo(problem.start());
    }
  }

  @Test
  void kicksHaveTheMomentsOfANormalDistribution() {
    DoubleUnaryOperator moment =
        power -> Fields.sum(Fields.of(4096, word -> Math.pow(Noise.kick(word, 0), power))) / 4096;
    assertThat(moment.applyAsDouble(1)).isCloseTo(0, within(1e-9));
    assertThat(moment.applyAsDouble(2)).isCloseTo(1, within(1e-6));
    assertThat(moment.applyAsDouble(4)).isCloseTo(3, withinPercentage(0.3));
  }
}
