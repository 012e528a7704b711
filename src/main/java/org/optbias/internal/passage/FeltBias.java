package org.optbias.internal.passage;

import static java.util.Objects.requireNonNull;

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
import org.jspecify.annotations.Nullable;
import org.optbias.internal.files.Folders;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/**
 * Finds the grid that a real run felt, by where it lies and by the bias that the run printed. It
 * needs no fit.
 */
public final class FeltBias {
  /** A grid reproduces a printed bias if they differ by a constant, to this many kT. */
  public static final double REPRODUCED = 0.1;

  /** Enough in each run to see a wrong grid. */
  private static final int ROWS = 200;

  private final List<Path> given;
  private final String label;
  private final double kt;
  private final Notes notes;
  private final Map<Path, BiasGrid> grids = new LinkedHashMap<>();
  private final List<BiasGrid> inMemory = new ArrayList<>();
  private @Nullable Path own;

  /**
   * A run's grid.
   *
   * @param grid the grid; the same object for all copies of a file
   * @param mismatch how far the printed bias is from it, in kT; 0 if the run printed none
   */
  public record Choice(BiasGrid grid, double mismatch) {}

  /**
   * Chooses among the given grids; without any, among those beside a run.
   *
   * @param label the label under which a run prints its bias, if not under the grid's own
   */
  public FeltBias(List<Path> given, String label, double kt, Notes notes) {
    this.given = given;
    this.label = label;
    this.kt = kt;
    this.notes = notes;
    given.forEach(this::grid);
  }

  /** Also considers a fit's own bias, unless grids were given. */
  public FeltBias orThatOf(GivenFit fit) {
    Path folder = fit.folder();
    if (given.isEmpty() && folder == null) {
      inMemory.add(fit.bias().apply(notes));
    }
    own = folder == null ? null : folder.resolve(ModelFile.BIAS_FILE);
    return this;
  }

  /** The grid of a run; empty if there is none to choose. */
  public Optional<Choice> of(Table run) {
    List<Choice> choices =
        Stream.concat(candidates(run.file()).stream().map(this::grid), inMemory.stream())
            .map(grid -> new Choice(grid, mismatch(grid, run)))
            .toList();
    // Gentle biases differ little where a short run goes, so nearness decides among those that fit.
    double best = choices.stream().mapToDouble(Choice::mismatch).min().orElse(0);
    return choices.stream().filter(choice -> choice.mismatch <= best + REPRODUCED / 10).findFirst();
  }

  /** The files of the grids that a run may have felt, the nearest first. */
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
            beside.stream(),
            Stream.ofNullable(own).filter(file -> beside.isEmpty() || Files.exists(file)))
        .toList();
  }

  private BiasGrid grid(Path file) {
    Path key = file.toAbsolutePath().normalize();
    BiasGrid grid = grids.get(key);
    if (grid == null) {
      grid =
          grids.values().stream()
              .distinct()
              .filter(known -> isCopy(requireNonNull(known.file()), file))
              .findFirst()
              .orElseGet(() -> BiasGrid.read(file, notes));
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
        Stream.of(grid.column(), label + ".bias")
            .filter(name -> run.hasAll(List.of(name)))
            .findFirst();
    if (column.isEmpty() || !run.hasAll(grid.cvs())) {
      return 0;
    }
    DoubleStream.Builder differences = DoubleStream.builder();
    for (Block block : run.blocks()) {
      double[][] cvs = block.columns(grid.cvs());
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
    return values.length == 0 ? 0 : (Fields.max(values) - Fields.min(values)) / kt;
  }
}
