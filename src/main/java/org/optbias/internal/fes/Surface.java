package org.optbias.internal.fes;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.table.TableWriter;

/**
 * A free-energy surface to write.
 *
 * @param table F and its gradient, in energy units
 * @param projected whether CVs were summed out of hills, which {@code sum_hills} marks in the
 *     header
 * @param errors the standard error of F; empty if there is none
 * @param sampled 1 where F is known and 0 on its plateau; empty if there are no errors
 */
public record Surface(Tabulated table, boolean projected, double[] errors, double[] sampled) {
  /** A landscape and its errors on the nodes of another grid, zero at its lowest. */
  public static Surface of(Landscape landscape, double kt, double[] errors, Grid grid) {
    Grid own = landscape.grid();
    Stencil cubic = Stencil.cubic(own);
    double plateau = Fields.max(landscape.energy());
    double[] values = new double[grid.size()];
    double[] spread = new double[grid.size()];
    double[] sampled = new double[grid.size()];
    for (int node = 0; node < values.length; node++) {
      double[] point = grid.point(node);
      boolean within = own.contains(point);
      values[node] = kt * (within ? cubic.at(point).read(landscape.energy()) : plateau);
      sampled[node] = within && landscape.sampled()[own.nearest(point)] ? 1 : 0;
      spread[node] = sampled[node] * errors[own.nearest(point)];
    }
    return new Surface(Tabulated.withDifferences(grid, values), false, spread, sampled).lowered();
  }

  /** The surface with its minimum at zero. */
  public Surface lowered() {
    double lowest = Fields.min(table.values());
    double[] values = Fields.of(table.values().length, node -> table.values()[node] - lowest);
    return new Surface(
        new Tabulated(table.grid(), values, table.gradients()), projected, errors, sampled);
  }

  /** A file's name with a tag before its extension, such as fes.error.dat for fes.dat. */
  public static Path sibling(Path file, String tag) {
    String name = String.valueOf(file.getFileName());
    return file.resolveSibling(
        name.replaceFirst("(?<=.)((\\.[A-Za-z]+)?(\\.gz)?)$", "." + tag + "$1"));
  }

  /**
   * Adds the surface, and its errors in a file beside it so that the layout stays that of
   * sum_hills.
   */
  public void addTo(Outputs outputs, Path file) {
    boolean csv = TableWriter.isCsv(file);
    if (projected) {
      outputs.add(
          file,
          out -> GridFile.write(out, csv, table.grid(), Map.of("projection", table.values())));
    } else {
      outputs.add(file, out -> GridFile.write(out, csv, table, "file.free"));
    }
    if (errors.length > 0) {
      Map<String, double[]> columns = new LinkedHashMap<>();
      columns.put("error", errors);
      columns.put("sampled", sampled);
      outputs.add(sibling(file, "error"), out -> GridFile.write(out, csv, table.grid(), columns));
    }
  }
}
