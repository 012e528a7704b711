package org.optbias.internal.command.paper;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Stretch;
import org.optbias.internal.table.Block;

/**
 * Independent draws from a Boltzmann distribution on a box, by rejection under a stepped envelope.
 */
final class Sampler {
  /** The envelope is this many kT above the density at the best corner of each cell. */
  private static final double MARGIN = 0.1;

  private final Grid grid;
  private final Expression potential;
  private final double beta;
  private final double[] floors;
  private final double[] cumulative;

  Sampler(PaperSystem system, double beta) {
    this.beta = beta;
    potential = system.potential();
    grid =
        Grid.withBins(
            system.samplingBox(),
            system.samplingBox().stream().mapToInt(axis -> system.isLine() ? 2000 : 201).toArray());
    double[] energy = Fields.of(grid.size(), node -> beta * potential.at(grid.point(node)));
    floors = new double[energy.length];
    cumulative = new double[energy.length];
    for (int node = 0; node < energy.length; node++) {
      int right = grid.step(node, 0, 1);
      int up = system.isLine() ? node : grid.step(node, 1, 1);
      floors[node] =
          right < 0 || up < 0
              ? Double.POSITIVE_INFINITY
              : Fields.min(new double[] {energy[node], energy[right], energy[up], energy[up + 1]})
                  - MARGIN;
      cumulative[node] = (node == 0 ? 0 : cumulative[node - 1]) + Math.exp(-floors[node]);
    }
  }

  /** That many draws, weighted to another inverse temperature. */
  Samples draw(int count, double targetBeta, SplittableRandom random) {
    int n = grid.dimension();
    double[][] cvs = new double[n][count];
    double[] logWeight = new double[count];
    for (int k = 0; k < count; ) {
      int cell =
          Math.abs(
              Arrays.binarySearch(
                      cumulative, random.nextDouble() * cumulative[cumulative.length - 1])
                  + 1);
      double[] point = grid.point(Math.min(cell, floors.length - 1));
      for (int d = 0; d < n; d++) {
        point[d] += random.nextDouble() * grid.spacing(d);
        cvs[d][k] = point[d];
      }
      double energy = potential.at(point);
      logWeight[k] = (beta - targetBeta) * energy;
      k +=
          cell < floors.length
                  && grid.contains(point)
                  && random.nextDouble() < Math.exp(floors[cell] - beta * energy)
              ? 1
              : 0;
    }
    Map<String, double[]> columns = new LinkedHashMap<>();
    IntStream.range(0, n).forEach(d -> columns.put(grid.axis(d).name(), cvs[d]));
    Block block = new Block(0, List.copyOf(columns.keySet()), Map.of(), columns, count);
    return new Samples(
        grid.axes(),
        List.of(new Stretch(0, block, logWeight, new double[0], 0, count)),
        Samples.Clock.MISSING,
        null);
  }
}
