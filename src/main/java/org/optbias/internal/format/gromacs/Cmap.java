package org.optbias.internal.format.gromacs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Spline;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/**
 * A CMAP on two consecutive torsions.
 *
 * @param atoms the five atoms
 * @param size the nodes along each torsion, from -180 degrees
 * @param energies the energies in kJ/mol, with the first torsion slowest
 */
public record Cmap(List<Integer> atoms, int size, double[] energies) {
  /** The nodes are enough if a spline through them is within this of the bias, in kJ/mol. */
  private static final double WANTED_ERROR = 0.02;

  private static final double TOLERATED_ERROR = 0.05;
  private static final int FEWEST = 60;
  private static final int MOST = 360;
  private static final int PER_LINE = 10;

  /** The coarsest map that reproduces an energy on a model's CVs, for a chain of atoms. */
  public static Cmap of(
      List<Integer> atoms, Grid model, ToDoubleFunction<double[]> energy, Notes notes) {
    Grid grid =
        new Grid(
            List.of(Axis.periodic("first", "-pi", "pi"), Axis.periodic("second", "-pi", "pi")),
            FEWEST,
            FEWEST);
    // GROMACS halves the size, so it must be even. On the model's own nodes the spline is the bias.
    int own =
        Math.max(model.bins(0), model.bins(1)) * (1 + Math.max(model.bins(0), model.bins(1)) % 2);
    for (int size = own; error(grid, energy) > WANTED_ERROR && grid.bins(0) < MOST; size *= 2) {
      grid = new Grid(grid.axes(), Math.min(size, MOST), Math.min(size, MOST));
    }
    double error = error(grid, energy);
    if (error > TOLERATED_ERROR) {
      notes.warn(
          "Between its nodes, the CMAP differs from the bias by up to "
              + Words.number(error, 2)
              + " kJ/mol.");
    }
    double[] values = values(grid, energy);
    double lowest = Fields.min(values);
    int size = grid.bins(0);
    return new Cmap(
        atoms, size, Fields.of(values.length, k -> values[k / size + k % size * size] - lowest));
  }

  /**
   * The five atoms, in the order that puts the first torsion first; empty unless they are
   * consecutive. A torsion reads the same backward.
   */
  public static Optional<List<Integer>> chain(List<Integer> first, List<Integer> second) {
    for (List<Integer> a : List.of(first, reversed(first))) {
      for (List<Integer> b : List.of(second, reversed(second))) {
        if (a.subList(1, 4).equals(b.subList(0, 3))) {
          return Optional.of(List.of(a.get(0), a.get(1), a.get(2), a.get(3), b.get(3)));
        }
      }
    }
    return Optional.empty();
  }

  private static List<Integer> reversed(List<Integer> atoms) {
    return List.of(atoms.get(3), atoms.get(2), atoms.get(1), atoms.get(0));
  }

  private static double[] values(Grid grid, ToDoubleFunction<double[]> energy) {
    return Fields.of(grid.size(), node -> energy.applyAsDouble(grid.point(node)));
  }

  /** The largest error of a bicubic spline through the nodes, which is what GROMACS builds. */
  private static double error(Grid grid, ToDoubleFunction<double[]> energy) {
    Spline spline = new Spline(grid, values(grid, energy));
    return Fields.max(
        Fields.of(
            grid.size(),
            node -> {
              double[] point = grid.point(node);
              Fields.add(point, Fields.of(2, d -> 0.4 * grid.spacing(d)));
              return Math.abs(spline.evaluate(point, new double[2]) - energy.applyAsDouble(point));
            }));
  }

  /** The lines that define the map for the atoms' bonded types. */
  public List<String> type(IntFunction<String> bondedType) {
    List<String> lines =
        new ArrayList<>(List.of("; The bias, written by optbias", "[ cmaptypes ]"));
    lines.add(
        atoms.stream().map(bondedType::apply).collect(Collectors.joining(" "))
            + " 1 "
            + size
            + " "
            + size
            + "\\");
    for (int k = 0; k < energies.length; k += PER_LINE) {
      int end = Math.min(k + PER_LINE, energies.length);
      lines.add(
          Arrays.stream(energies, k, end)
                  .mapToObj(value -> Words.number(value, 7))
                  .collect(Collectors.joining(" "))
              + (end < energies.length ? "\\" : ""));
    }
    lines.add("");
    return lines;
  }

  /**
   * The lines that apply it. The last column names the map, which is the only one. GROMACS 2025 and
   * 2026 crash if they have to look up an intermolecular one, and earlier versions ignore the
   * column.
   */
  public List<String> term() {
    return List.of(
        "[ cmap ]", atoms.stream().map(String::valueOf).collect(Collectors.joining(" ")) + " 1 1");
  }
}
