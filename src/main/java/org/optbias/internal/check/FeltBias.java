package org.optbias.internal.check;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.optbias.internal.files.Folders;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/** Finds the grid that a real run felt, by where it lies and by the bias that the run printed. */
final class FeltBias {
  /** A grid reproduces a printed bias if they differ by a constant, to this many kT. */
  static final double REPRODUCED = 0.1;

  private static final int ROWS = 200;

  private final ModelFile fit;
  private final Path own;
  private final List<Path> given;
  private final Notes notes;
  private final Map<Path, BiasGrid> grids = new LinkedHashMap<>();

  /**
   * A run's grid.
   *
   * @param grid the grid; the same object for all copies of a file
   * @param mismatch how far the printed bias is from it, in kT; 0 if the run printed none
   */
  record Choice(BiasGrid grid, double mismatch) {}

  /** Chooses among the given grids; without any, among those beside a run and the fit's own. */
  FeltBias(ModelFile fit, Path folder, List<Path> given, Notes notes) {
    this.fit = fit;
    own = folder.resolve(ModelFile.BIAS_FILE);
    this.given = given;
    this.notes = notes;
    given.forEach(this::grid);
  }

  Choice of(Table run) {
    List<Choice> choices = new ArrayList<>();
    for (Path file : candidates(run.file())) {
      choices.add(new Choice(grid(file), mismatch(grid(file), run)));
    }
    // Gentle biases differ little where a short run goes, so nearness decides among those that fit.
    double best = choices.stream().mapToDouble(Choice::mismatch).min().orElseThrow();
    return choices.stream()
        .filter(choice -> choice.mismatch <= best + REPRODUCED / 10)
        .findFirst()
        .orElseThrow();
  }

  /** The grids that a run may have felt, the nearest first. */
  private List<Path> candidates(Path run) {
    Path folder = Folders.of(run);
    if (!given.isEmpty()) {
      return given.stream()
          .sorted(
              Comparator.comparingInt(
                  file ->
                      folder.relativize(Folders.of(file)).getNameCount()
                          - (folder.startsWith(Folders.of(file)) ? 1000 : 0)))
          .toList();
    }
    List<Path> beside =
        Stream.of(folder, folder.resolve("..").normalize())
            .map(place -> place.resolve(ModelFile.BIAS_FILE))
            .filter(Files::isRegularFile)
            .toList();
    return Stream.concat(
            beside.stream(), Stream.of(own).filter(file -> beside.isEmpty() || Files.exists(file)))
        .toList();
  }

  private BiasGrid grid(Path file) {
    Path key = file.toAbsolutePath().normalize();
    BiasGrid grid = grids.get(key);
    if (grid == null) {
      grid =
          grids.values().stream()
              .distinct()
              .filter(known -> isCopy(known.file(), file))
              .findFirst()
              .orElseGet(() -> new BiasGrid(file, fit.model().grid(), notes));
      grids.put(key, grid);
    }
    return grid;
  }

  private static boolean isCopy(Path first, Path second) {
    try {
      return Files.mismatch(first, second) < 0;
    } catch (IOException e) {
      return false;
    }
  }

  /** The spread of the difference between a grid and the run's column for it. */
  private double mismatch(BiasGrid grid, Table run) {
    Optional<String> column =
        Stream.of(grid.column(), fit.label() + ".bias")
            .filter(name -> run.hasAll(List.of(name)))
            .findFirst();
    if (column.isEmpty()) {
      return 0;
    }
    DoubleStream.Builder differences = DoubleStream.builder();
    for (Block block : run.blocks()) {
      double[][] cvs = block.columns(Axis.names(fit.model().grid().axes()));
      double[] printed = block.column(column.get());
      // From the last row backward, since an arrival shows the most of the bias.
      for (int row = block.rows() - 1; row >= 0; row -= 1 + block.rows() / ROWS) {
        int at = row;
        double[] point = Fields.of(cvs.length, d -> cvs[d][at]);
        differences.add(
            Double.isFinite(Fields.sum(point)) ? printed[row] - grid.at(point) : Double.NaN);
      }
    }
    double[] values = differences.build().filter(Double::isFinite).toArray();
    return values.length == 0 ? 0 : (Fields.max(values) - Fields.min(values)) / fit.model().kt();
  }
}
