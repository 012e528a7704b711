package org.optbias.internal.kinetics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.optbias.internal.fes.BasinList;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Absorber;
import org.optbias.internal.model.Basins;
import org.optbias.internal.model.Committor;
import org.optbias.internal.model.Generator;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.model.Model;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.sampling.Exchanges;

/**
 * The basins of a model as states of its dynamics. A basin's core is the ground within 1 kT of its
 * bottom, and every other point belongs to it with the probability of reaching that core first.
 */
final class BasinCores {
  /** A core reaches this many kT above its basin's bottom, as no listed basin spills below that. */
  private static final double CORE = 1;

  private final Landscape landscape;
  private final List<BasinList.Well> wells;

  /** For each basin, the generator on the ground that the samples connect with it. */
  private final List<Generator> generators = new ArrayList<>();

  private final List<boolean[]> cores = new ArrayList<>();
  private final double[][] memberships;

  BasinCores(Model model, List<BasinList.Well> wells) {
    this.wells = wells;
    landscape = model.landscape();
    Grid grid = model.grid();
    for (int k = 0; k < wells.size(); k++) {
      int node = node(k);
      Generator generator =
          generators.stream()
              .filter(known -> known.lattice().stateOf(node) >= 0)
              .findFirst()
              .orElseGet(
                  () ->
                      Generator.of(
                          new Lattice(
                              grid, model.diffusion(), grid.component(landscape.sampled(), node)),
                          landscape.energy()));
      generators.add(generator);
      boolean[] core =
          Basins.core(
              landscape, new Basins.Basin(node, CORE), bottom(k) + CORE - landscape.energy()[node]);
      cores.add(Fields.where(generator.mass().length, i -> core[generator.lattice().node(i)]));
    }
    memberships = new double[wells.size()][];
    for (int k = 0; k < wells.size(); k++) {
      if (joinedWith(k)[0] == k) {
        divide(joinedWith(k));
      }
    }
  }

  /** Shares one piece of ground among its basins. */
  private void divide(int[] basins) {
    Generator generator = generator(basins[0]);
    List<double[]> shares =
        Committor.among(generator, Arrays.stream(basins).mapToObj(cores::get).toList());
    for (int k = 0; k < basins.length; k++) {
      memberships[basins[k]] = generator.lattice().onGrid(shares.get(k));
    }
  }

  int size() {
    return wells.size();
  }

  Landscape landscape() {
    return landscape;
  }

  /** A basin's lowest node. */
  int node(int basin) {
    return wells.get(basin).node();
  }

  double[] position(int basin) {
    return wells.get(basin).position();
  }

  /** F / kT at a basin's bottom. */
  double bottom(int basin) {
    return Basins.bottomEnergy(landscape, node(basin));
  }

  /** Whether a basin is low enough to hold a notable share of the probability. */
  boolean matters(int basin) {
    return bottom(basin) - bottom(0) < Exchanges.RELEVANT;
  }

  Generator generator(int basin) {
    return generators.get(basin);
  }

  /** Whether the samples connect two basins. */
  boolean joined(int first, int second) {
    return generator(first).lattice().stateOf(node(second)) >= 0;
  }

  /** The basins that the samples connect with one, itself included. */
  int[] joinedWith(int basin) {
    return IntStream.range(0, size()).filter(other -> joined(basin, other)).toArray();
  }

  /** The share of each grid node that belongs to a basin. */
  double[] membership(int basin) {
    return memberships[basin];
  }

  /** Each basin's share of the probability. */
  double[] populations() {
    double[] mass = landscape.probabilities();
    double[] sums = Fields.of(size(), k -> Fields.dot(mass, memberships[k]));
    return Fields.scaled(sums, 1 / Fields.sum(sums));
  }

  /** The passage times to a basin's core. */
  PassageTimes timesTo(int basin) {
    return new Absorber(generator(basin), cores.get(basin), bottom(basin) + CORE)
        .passageTimes(generator(basin));
  }

  /** The committor from one core to another, on the states of their lattice. */
  double[] committor(int from, int to) {
    return Committor.of(generator(from), cores.get(from), cores.get(to)).values();
  }
}
