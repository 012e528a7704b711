package org.optbias.internal.format.plumed;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.optbias.InputException;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableWriter;

/** PLUMED's grid format, which EXTERNAL reads and {@code sum_hills} writes. */
public final class GridFile {
  private GridFile() {}

  /** Writes values and gradients. The value column is {@code <label>.bias} for EXTERNAL. */
  public static void write(OutputStream out, boolean csv, Tabulated table, String valueName)
      throws IOException {
    Map<String, double[]> columns = new LinkedHashMap<>();
    columns.put(valueName, table.values());
    for (int d = 0; d < table.gradients().length; d++) {
      columns.put("der_" + table.grid().axis(d).name(), table.gradients()[d]);
    }
    write(out, csv, table.grid(), columns);
  }

  /** Writes any fields in the grid layout. */
  public static void write(OutputStream out, boolean csv, Grid grid, Map<String, double[]> columns)
      throws IOException {
    List<String> fields = new ArrayList<>(Axis.names(grid.axes()));
    fields.addAll(columns.keySet());
    Map<String, String> constants = new LinkedHashMap<>();
    int dimension = grid.dimension();
    for (int d = 0; d < dimension; d++) {
      Axis axis = grid.axis(d);
      constants.put("min_" + axis.name(), axis.minText());
      constants.put("max_" + axis.name(), axis.maxText());
      constants.put("nbins_" + axis.name(), Integer.toString(grid.nodes(d)));
      constants.put("periodic_" + axis.name(), Boolean.toString(axis.periodic()));
    }
    TableWriter writer = new TableWriter(out, csv, fields, constants);
    double[][] values = columns.values().toArray(double[][]::new);
    double[] row = new double[fields.size()];
    for (int node = 0; node < grid.size(); node++) {
      if (node > 0 && dimension > 1 && grid.index(node, 0) == 0) {
        writer.gap();
      }
      for (int c = 0; c < row.length; c++) {
        row[c] =
            c < dimension ? grid.coordinate(c, grid.index(node, c)) : values[c - dimension][node];
      }
      writer.row(row);
    }
    writer.finish();
  }

  /** Reads a grid. Where the file has no derivative columns, differences stand in for them. */
  public static Tabulated read(Path file, Notes notes) {
    Table table = PlumedTableReader.read(file, notes);
    Block block = table.blocks().get(table.blocks().size() - 1);
    List<String> names =
        block.fields().stream()
            .filter(name -> block.constants().containsKey("nbins_" + name))
            .toList();
    if (names.isEmpty()
        || names.size() > Limits.MODEL_CVS
        || names.size() == block.fields().size()) {
      throw new InputException(
          file
              + ": is not a PLUMED grid of 1 to "
              + Limits.MODEL_CVS
              + " CVs; its header needs min_,"
              + " max_, nbins_ and periodic_ for each CV, and a column of values");
    }
    Grid grid = grid(file, block, names);
    int[] rowOf = rowsOfNodes(file, block, grid);
    Function<String, double[]> field =
        name -> {
          double[] column = block.column(name);
          return Fields.of(grid.size(), node -> column[rowOf[node]]);
        };
    double[] values = field.apply(block.fields().get(names.size()));
    List<String> derivatives = names.stream().map(name -> "der_" + name).toList();
    return block.fields().containsAll(derivatives)
        ? new Tabulated(grid, values, derivatives.stream().map(field).toArray(double[][]::new))
        : Tabulated.withDifferences(grid, values);
  }

  private static Grid grid(Path file, Block block, List<String> names) {
    List<Axis> axes = new ArrayList<>();
    int[] nodes = new int[names.size()];
    for (String name : names) {
      Axis range = block.axis(name);
      if (!range.periodic()) {
        throw new InputException(
            file + ": the header lacks min_" + name + " or max_" + name + "; restore it");
      }
      nodes[axes.size()] =
          (int) Expression.constant(block.constants().getOrDefault("nbins_" + name, ""));
      boolean periodic = "true".equals(block.constants().get("periodic_" + name));
      axes.add(
          new Axis(name, range.min(), range.max(), periodic, range.minText(), range.maxText()));
    }
    return new Grid(axes, nodes);
  }

  private static int[] rowsOfNodes(Path file, Block block, Grid grid) {
    int[] rowOf = new int[grid.size()];
    Arrays.fill(rowOf, -1);
    double[][] coordinates = block.columns(Axis.names(grid.axes()));
    double[] point = new double[grid.dimension()];
    for (int row = 0; row < block.rows(); row++) {
      for (int d = 0; d < point.length; d++) {
        point[d] = coordinates[d][row];
      }
      rowOf[grid.nearest(point)] = row;
    }
    if (block.rows() != grid.size() || Arrays.stream(rowOf).anyMatch(row -> row < 0)) {
      throw new InputException(
          file
              + ": its "
              + block.rows()
              + " rows do not cover the "
              + grid.size()
              + " nodes that its header declares; use a complete grid");
    }
    return rowOf;
  }
}
