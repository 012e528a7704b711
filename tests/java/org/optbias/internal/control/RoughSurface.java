package org.optbias.internal.control;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.numerics.Fields;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

/** A random free-energy grid at kT = 1, with cliffs, combs, islands and holes, and a goal on it. */
final class RoughSurface {
  private static final List<String> NAMES = List.of("x", "y", "z");
  private static final int[] MOST_BINS = {300, 24, 8};

  private final SplittableRandom random;
  private final Grid grid;
  private final double[] energy;

  RoughSurface(long seed) {
    random = new SplittableRandom(seed);
    int cvs = 1 + (int) (seed % 3);
    grid =
        Grid.withBins(
            NAMES.subList(0, cvs).stream()
                .map(
                    name ->
                        random.nextInt(4) == 0
                            ? Axis.periodic(name, "0", "6")
                            : Axis.bounded(name, 0, 6))
                .toList(),
            random.ints(cvs, 4, MOST_BINS[cvs - 1] + 1).toArray());
    energy = new double[grid.size()];
    for (int count = random.nextInt(1, 4); count > 0; count--) {
      ToDoubleFunction<double[]> feature = feature();
      Fields.add(energy, Fields.of(energy.length, node -> feature.applyAsDouble(grid.point(node))));
    }
  }

  /** A number whose logarithm is uniform. */
  private double between(double low, double high) {
    return low * Math.pow(high / low, random.nextDouble());
  }

  private ToDoubleFunction<double[]> feature() {
    double height = random.nextBoolean() ? between(1, 600) : between(60, 240);
    double size = between(0.1, 3);
    double[] centre = random.doubles(grid.dimension(), 0, 6).toArray();
    int d = random.nextInt(centre.length);
    ToDoubleFunction<double[]> distance =
        z -> Math.sqrt(Fields.sum(Fields.of(z.length, k -> Math.pow(z[k] - centre[k], 2))));
    double hole = random.nextBoolean() ? Double.POSITIVE_INFINITY : height;
    return switch (random.nextInt(8)) {
      case 0 -> z -> height * Math.pow(distance.applyAsDouble(z) / 6, 2);
      case 1 -> z -> z[d] > centre[d] ? height : 0;
      case 2 -> z -> z[d] < centre[d] ? height * ((int) (5 * z[d] / size) % 2) : 0;
      case 3 -> z -> distance.applyAsDouble(z) < size ? -height : 0;
      case 4 -> z -> distance.applyAsDouble(z) < size ? hole : 0;
      case 5 -> z -> Math.abs(distance.applyAsDouble(z) - 1 - size) < 0.4 ? hole : 0;
      case 6 -> z -> height * Math.pow(Math.sin(3 * z[d] / size), 2);
      default -> z -> height * random.nextDouble();
    };
  }

  /** Writes the grid, and returns the options that pose a problem on it. */
  List<Object> problem(Path file) {
    StringBuilder text = new StringBuilder("#! FIELDS ");
    text.append(String.join(" ", Axis.names(grid.axes()))).append(" file.free\n");
    for (int d = 0; d < grid.dimension(); d++) {
      text.append(
          "#! SET min_N 0\n#! SET max_N 6\n#! SET nbins_N %d\n#! SET periodic_N %b\n"
              .formatted(grid.nodes(d), grid.axis(d).periodic())
              .replace("_N", "_" + NAMES.get(d)));
    }
    for (int node = 0; node < energy.length; node++) {
      text.append(Toy.join(grid.point(node)).replace(',', ' '))
          .append(Double.isFinite(energy[node]) ? " " + energy[node] + "\n" : " inf\n");
    }
    List<Object> options = new ArrayList<>(List.of("--fes", Text.write(file, text.toString())));
    options.addAll(List.of("--kt", 1, "--diffusion", between(0.001, 10)));
    options.addAll(List.of("--bins", random.nextInt(8, 2 * MOST_BINS[grid.dimension() - 1] + 1)));
    double[] start = grid.point(random.nextInt(grid.size()));
    if (random.nextBoolean()) {
      start = grid.point(Fields.sortedBy(IntStream.range(0, energy.length).toArray(), energy)[0]);
    }
    double edge = start[0] + (start[0] < 3 ? 1 : -1) * between(0.003, 3);
    String target =
        random.nextBoolean()
            ? (start[0] < 3 ? "x>" : "x<") + edge
            : "abs(x-" + edge + ")<" + Math.abs(edge - start[0]) / 2;
    options.addAll(List.of("--target", target));
    if (random.nextInt(4) > 0) {
      options.addAll(List.of("--start", Toy.join(start)));
    }
    if (random.nextInt(8) == 0) {
      options.addAll(List.of("--cost", "(x-" + edge + ")^2"));
    }
    return options;
  }

  /** The options that ask for a strength, if any. */
  List<Object> strength() {
    return switch (random.nextInt(5)) {
      case 0 -> List.of("--speedup", between(1.01, 1e6));
      case 1 -> List.of("--passage-time", between(0.1, 1e6));
      case 2 -> List.of("--sigma", between(1e-30, 1e3));
      default -> List.of();
    };
  }
}
